package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.engine.result.Result;
import org.wql.tests.bpmn.RoundTrip;

/** A state machine that goes out as BPMN comes back with its answers, or says why not. */
class StateMachineExportTest {
  private static final String QUERY = "ESTIMATE time, cost OF w OPTIONS { samples = 20000 }";

  /** Times that differ enough for no race to end in a tie. */
  private static Value distinctNumber(Random random) {
    return new Value.Constant(1 + random.nextInt(100_000));
  }

  @Test
  void keepsTheAnswersOfGeneratedWorkflows() {
    int seeds = Boolean.getBoolean("wql.long") ? 1000 : 30;
    int compared = 0;
    // In these, two regions exit at their very start.
    LongStream ties = LongStream.of(42, 83, 150);
    for (long seed : LongStream.concat(LongStream.range(0, seeds), ties).distinct().toArray()) {
      Workflow workflow =
          sayable(
              GeneratedWorkflow.of(
                  seed, GeneratedWorkflow.Loops.FREE, StateMachineExportTest::distinctNumber));
      RoundTrip trip = RoundTrip.of(workflow);
      if (!trip.warnings().contains("cannot be stuck")) {
        Session original = new Session();
        original.save(workflow);
        assertSameAnswers(original.run(QUERY), trip.session().run(QUERY), "seed " + seed);
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(seeds / 2);
  }

  /**
   * Without counted visits and what a region pays at its start, which a race treats differently.
   */
  private static Workflow sayable(Workflow workflow) {
    return workflow.with(
        workflow.states().stream()
            .map(
                state ->
                    state.type() == StateType.INITIAL
                        ? state.withValues(new Values(state.values().time(), Map.of()))
                        : state)
            .map(state -> state.type() == StateType.REGION ? state.withValues(Values.NONE) : state)
            .toList(),
        workflow.transitions().stream().map(way -> way.withGuard(null)).toList());
  }

  @Test
  void namesWhatARaceTreatsDifferently() {
    Session session =
        drawn(
            """
            Composite "c", Region "r", "s", Initial "j", "k", Final "g", "h", Simple "a", edge(i, c), edge(c, f),
              edge(j, a), edge(a, a, 'occurrence() < 2'), edge(a, g), edge(k, h), edge(k, f) TO w
            SET c AS PARENT FOR r, s SET r AS PARENT FOR j, a, g SET s AS PARENT FOR k, h SET cost(j) = 1""");
    assertThat(RoundTrip.of(session.workflow(Ref.name("w"))).warnings())
        .contains(
            "no longer counts for occurrence() after: \"a\"", "no longer pays the costs of: \"j\"");
  }

  private static void assertSameAnswers(Result expected, Result actual, String description) {
    List<?> before = expected.rows().next().values();
    List<?> after = actual.rows().next().values();
    boolean isExact =
        Stream.of(expected, actual)
            .allMatch(result -> "exact".equals(result.info().get().get("method")));
    for (int column = 0; column < before.size(); column++) {
      double value = (Double) before.get(column);
      assertThat((Double) after.get(column))
          .as(description)
          .isCloseTo(value, within(1e-6 + value * (isExact ? 1e-6 : 0.05)));
    }
  }

  private static Session drawn(String parts) {
    Session session = new Session();
    session.run("CREATE WORKFLOW w ADD Initial \"i\", Final \"f\", " + parts);
    return session;
  }

  @Test
  void entersACompositeInItsMiddle() {
    Session session =
        drawn(
            """
            Composite "c", Initial "j", Final "g", Simple "a", "b", edge(i, c, 30%), edge(i, b, 70%),
              edge(j, a), edge(a, b), edge(b, g), edge(c, f) TO w
            SET c AS PARENT FOR j, a, b, g SET time(a) = 100, time(b) = exponential(10), cost(b) = 2""");
    RoundTrip trip = RoundTrip.of(session.workflow(Ref.name("w")));
    assertSameAnswers(session.run(QUERY), trip.session().run(QUERY), trip.file().content());
    assertThat(trip.warnings()).contains("can no longer name them: \"c\"");
  }

  @Test
  void keepsResourcesAndArrivalsAndNamesWhatProsimosCannotSay() {
    Session session =
        drawn(
            """
            Simple "a", "b", edge(i, a), edge(a, b), edge(b, f) TO w;
            ALTER WORKFLOW w { time(a) = 1 h  time(b) = 2 h  TIMEZONE "Europe/Berlin"
              ARRIVALS = EVERY gamma(10 min, 2 min) DURING "Mon-Fri 22:00-06:00"
              RESOURCE N = 3 DURING "Sun 07:00-24:00"  RESOURCE N COSTS 45 PER h  RESOURCE D = 2  RESOURCE D COSTS 90 PER h
              a NEEDS N OR D  time(a BY D) = 30 min  b NEEDS D AND 2 N }""");
    LoadModel before = session.workflow(Ref.name("w")).load();
    RoundTrip trip = RoundTrip.of(session.workflow(Ref.name("w")));
    LoadModel after = trip.workflow().load();
    assertSameAnswers(session.run(QUERY), trip.session().run(QUERY), trip.file().parameters());
    assertThat(after.resources())
        .usingRecursiveComparison()
        .ignoringFields("payImported")
        .isEqualTo(before.resources());
    assertThat(after.arrivals()).isEqualTo(before.arrivals());
    assertThat(after.zone()).isEqualTo(before.zone());
    assertThat(trip.warnings())
        .contains("under load will differ: that \"b\" needs several units at once.");
  }

  @Test
  void keepsNamesAsText() {
    String name = "</task> & <b x=\"1\"> ü 😀";
    Session session =
        drawn("Simple %1$s, edge(i, %1$s), edge(%1$s, f) TO w".formatted(WqlText.quoted(name)));
    assertThat(RoundTrip.of(session.workflow(Ref.name("w"))).workflow().states())
        .extracting(State::label)
        .containsExactlyInAnyOrder("i", name, "f");
  }
}
