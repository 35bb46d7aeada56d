package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.engine.analysis.RequestResolver;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Ref;
import org.wql.engine.result.Result;
import org.wql.tests.language.Restatement;
import org.wql.tests.language.Session;
import org.wql.translator.Translator;

/** What facts do to diagrams. */
class DiagramWhatIfTest {
  private static final String QUICK = " OPTIONS { samples = 100, precision = 0.05 }";

  private final Session session = new Session();

  private void load(String xml) {
    session.load("w.bpmn", xml.getBytes(StandardCharsets.UTF_8));
  }

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("diagrams", 4));
  }

  /** Every other diagram is made not to nest, so that it runs with tokens. */
  @ParameterizedTest
  @MethodSource("seeds")
  void restatingAnInputChangesNothing(long seed) {
    RandomDiagram diagram = new RandomDiagram(seed);
    load(seed % 2 == 0 ? diagram.drawing().xml() : diagram.drawing().crossed().xml());
    assertThat(Restatement.check(session, "OF w WHERE { " + diagram.facts() + " }" + QUICK))
        .isPositive();
  }

  static Stream<Drawing> choices() {
    String timer = Drawing.timer("PT3S");
    return Stream.of(
        Drawing.of("start > gate > reply > A > end", "gate > late > B > end")
            .node("eventBasedGateway", "gate", "", "")
            .event("intermediateCatchEvent", "reply", Drawing.trigger("message"))
            .event("intermediateCatchEvent", "late", timer),
        Drawing.of("start > gate > soon > A > end", "gate > late > B > end")
            .node("eventBasedGateway", "gate", "", "")
            .event("intermediateCatchEvent", "soon", Drawing.timer("PT1S"))
            .event("intermediateCatchEvent", "late", timer),
        Drawing.of("start > A > end", "failed > B > end")
            .boundary("failed", "A", true, Drawing.trigger("error")),
        Drawing.of("start > A > end", "late > B > end").boundary("late", "A", false, timer),
        Drawing.of("start > A > end", "B > end").flow("A", "B", "x == 1"),
        Drawing.of("start > A > B > end").task("A", "<standardLoopCharacteristics/>"),
        Drawing.of("start > xor", "A > end", "B > end", "xor > C > end")
            .flow("xor", "A", "x == 1")
            .flow("xor", "B", "y == 1"),
        Drawing.of("start > or", "A > end", "B > end", "or > C > end")
            .flow("or", "A", "x == 1")
            .flow("or", "B", "y == 1"));
  }

  @ParameterizedTest
  @MethodSource("choices")
  void restatingChangesNothingAtAnyKindOfChoice(Drawing drawing) {
    load(drawing.xml());
    for (String variables : List.of("", "x = 1", "x = 0")) {
      String facts = "time(A) = uniform(1, 5), time(B) = 7, cost(A) = 1, cost(B) = 10 " + variables;
      assertThat(Restatement.check(session, "OF w WHERE { " + facts + " }" + QUICK))
          .isGreaterThan(3);
    }
  }

  @Test
  void restatingACostLeavesThePayAsItIs() {
    load(Drawing.of("start > A > B > end").xml());
    session.run(
        "ALTER WORKFLOW w { RESOURCE Nurse = 2, RESOURCE Nurse COSTS 60 PER HOUR, A NEEDS Nurse, time(A) = 10 min, cost(A) = 5, time(B) = 1 }");
    assertThat(Restatement.check(session, "OF w")).isEqualTo(2);
    assertThat(session.run("EXPLAIN ESTIMATE cost OF w").rows())
        .toIterable()
        .map(row -> row.values().get(1))
        .contains("15, pay included");
  }

  /** Under these seeds, races let some run get to the middle task. */
  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4})
  void aFactThatIsSaidToHaveNoEffectHasNone(long seed) {
    RandomDiagram diagram = new RandomDiagram(seed);
    load(diagram.drawing().xml());
    Workflow workflow = session.workflow(session.workflows().get(0).uri());
    List<State> tasks =
        workflow.states().stream().filter(state -> state.label().startsWith("T")).toList();
    String part = (seed % 2 == 0 ? " FROM " : " TO ") + tasks.get(tasks.size() / 2).label();
    String estimate =
        "ESTIMATE time, cost OF w"
            + part
            + " WHERE { "
            + diagram.facts()
            + " }"
            + QUICK
            + " COMPARE a { }, b { %s }";
    List<String> facts = new ArrayList<>();
    workflow.states().forEach(state -> facts.add("time(<%s>) = 2.5".formatted(state.uri())));
    workflow
        .transitions()
        .forEach(flow -> facts.add("probability(<%s>) = 0.25".formatted(flow.uri())));
    Collections.shuffle(facts, new Random(seed));
    for (String fact : facts.subList(0, Math.min(15, facts.size()))) {
      Result result = session.run(estimate.replace("%s", fact));
      List<Object> today = result.rows().next().values();
      List<Object> changed = result.rows().next().values();
      if (result
          .info()
          .get()
          .get("warnings")
          .toString()
          .matches("(?s).*Scenario b: \\S+ has no effect.*")) {
        assertThat((Double) changed.get(0)).as(fact).isCloseTo((Double) today.get(0), within(1e-9));
        assertThat((Double) changed.get(1)).as(fact).isCloseTo((Double) today.get(1), within(1e-9));
      }
    }
  }

  @Test
  void aDiagramIsUnfoldedOnceAndStillWarnsEachTime() {
    load(Drawing.of("start > A > end").task("A", Drawing.instances("unknown", true)).xml());
    Execution execution =
        new Execution(
            session,
            new Translator(Limits.DEFAULTS).guards(),
            Options.DEFAULTS,
            Limits.DEFAULTS,
            Watchdog.NONE);
    List<String> first = new ArrayList<>();
    List<String> second = new ArrayList<>();
    Question question = Question.unsteered(Ref.name("w"));
    assertThat(Scenario.of(RequestResolver.resolve(execution, question, first::add)).model())
        .isSameAs(Scenario.of(RequestResolver.resolve(execution, question, second::add)).model());
    assertThat(second).isNotEmpty().isEqualTo(first);
  }
}
