package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Workflow;
import org.wql.engine.result.Result;

/** Answers that come from one solution for many questions, against asking each question alone. */
class SharedSolutionsTest {
  private static List<List<Object>> rows(Result result) {
    List<List<Object>> rows = new ArrayList<>();
    result.rows().forEachRemaining(row -> rows.add(row.values()));
    return rows;
  }

  /** A deviation in the result, though it counts for nothing, has each input solved anew. */
  private static int assertUpdatesAreExact(Session session, String result, String question) {
    Map<Object, List<Object>> solved = new HashMap<>();
    rows(session.run("SENSITIVITY " + result + " + 0 * stddev(time) OF " + question))
        .forEach(row -> solved.put(row.get(0), row));
    Result updated = session.run("SENSITIVITY " + result + " OF " + question);
    List<List<Object>> rows = rows(updated);
    assertThat(rows).hasSize(solved.size());
    for (List<Object> row : rows) {
      for (int column = 2; column < 4; column++) {
        double expected = (Double) Objects.requireNonNull(solved.get(row.get(0))).get(column);
        assertThat((Double) row.get(column))
            .as("%s of %s", row, question)
            .isCloseTo(expected, within(2 * bound(updated, column) + 1e-9 * expected + 1e-12));
      }
    }
    return rows.size();
  }

  private static double bound(Result result, int column) {
    return ((Map<?, ?>) result.info().get().getOrDefault("bounds", Map.of()))
                .get(result.columns().get(column).name())
            instanceof Double bound
        ? bound
        : 0;
  }

  @Test
  void sensitivityOfGeneratedWorkflows() {
    int compared = 0;
    for (long seed = 0; seed < 40L * Integer.getInteger("generated.scale", 1); seed++) {
      Workflow workflow =
          GeneratedWorkflow.of(seed, GeneratedWorkflow.Loops.FREE, GeneratedWorkflow::smallNumber);
      String goal = GeneratedWorkflow.someGoal(workflow, seed);
      Session session = new Session();
      session.save(workflow);
      try {
        if (workflow.states().size() < 20) {
          compared +=
              assertUpdatesAreExact(
                  session,
                  seed % 3 == 0 ? "cost" : "time",
                  "w" + (goal == null ? "" : " TO " + goal) + " OPTIONS { method = exact }");
        }
      } catch (WqlException e) {
        assertThat(e.code()).isIn(ErrorCode.CANNOT_FINISH, ErrorCode.METHOD_DECLINED);
      }
    }
    assertThat(compared).isGreaterThan(100);
  }

  @Test
  void sensitivityOfADiagramAndOfALog() throws IOException {
    Session diagram = new Session();
    diagram.load(
        "d.bpmn",
        Files.readAllBytes(Path.of("../examples/bpmn/day-surgery.bpmn")),
        Map.of("parameters", Files.readString(Path.of("../examples/bpmn/day-surgery.json"))));
    assertUpdatesAreExact(diagram, "time", "d");
    assertUpdatesAreExact(diagram, "cost", "d");
    Session log = new Session();
    log.load("l.csv", Files.readAllBytes(Path.of("../examples/logs/day-surgery.csv")));
    assertUpdatesAreExact(log, "time", "l");
  }

  /** The cases stand at scales from seconds to days, which takes several grids. */
  @Test
  void percentilesOfAllOpenCases() {
    Session session = new Session();
    rows(
        session.run(
            """
        CREATE WORKFLOW w
        ADD Initial "start", Simple "A", "B", "C", "D", "E", Final "end",
          edge(start, A), edge(A, B), edge(B, C), edge(C, B, 30%), edge(C, D), edge(D, E, 60%), edge(D, end), edge(E, end) TO w
        SET time(A) = lognormal(3 d, 4 d), time(B) = exponential(2 h), time(C) = 10 min, time(D) = gamma(5 min, 2 min), time(E) = uniform(1, 9)
        CREATE RECORD r0 OF w { }
        CREATE RECORD r1 OF w { DONE A IN 1 d }
        CREATE RECORD r2 OF w { DONE A IN 1 d DONE B IN 1 h }
        CREATE RECORD r3 OF w { DONE A IN 1 d DONE B IN 1 h DONE C IN 1 min DONE D IN 1 min }
        """));
    String question =
        "ESTIMATE record, median(time), percentile(time, 20), percentile(time, 95), probability(time > 3 h), stddev(time) OF w RESUME ";
    List<List<Object>> together = rows(session.run(question + "ALL RECORDS"));
    assertThat(together).hasSize(4);
    for (List<Object> row : together) {
      List<Object> alone = rows(session.run(question + "RECORD " + row.get(0))).get(0);
      for (int column = 1; column < row.size(); column++) {
        double expected = (Double) alone.get(column);
        assertThat((Double) row.get(column))
            .as("%s", row)
            .isCloseTo(expected, within(0.002 * expected + 1e-7));
      }
    }
  }
}
