package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Value;
import org.wql.engine.model.WeeklySchedule;

/** A diagram with a Prosimos file gives the numbers that Prosimos would. A takes 100 s, B 300 s. */
class ProsimosTest {
  private static final Drawing CHOICE = Drawing.of("start > xor1 > A > end1", "xor1 > B > end2");
  private static final String STAFF =
      """
      'resource_profiles': [{'resource_list': [
        {'id': 'r', 'name': 'Clerk', 'cost_per_hour': 36, 'amount': '2', 'calendar': 'c'},
        {'id': 'gone', 'name': 'Clerk', 'cost_per_hour': 99, 'amount': 0, 'calendar': 'c'},
        {'id': 'slow', 'name': 'Trainee', 'cost_per_hour': 0, 'amount': 1, 'calendar': 'c'}]}],
      'resource_calendars': [{'id': 'c', 'time_periods': [
        {'from': 'MONDAY', 'to': 'FRIDAY', 'beginTime': '09:00:00', 'endTime': '17:00:00.000'}]}]""";

  private final Desk desk = new Desk();

  private static String fixed(String owner, int seconds) {
    return "{%s 'distribution_name': 'fix', 'distribution_params': [{'value': %d}]}"
        .formatted(owner, seconds);
  }

  private static String by(String resource, int seconds) {
    return fixed("'resource_id': '" + resource + "',", seconds);
  }

  private String json(Drawing drawing, String json) {
    return desk.load(
        "w.bpmn", drawing.xml(), Map.of("parameters", "{" + json.replace('\'', '"') + "}"));
  }

  private String load(Drawing drawing, String sections) {
    return json(
        drawing,
        "%s, 'task_resource_distribution': [{'task_id': 'A', 'resources': [%s]}, {'task_id': 'B', 'resources': [%s]}], %s"
            .formatted(STAFF, by("r", 100), by("r", 300), sections));
  }

  private static String gateway(String id, String toA, String toB) {
    return "'gateway_branching_probabilities': [{'gateway_id': '%1$s', 'probabilities': [{'path_id': '%1$s-A' %2$s}, {'path_id': '%1$s-B' %3$s}]}]"
        .formatted(id, toA, toB);
  }

  private String ruled(Drawing drawing, String attribute, String ruleOfA, String ruleOfB) {
    return load(
        drawing,
        gateway(
                "xor1",
                ", 'value': 0.5, 'condition_id': 'a'",
                ", 'value': 0.5, 'condition_id': 'b'")
            + ", 'case_attributes': [{'name': 'client tier', %s}], 'branch_rules': [{'id': 'a', 'rules': [[{'attribute': 'client tier', %s}]]}, {'id': 'b', 'rules': [[{'attribute': 'client tier', %s}]]}]"
                .formatted(attribute, ruleOfA, ruleOfB));
  }

  @Test
  void readsSectionsKeyedById() {
    json(
        CHOICE,
        """
        'resource_profiles': {'pool': {'resource_list': [{'id': 'r', 'cost_per_hour': 36, 'amount': 1}]}},
        'resource_calendars': {'r': [{'from': 'MONDAY', 'to': 'MONDAY', 'beginTime': '08:00:00', 'endTime': '09:00:00'}]},
        'gateway_branching_probabilities': {'xor1': {'xor1-A': 0.9, 'xor1-B': 0.1}},
        'task_resource_distribution': {'A': {'r': %s}, 'B': {'r': %s}}"""
            .formatted(fixed("", 100), fixed("", 300)));
    desk.ask("ESTIMATE time, cost OF w").is("time", 120).is("cost", 1.2);
    assertThat(desk.workflow("w").load().resources().get(0).shifts())
        .containsExactly(new Resource.Shift(1, WeeklySchedule.parse("Mon 08:00-09:00")));
  }

  @Test
  void readsAUniformOfBareNumbersAsLocationAndScale() {
    json(
        CHOICE,
        "'task_resource_distribution': {'A': {'r': {'distribution_name': 'uniform', 'distribution_params': [240, 300]}}}");
    assertThat(desk.ask("ESTIMATE time OF w FROM A").is("time", 390).warnings())
        .contains("SciPy's was assumed");
  }

  @Test
  void makesAlternativesOfTheResourcesThatHaveUnits() {
    json(
        CHOICE,
        "%s, 'task_resource_distribution': [{'task_id': 'A', 'resources': [%s, %s, %s]}], 'arrival_time_distribution': %s"
            .formatted(STAFF, by("r", 100), by("gone", 9999), by("slow", 400), fixed("", 600)));
    desk.ask("ESTIMATE time, cost OF w FROM A").is("time", 200).is("cost", 2.0 / 3);
    LoadModel load = desk.workflow("w").load();
    assertThat(load.resources())
        .extracting(Resource::name)
        .containsExactly("Clerk", "Clerk 2", "Trainee");
    assertThat(load.needs().values())
        .containsExactly(
            Need.anyOf(List.of("Clerk", "Trainee"))
                .withTimes(
                    Map.of("Clerk", new Value.Constant(100), "Trainee", new Value.Constant(400))));
    assertThat(load.arrivals())
        .containsExactly(
            new ArrivalStream(
                new ArrivalProcess.Gaps(new Value.Constant(600), WeeklySchedule.ALWAYS)));
  }

  @Test
  void sharesTheRestAmongFlowsWithoutAValue() {
    assertThat(load(CHOICE, gateway("xor1", ", 'value': '0.25'", "")))
        .contains("share what the others leave");
    desk.ask("ESTIMATE time OF w").is("time", 250);
  }

  @Test
  void runsAnActivityWithAMarkerOnce() {
    Drawing marked =
        Drawing.of("start > A > B > end")
            .task("A", "<standardLoopCharacteristics testBefore='true'/>")
            .task("B", Drawing.instances("3", true));
    load(marked, "'event_distribution': []");
    assertThat(desk.ask("ESTIMATE time OF w").is("time", 400).warnings())
        .contains("From the import: \"A\" runs once", "From the import: \"B\" runs once");
  }

  @Test
  void takesEveryFlowOutOfATaskWhateverItsCondition() {
    load(
        Drawing.of("start > A > end1", "B > end2").flow("A", "B", "${n gt 1}"),
        "'event_distribution': []");
    assertThat(desk.ask("ESTIMATE time OF w WHERE { n = 0 }").is("time", 400).warnings())
        .contains("Every flow out of \"A\"");
  }

  @Test
  void drawsTheCaseAttributesThatRulesRead() {
    ruled(
        CHOICE,
        "'type': 'discrete', 'values': [{'key': 'gold', 'value': 0.2}, {'key': 'basic', 'value': 0.8}]",
        "'comparison': '=', 'value': 'gold'",
        "'comparison': '!=', 'value': 'gold'");
    assertThat(desk.ask("ESTIMATE time OF w").is("time", 260).info())
        .containsEntry("method", "exact");
    desk.ask("ESTIMATE stddev(time) AS sd OF w").is("sd", 80);
    assertThat(desk.ask("ESTIMATE node, visits OF w").byFirstColumn())
        .containsEntry("A", 0.2)
        .containsEntry("xor1", 1.0);
    desk.ask("ESTIMATE time OF w WHERE { \"client tier\" = \"gold\" }").is("time", 100);
  }

  /** A case that leaves by A at the first gateway does so at every visit. */
  @Test
  void drawsAContinuousAttributeOnceForEachCase() {
    ruled(
        Drawing.of("start > xor1 > A > xor2 > end", "xor1 > B > xor2", "xor2 > xor1"),
        "'type': 'continuous', 'values': {'distribution_name': 'uniform', 'distribution_params': [0, 100]}",
        "'comparison': 'in', 'value': ['30', 'inf']",
        "'comparison': '<', 'value': 30");
    assertThat(desk.ask("ESTIMATE node, probability OF w").byFirstColumn().get("A"))
        .isCloseTo(0.7, within(1e-9));
  }

  @Test
  void takesTheMiddleOfBoundsThatNoDrawMeets() {
    load(
        Drawing.of("start > T > end", "start2 > A > B")
            .event("intermediateCatchEvent", "T", Drawing.timer("")),
        "'event_distribution': [{'event_id': 'T', 'distribution_name': 'norm', 'distribution_params': [10, 1, 500, 700]}]");
    assertThat(desk.ask("ESTIMATE time OF w FROM T").is("time", 600).warnings())
        .contains("their middle");
  }

  @Test
  void readsAFileThatWasEditedByHand() {
    load(CHOICE, "// agreed in May\r\n" + gateway("xor1", ", 'value': 1", ", 'value': 0") + ",");
    desk.ask("ESTIMATE time OF w").is("time", 100);
  }

  @Test
  void refusesParametersThatYieldNothing() {
    assertThatThrownBy(() -> json(CHOICE, "'task_resource_distribution': []"))
        .hasMessageContainingAll("[WQL-IMPORT]", "give no time, cost or probability");
  }
}
