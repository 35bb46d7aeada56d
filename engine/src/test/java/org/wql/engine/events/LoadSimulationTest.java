package org.wql.engine.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.Watchdog;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.net.BoundNet;

/** Queues whose every instant can be worked out by hand. Times are hours from Monday, 00:00. */
class LoadSimulationTest {
  private static final double HOUR = 3600;

  private final List<State> states = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();
  private final Map<String, Need> needs = new HashMap<>();
  private final List<Resource> resources = new ArrayList<>();
  private ZonedDateTime start = ZonedDateTime.parse("2025-01-06T00:00Z");
  private LoadSimulation simulation;

  private record Outcome(double end, double waiting, List<FinishedCase.FinishedVisit> visits) {}

  private String state(String name, StateType type, String parent, Double hours) {
    Values values = new Values(hours == null ? null : new Value.Constant(hours * HOUR), Map.of());
    states.add(new State(name, name, type, parent, values, Map.of()));
    return name;
  }

  private String step(String name, String parent, double hours, String... anyOf) {
    if (anyOf.length > 0) {
      needs.put(name, Need.anyOf(List.of(anyOf)));
    }
    return state(name, StateType.SIMPLE, parent, hours);
  }

  private void link(String source, String target) {
    transitions.add(new Transition(source + ">" + target, source, target));
  }

  private void sequence(String parent, String... steps) {
    String last = state(parent + " initial", StateType.INITIAL, parent, null);
    for (String step : steps) {
      link(last, step);
      last = step;
    }
    link(last, state(parent + " final", StateType.FINAL, parent, null));
  }

  private Resource resource(String name, int units, String during) {
    resources.add(
        new Resource(name, List.of(new Resource.Shift(units, WeeklySchedule.parse(during)))));
    return resources.get(resources.size() - 1);
  }

  private CaseStream every(double hours, int priority) {
    Workflow workflow =
        new Workflow(
            new WorkflowName("urn:w", "w"), Workflow.Origin.DRAWN, states, transitions, Map.of());
    Problem problem =
        Problem.plain(
            workflow, new Inputs(List.of()), text -> Optional.empty(), null, List.of(), false);
    CaseType type =
        new CaseType(
            SimulationModel.onSharedClock(BoundNet.of(problem, Watchdog.NONE)), needs, List.of());
    return new CaseStream(
        "s" + priority,
        new ArrivalProcess.Gaps(new Value.Constant(hours * HOUR), WeeklySchedule.ALWAYS),
        priority,
        random -> type);
  }

  /** In the order of arrival. */
  private List<Outcome> run(int cases, CaseStream... streams) {
    Outcome[] outcomes = new Outcome[cases];
    simulation =
        new LoadSimulation(
            new QueueingModel(resources, List.of(streams), start, 1000, false),
            1,
            Watchdog.NONE,
            done ->
                outcomes[(int) done.number()] =
                    new Outcome(done.end() / HOUR, done.waiting() / HOUR, done.visits()));
    simulation.closeAfter(cases);
    simulation.drain();
    return List.of(outcomes);
  }

  @Test
  void servesInTheOrderOfBecomingReadyAndIntegratesTheQueue() {
    resource("A", 1, "00:00-24:00");
    sequence(null, step("X", null, 3, "A"));

    assertThat(run(3, every(1, 0))).extracting(Outcome::end).containsExactly(3.0, 6.0, 9.0);
    assertThat(simulation.pools().get(0).queueSeconds()).isEqualTo((2 + 4) * HOUR);
    assertThat(simulation.pools().get(0).busySeconds()).isEqualTo(9 * HOUR);
    assertThat(simulation.caseSeconds()).isEqualTo((3 + 5 + 7) * HOUR);
  }

  @Test
  void aHigherPriorityGoesFirstAlsoAtTheSameInstant() {
    resource("A", 1, "00:00-24:00");
    sequence(null, step("X", null, 2, "A"));

    assertThat(run(4, every(1, 0), every(1, 1)))
        .extracting(Outcome::end)
        .containsExactly(6.0, 2.0, 8.0, 4.0);
  }

  @Test
  void takesTheAlternativeThatIsIdleLongest() {
    resource("A", 1, "00:00-24:00");
    resource("B", 2, "00:00-24:00");
    sequence(null, step("X", null, 0.5, "A", "B"));

    assertThat(run(4, every(1, 0)).stream().map(each -> each.visits().get(0)))
        .extracting(visit -> visit.held().claims().get(0).resource() + visit.unit())
        .containsExactly("A1", "B1", "B2", "A1");
  }

  @Test
  void theStepThatStartedLastStopsWithItsShiftAndGoesOnFirst() {
    resources.add(
        new Resource(
            "A",
            List.of(
                new Resource.Shift(1, WeeklySchedule.ALWAYS),
                new Resource.Shift(1, WeeklySchedule.parse("00:00-02:00")))));
    sequence(null, step("X", null, 4, "A"));

    List<Outcome> cases = run(3, every(1, 0));
    assertThat(cases).extracting(Outcome::end).containsExactly(4.0, 7.0, 11.0);
    assertThat(cases).extracting(Outcome::waiting).containsExactly(0.0, 2.0, 5.0);
  }

  @Test
  void overtimeFinishesAStepButStartsNone() {
    resources.set(0, resource("A", 1, "00:00-02:00").withOvertime(true));
    sequence(null, step("X", null, 3, "A"));

    assertThat(run(2, every(1, 0))).extracting(Outcome::end).containsExactly(3.0, 27.0);
  }

  @Test
  void shiftsFollowTheLocalClockOverItsChange() {
    start = ZonedDateTime.parse("2025-03-29T00:00+01:00[Europe/Berlin]");
    resource("A", 1, "08:00-09:00");
    sequence(null, step("X", null, 2, "A"));

    assertThat(run(1, every(1, 0)).get(0).end()).isEqualTo(24 + 9 - 1);
  }

  @Test
  void aStepThatIsCutLeavesItsQueueOrGivesItsUnitBack() {
    resource("A", 1, "00:00-24:00");
    String race = state("race", StateType.COMPOSITE, null, null);
    sequence(null, race);
    sequence(state("1", StateType.REGION, race, null), step("X", "1", 10, "A"));
    link(
        state("2 initial", StateType.INITIAL, state("2", StateType.REGION, race, null), null),
        step("patience", "2", 2));
    link("patience", "null final");

    List<Outcome> cases = run(3, every(0.5, 0));
    assertThat(cases).extracting(Outcome::end).containsExactly(2.0, 2.5, 3.0);
    assertThat(cases).extracting(Outcome::waiting).containsExactly(0.0, 1.5, 1.5);
    assertThat(simulation.pools().get(0).busySeconds()).isEqualTo(3 * HOUR);
  }

  @Test
  void aCompositeHoldsItsUnitAcrossStepsAndShifts() {
    resource("Bed", 1, "00:00-01:00");
    needs.put(state("stay", StateType.COMPOSITE, null, null), Need.anyOf(List.of("Bed")));
    sequence(null, "stay");
    sequence("stay", step("X", "stay", 1), step("Y", "stay", 2));

    assertThat(run(2, every(0.5, 0))).extracting(Outcome::end).containsExactly(3.0, 27.0);
  }

  @Test
  void namesThePoolsOfCasesThatBlockEachOther() {
    resource("Bed", 2, "06:00-22:00");
    needs.put(state("stay", StateType.COMPOSITE, null, null), Need.anyOf(List.of("Bed")));
    sequence(null, "stay");
    sequence("stay", step("X", "stay", 2), step("Y", "stay", 1, "Bed"));

    assertThat(run(1, every(1, 0)).get(0).end()).isEqualTo(9);
    assertThatThrownBy(() -> run(2, every(1, 0)))
        .hasMessageContainingAll("block each other", "\"Bed\"", "\"Y\"");
  }

  @Test
  void namesAStepWhoseResourcesAreNeverOnShiftTogether() {
    resource("Day", 1, "06:00-18:00");
    resource("Night", 1, "18:00-06:00");
    sequence(null, step("X", null, 1));
    needs.put(
        "X",
        new Need(
            List.of(
                new Need.Alternative(
                    List.of(new Need.Claim("Day", 1), new Need.Claim("Night", 1)))),
            Map.of()));

    assertThatThrownBy(() -> run(1, every(1, 0)))
        .hasMessageContainingAll("\"X\" can never start", "\"Day\" and \"Night\"");
  }
}
