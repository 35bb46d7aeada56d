package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.importer.ExportedFile;
import org.wql.importer.bpmn.DiagramLayout;
import org.wql.importer.bpmn.DiagramLayout.Box;
import org.wql.importer.bpmn.DiagramLayout.Point;
import org.wql.importer.bpmn.DiagramLayout.Shape;

/** An imported diagram goes out as it came in, with its layout and all that was set since. */
class DiagramExportTest {
  private final Desk desk = new Desk();

  private static String shape(String id, int x, int y, int width, int height) {
    return "<i:BPMNShape bpmnElement='%s'><c:Bounds x='%d' y='%d' width='%d' height='%d'/></i:BPMNShape>"
        .formatted(id, x, y, width, height);
  }

  private void loadDrawn() {
    String warnings =
        desk.load(
            "w.bpmn",
            Drawing.file(
                """
                <collaboration id='c'><participant id='us' name='Ward' processRef='p'/><participant id='them' name='Lab' processRef='q'/>
                  <messageFlow id='m' sourceRef='A' targetRef='Test'/></collaboration>
                <process id='p'><laneSet><lane id='lane' name='Nurse'><flowNodeRef>A</flowNodeRef></lane></laneSet>%s</process>
                <process id='q'><task id='Test'/></process>
                <i:BPMNDiagram xmlns:i='http://www.omg.org/spec/BPMN/20100524/DI' xmlns:c='http://www.omg.org/spec/DD/20100524/DC'
                  xmlns:d='http://www.omg.org/spec/DD/20100524/DI'><i:BPMNPlane bpmnElement='c'>%s
                  <i:BPMNEdge bpmnElement='tie'><d:waypoint x='350' y='100'/><d:waypoint x='350' y='40'/></i:BPMNEdge>
                  <i:BPMNEdge bpmnElement='m'><d:waypoint x='250' y='140'/><d:waypoint x='250' y='340'/></i:BPMNEdge>
                </i:BPMNPlane></i:BPMNDiagram>"""
                    .formatted(
                        Drawing.of("start > A > end").content()
                            + "<textAnnotation id='note'><text>Soon</text></textAnnotation><association id='tie' sourceRef='A-end' targetRef='note'/>",
                        shape("us", 0, 0, 500, 200)
                            + shape("lane", 30, 0, 470, 200)
                            + shape("them", 0, 300, 500, 200)
                            + shape("start", 100, 82, 36, 36)
                            + shape("A", 200, 60, 100, 80)
                            + shape("end", 400, 82, 36, 36)
                            + shape("note", 320, 10, 80, 30)
                            + shape("Test", 200, 340, 100, 80))));
    assertThat(warnings).isEmpty();
  }

  private static Map<String, Box> bounds(Workflow workflow) {
    return DiagramLayout.of(workflow).orElseThrow().shapes().stream()
        .collect(Collectors.toMap(Shape::id, Shape::bounds));
  }

  @Test
  void keepsTheLayoutOfTheAuthor() {
    loadDrawn();
    RoundTrip trip = RoundTrip.of(desk.workflow("w/Ward"));
    assertThat(bounds(trip.workflow()))
        .containsOnlyKeys("us", "lane", "them", "start", "A", "end", "note")
        .containsEntry("A", new Box(200, 60, 100, 80))
        .containsEntry("lane", new Box(30, 0, 470, 200));
    assertThat(DiagramLayout.of(trip.workflow()).orElseThrow().edges())
        .extracting(DiagramLayout.Edge::points)
        .contains(
            List.of(new Point(250, 140), new Point(250, 300)),
            List.of(new Point(350, 100), new Point(350, 40)));
    assertThat(trip.workflow().states().get(0).attributes())
        .containsEntry("lane", "Nurse")
        .containsEntry("sendsTo", List.of("Lab"));
    assertThat(trip.warnings())
        .isEqualTo("A file holds one workflow, so these pools are drawn empty: \"Lab\".");
  }

  @Test
  void putsWhatWasAddedBesideTheLayout() {
    loadDrawn();
    desk.ask("ADD Simple \"B\", edge(A, B) TO \"w/Ward\"");
    RoundTrip trip = RoundTrip.of(desk.workflow("w/Ward"));
    assertThat(bounds(trip.workflow())).containsEntry("A", new Box(200, 60, 100, 80)).hasSize(8);
    assertThat(trip.warnings())
        .contains("no place in the author's layout, and were put beside it: \"B\"");
  }

  @Test
  void makesANewLayoutWhereTheStoredOneIsUnreadable() {
    loadDrawn();
    for (String broken :
        List.of(
            "{",
            "null",
            "{\"shapes\": [null], \"edges\": []}",
            "{\"shapes\": [[\"A\"]], \"edges\": []}")) {
      Workflow edited =
          desk.workflow("w/Ward").withAttributes(Map.of(DiagramLayout.ATTRIBUTE, broken));
      assertThat(bounds(RoundTrip.of(edited).workflow())).containsOnlyKeys("start", "A", "end");
    }
  }

  static LongStream seeds() {
    return LongStream.range(0, Boolean.getBoolean("wql.long") ? 500 : 25);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void keepsEveryElementAndLetsNoShapesOverlap(long seed) {
    TimedDiagram diagram = new TimedDiagram(seed);
    desk.load("w.bpmn", diagram.xml());
    Workflow before = desk.workflow("w");
    Workflow after = RoundTrip.of(before).workflow();
    assertThat(after.states()).isEqualTo(before.states());
    assertThat(after.transitions().stream().map(DiagramExportTest::withoutOrder))
        .isEqualTo(before.transitions().stream().map(DiagramExportTest::withoutOrder).toList());
    Map<String, Box> bounds = bounds(after);
    for (State state : after.states()) {
      assertThat(order(after, state)).isEqualTo(order(before, state));
      Box box = bounds.get(Uris.localName(state.uri()));
      for (State sibling : after.children(state.parent())) {
        Box other = bounds.get(Uris.localName(sibling.uri()));
        boolean mayTouch =
            sibling.equals(state)
                || sibling.attributes().containsKey("attachedTo")
                || state.attributes().containsKey("attachedTo");
        assertThat(mayTouch || !overlap(box, other))
            .as("%s and %s", state.label(), sibling.label())
            .isTrue();
      }
    }
  }

  private static Transition withoutOrder(Transition way) {
    Map<String, Object> attributes = new HashMap<>(way.attributes());
    attributes.remove(BpmnAttributes.ORDER);
    return way.withAttributes(attributes);
  }

  private static List<String> order(Workflow workflow, State state) {
    return workflow.outgoing(state.uri()).stream()
        .sorted(
            Comparator.comparingLong(
                way -> (Long) way.attributes().getOrDefault(BpmnAttributes.ORDER, 0L)))
        .map(Transition::uri)
        .toList();
  }

  private static boolean overlap(Box first, Box second) {
    return Math.abs(first.centre().x() - second.centre().x()) < (first.width() + second.width()) / 2
        && Math.abs(first.centre().y() - second.centre().y())
            < (first.height() + second.height()) / 2;
  }

  @Test
  void keepsWhatProsimosHasNoFieldFor() {
    desk.load(
        "w.bpmn",
        Drawing.of("start > A > or1 > B > end1", "or1 > C > end2", "E > end3")
            .task("B", "<standardLoopCharacteristics loopMaximum='3'/>")
            .boundary("E", "A", true, Drawing.trigger("signal"))
            .xml());
    desk.ask(
        """
        ALTER WORKFLOW w { time(A) = triangular(1, 2, 6)  time(B -> end1) = 5  risk(C) = uniform(1, 2)
          probability(A -> E) = 10%  probability(B -> B) = 20%  probability(or1 -> C) = 30% }""");
    Workflow before = desk.workflow("w");
    RoundTrip trip = RoundTrip.of(before);
    assertThat(trip.workflow().states()).isEqualTo(before.states());
    assertThat(trip.workflow().transitions()).isEqualTo(before.transitions());
    assertThat(trip.workflow().load()).isEqualTo(LoadModel.NONE);
    assertThat(trip.warnings()).contains("Prosimos itself ignores", "costs besides pay");
  }

  @Test
  void takesAnEditOfTheProsimosFileOverItsOwnExactValue() {
    desk.load("w.bpmn", Drawing.of("start > A > end").xml());
    desk.ask("SET time(A OF w) = triangular(0, 30, 150)");
    ExportedFile file = RoundTrip.of(desk.workflow("w")).file();
    desk.load(
        "w.bpmn",
        file.content(),
        Map.of(
            "parameters",
            file.parameters().replaceFirst("\"value\" : (60|59.9)[\\d.]*", "\"value\": 90")));
    desk.ask("ESTIMATE time OF w").is("time", 90);
  }

  @Test
  void keepsTheNumbersOfTheExamples() {
    desk.load(
        "w.bpmn",
        Desk.example("bpmn/day-surgery.bpmn"),
        Map.of("parameters", Desk.example("bpmn/day-surgery.json")));
    Workflow before = desk.workflow("w");
    Workflow after = RoundTrip.of(before).workflow();
    assertThat(after.states())
        .extracting(State::values)
        .isEqualTo(before.states().stream().map(State::values).toList());
    assertThat(after.load()).isEqualTo(before.load());
    assertThat(bounds(after)).isEqualTo(bounds(before));
  }
}
