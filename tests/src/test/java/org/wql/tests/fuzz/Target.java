package org.wql.tests.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.result.Result;
import org.wql.importer.query.DrawnQuery;
import org.wql.tests.bpmn.RoundTrip;
import org.wql.tests.language.Session;
import org.wql.translator.Translator;

/**
 * One of our parsers, with what runs on its result. Any input must give a result or a coded error.
 */
enum Target {
  WQL,
  GUARD,
  CSV,
  XES,
  BPMN,
  SHIFTS,
  BPSIM,
  PROSIMOS;

  static final Path INPUTS = Path.of("src/test/fuzz");

  /** Work that takes more checks than this is cancelled, as a server's timeout would do. */
  private static final int MOST_CHECKS = 2000;

  private static final int MOST_ROWS = 200;

  private static final String WORKFLOW =
      """
      CREATE WORKFLOW w
      ADD Initial "i", "i1", "i2", Final "f", "f1", "f2", Simple "a", "b", "c", Branch "x", Composite "p", Region "r1", "r2",
        edge(i, a), edge(a, x), edge(x, a, 'n > 1', 30%), edge(x, p), edge(p, f),
        edge(i1, b), edge(b, f1), edge(i2, c), edge(c, f2), edge(c, f) TO w
      SET p AS PARENT FOR r1, r2 SET r1 AS PARENT FOR i1, b, f1 SET r2 AS PARENT FOR i2, c, f2
      SET time(a) = 1 min, time(b) = 5, time(c) = 7, cost(a) = 3
      CREATE RECORD r OF w { n = 2 x -> a (1) }""";

  /** What the simulation parameters are about. */
  private static final String DIAGRAM =
      """
      <definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'><resource id='r'/>
      <process id='p'><startEvent id='s'/><task id='a'/><exclusiveGateway id='x'/><task id='b'/>
        <endEvent id='e'/><boundaryEvent id='t' attachedToRef='a'><timerEventDefinition/></boundaryEvent>
        <sequenceFlow id='f' sourceRef='s' targetRef='a'/><sequenceFlow id='g' sourceRef='a' targetRef='x'/>
        <sequenceFlow id='h' sourceRef='x' targetRef='b'/><sequenceFlow id='i' sourceRef='x' targetRef='e'/>
      </process>%s</definitions>""";

  private static final class Prepared {
    static final Session SESSION = prepare();

    private static Session prepare() {
      Session session = new Session();
      session.run(WORKFLOW);
      StringBuilder log = new StringBuilder("case,activity,start,end,resource,age\n");
      for (int i = 0; i < 12; i++) {
        String row =
            "c%1$d,%2$s,2025-01-%3$02dT%4$02d:00,2025-01-%3$02dT%4$02d:1%5$d,%2$s's clerk,%6$d\n";
        log.append(row.formatted(i, "A", 6 + i, 9, i % 3, 20 + 5 * i));
        log.append(row.formatted(i, i % 2 == 0 ? "B" : "C", 6 + i, 10, i % 3, 20 + 5 * i));
      }
      session.load("log.csv", log.toString().getBytes(StandardCharsets.UTF_8));
      return session;
    }
  }

  /** Its examples, and the inputs that once broke it. */
  List<byte[]> inputs() throws IOException {
    List<byte[]> inputs = new ArrayList<>();
    try (Stream<Path> files = Files.list(INPUTS.resolve(name().toLowerCase(Locale.ROOT)))) {
      for (Path file : files.sorted().toList()) {
        inputs.add(Files.readAllBytes(file));
      }
    }
    return inputs;
  }

  /** Whether the input gave a result. Anything but a coded error is thrown. */
  boolean accepts(byte[] input) {
    try {
      switch (this) {
        case WQL -> script(new String(input, StandardCharsets.UTF_8));
        case SHIFTS -> shifts(new String(input, StandardCharsets.UTF_8));
        case GUARD -> {
          return guard(new String(input, StandardCharsets.UTF_8));
        }
        case CSV, XES, BPMN -> file(input);
        case BPSIM -> parameters(withBpsim(input), Map.of());
        case PROSIMOS -> parameters(DIAGRAM.formatted(""), Map.of("parameters", input));
      }
      return true;
    } catch (CancellationException e) {
      return false;
    } catch (WqlException e) {
      if (e.code() == ErrorCode.INTERNAL) {
        throw e;
      }
      return false;
    }
  }

  private static void script(String text) {
    Translator translator = new Translator(Limits.DEFAULTS);
    translator.split(text, Map.of(), null);
    translator.isIncomplete(text);
    Session session = Prepared.SESSION.copy();
    session.cancelAfter(MOST_CHECKS);
    read(session.run(text));
  }

  /** A schedule is stored as its text, which must mean the same. */
  private static void shifts(String text) {
    WeeklySchedule schedule = WeeklySchedule.parse(text);
    assertThat(WeeklySchedule.parse(schedule.toString())).as(text).isEqualTo(schedule);
  }

  private static boolean guard(String text) {
    Optional<Guard> guard = new Translator(Limits.DEFAULTS).guards().parse(text);
    guard.ifPresent(
        parsed -> GuardEvaluation.atVisit(Map.of("x", 2.0, "s", "a", "b", true), 3).truth(parsed));
    return guard.isPresent();
  }

  private void file(byte[] content) {
    Session session = new Session();
    session.cancelAfter(MOST_CHECKS);
    session.load("f." + name().toLowerCase(Locale.ROOT), content);
    for (WorkflowName workflow : session.workflows()) {
      read(session.run("VALIDATE <" + workflow.uri() + ">"));
    }
    read(session.run("FIND @a, @a.time MATCH @a // @a"));
    if (this == BPMN) {
      export(session);
      String query = DrawnQuery.translate(content, "f.bpmn", Limits.DEFAULTS, Watchdog.NONE);
      try {
        new Translator(Limits.DEFAULTS).translate(query, Map.of(), null);
      } catch (WqlException e) {
        assertThat(e.code()).as("%s in %s", e.getMessage(), query).isEqualTo(ErrorCode.LIMIT);
      }
    }
  }

  private static String withBpsim(byte[] scenarios) {
    return DIAGRAM.formatted(
        "<BPSimData xmlns='http://www.bpsim.org/schemas/2.0'>%s</BPSimData>"
            .formatted(new String(scenarios, StandardCharsets.UTF_8)));
  }

  private static void parameters(String diagram, Map<String, Object> options) {
    Session session = new Session();
    session.cancelAfter(MOST_CHECKS);
    session.load("f.bpmn", diagram.getBytes(StandardCharsets.UTF_8), options);
    export(session);
    read(session.run("ESTIMATE time, cost OF f OPTIONS { samples = 100 }"));
  }

  /** Whatever was imported exports as valid BPMN, which imports again. */
  private static void export(Session session) {
    for (WorkflowName workflow : session.workflows()) {
      Workflow stored = session.workflow(workflow.uri());
      assertThatCode(() -> RoundTrip.of(stored)).doesNotThrowAnyException();
    }
  }

  private static void read(Result result) {
    for (int row = 0; row < MOST_ROWS && result.rows().hasNext(); row++) {
      assertThat(result.rows().next().drawing().get()).isNotNull();
    }
    assertThat(result.info().get()).containsKey("warnings");
  }
}
