package org.wql.tests.bpmn;

import static org.wql.tests.bpmn.Drawing.instances;
import static org.wql.tests.bpmn.Drawing.timer;
import static org.wql.tests.bpmn.Drawing.trigger;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each BPMN element means, against closed forms: as it is drawn, and forced onto tokens. */
class ElementsTest {
  /** Each task's cost is a digit of its own, so that a total shows how often each ran. */
  private static final String VALUES =
      """
      time("A") = 10, cost("A") = 1, time("B") = 20, cost("B") = 10,
      time("C") = 30, cost("C") = 100, time("D") = 5, cost("D") = 1000
      """;

  private final Desk desk = new Desk();

  record Case(String name, Drawing drawing, String facts, double time, double cost) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Case> gateways() {
    Drawing inclusive = Drawing.of("start > or1 > B > or2 > D > end", "or1 > C > or2");
    Drawing approval =
        Drawing.of("start > xor1 > C > end1", "B > end2")
            .flow("xor1", "B", "${amount > 1000}")
            .node("exclusiveGateway", "xor1", "default='xor1-C'", "");
    return Stream.of(
        new Case("true condition", approval, "amount = 5000", 20, 10),
        new Case("default flow", approval, "amount = 5", 30, 100),
        new Case("unknown condition", approval, "", 25, 55),
        new Case(
            "parallel",
            Drawing.of("start > A > and1 > B > and2 > D > end", "and1 > C > and2"),
            "",
            45,
            1111),
        new Case("implicit split", Drawing.of("start > A > B > end1", "A > C > end2"), "", 40, 111),
        new Case(
            "two tokens through a merge",
            Drawing.of("start > and1 > A > xor1 > C > end", "and1 > B > xor1"),
            "",
            50,
            211),
        new Case(
            "crossing flows",
            Drawing.of(
                "start > and1 > A > and2 > C > and4 > end",
                "and1 > B > and3 > D > and4",
                "and2 > and3"),
            "time(\"B\") = 50",
            55,
            1111),
        new Case("inclusive, at least one", inclusive, "", 5 + 80 / 3.0, 1000 + 220 / 3.0),
        new Case(
            "inclusive, set",
            inclusive,
            "probability(\"or1\" -> \"B\") = 100%, probability(\"or1\" -> \"C\") = 30%",
            28,
            1040),
        new Case("inclusive, decided", inclusive, "\"or1\" -> \"B\"", 25, 1010),
        new Case(
            "inclusive, with a default",
            Drawing.of("start > or1 > B > or2 > end", "or1 > C > or2", "or1 > D > or2")
                .node("inclusiveGateway", "or1", "default='or1-D'", ""),
            "",
            21.25,
            305),
        new Case(
            "event-based",
            Drawing.of("start > race > Reply > A > end1", "race > Silence > B > end2")
                .node("eventBasedGateway", "race", "", "")
                .event("intermediateCatchEvent", "Reply", trigger("message"))
                .event("intermediateCatchEvent", "Silence", timer("PT1M")),
            "probability(\"race\" -> \"Reply\") = 75%",
            27.5,
            3.25),
        new Case(
            "loop around a block",
            Drawing.of(
                "start > xor1 > and1 > A > and2 > xor2 > end", "and1 > B > and2", "xor2 > xor1"),
            "\"xor2\" -> \"xor1\" (1-2), \"xor2\" -> \"end\" (3-*)",
            60,
            33));
  }

  static Stream<Case> events() {
    Supplier<Drawing> handled = () -> Drawing.of("start > C > end1", "E > B > end2");
    Drawing failing =
        Drawing.of("start1 > and1 > A > end3", "and1 > C > end4")
            .event("endEvent", "end3", trigger("error"));
    Drawing terminating =
        Drawing.of("start1 > and1 > A > end3", "and1 > B > C > end4")
            .event("endEvent", "end3", trigger("terminate"));
    Drawing escalating =
        Drawing.of("start1 > A > Up > D > end3")
            .event("intermediateThrowEvent", "Up", trigger("escalation"));
    Drawing around = Drawing.of("start > S > end1", "E > B > end2");
    return Stream.of(
        new Case("timer wins", handled.get().boundary("E", "C", true, timer("PT12S")), "", 32, 110),
        new Case("timer loses", handled.get().boundary("E", "C", true, timer("PT1M")), "", 30, 100),
        new Case("timer ties", handled.get().boundary("E", "C", true, timer("PT30S")), "", 30, 100),
        new Case(
            "timer races a distribution",
            handled.get().boundary("E", "C", true, timer("PT30S")),
            "time(\"C\") = exponential(30)",
            30 - 10 / Math.E,
            100 + 10 / Math.E),
        new Case(
            "timer beside", handled.get().boundary("E", "C", false, timer("PT12S")), "", 32, 110),
        new Case(
            "timer cycle", handled.get().boundary("E", "C", false, timer("R/PT12S")), "", 44, 120),
        new Case(
            "boundary event, unset",
            handled.get().boundary("E", "C", true, trigger("message")),
            "",
            30,
            100),
        new Case(
            "boundary event, set",
            handled.get().boundary("E", "C", true, trigger("message")),
            "probability(\"C\" -> \"E\") = 25%",
            35,
            102.5),
        new Case(
            "error cuts a sub-process",
            around.subProcess("S", failing).boundary("E", "S", true, trigger("error")),
            "",
            30,
            111),
        new Case(
            "uncaught error",
            Drawing.of("start > S > B > end1").subProcess("S", failing),
            "",
            10,
            101),
        new Case(
            "terminate ends only its sub-process",
            Drawing.of("start > S > D > end1").subProcess("S", terminating),
            "",
            15,
            1011),
        new Case(
            "escalation beside",
            Drawing.of("start > S > end1", "E > B > end2")
                .subProcess("S", escalating)
                .boundary("E", "S", false, trigger("escalation")),
            "",
            30,
            1011),
        new Case(
            "event sub-process",
            Drawing.of("start > C > end1")
                .node(
                    "subProcess",
                    "S",
                    "triggeredByEvent='true'",
                    Drawing.of("start1 > D > end2")
                        .event("startEvent", "start1", timer("PT12S"))
                        .content()),
            "",
            17,
            1100),
        new Case(
            "boundary event on a flow inside its host",
            Drawing.of("start > S > end1")
                .subProcess(
                    "S",
                    Drawing.of("start1 > E > A > end2").boundary("E", "S", true, timer("PT1M"))),
            "",
            70,
            1),
        new Case(
            "link",
            Drawing.of("start > A > Out", "In > B > end")
                .event("intermediateThrowEvent", "Out", "<linkEventDefinition name='x'/>")
                .event("intermediateCatchEvent", "In", "<linkEventDefinition name='x'/>"),
            "",
            30,
            11),
        new Case(
            "no start or end event",
            Drawing.of("start > S > D").subProcess("S", Drawing.of("A > B", "C")),
            "time(\"C\") = 25",
            35,
            1111),
        new Case(
            "several start events",
            Drawing.of("start > S")
                .subProcess("S", Drawing.of("start1 > A > end1", "start2 > B > end2")),
            "",
            15,
            5.5));
  }

  static Stream<Case> markers() {
    Function<String, Drawing> marked = marker -> Drawing.of("start > A > end").task("A", marker);
    return Stream.of(
        new Case("in a row", marked.apply(instances("3", true)), "", 30, 3),
        new Case("at once", marked.apply(instances("3", false)), "", 10, 3),
        new Case(
            "the longest of two",
            marked.apply(instances("${beds}", false)),
            "beds = 2, time(\"A\") = exponential(60)",
            90,
            2),
        new Case("loop", marked.apply("<standardLoopCharacteristics/>"), "", 20, 2),
        new Case(
            "loop with a maximum",
            marked.apply("<standardLoopCharacteristics loopMaximum='3'/>"),
            "",
            17.5,
            1.75),
        new Case(
            "loop that tests first",
            marked.apply("<standardLoopCharacteristics testBefore='true'/>"),
            "probability(\"A\" -> \"A\") = 20%",
            2.5,
            0.25),
        new Case(
            "a sub-process's own time",
            Drawing.of("start > S > D").subProcess("S", Drawing.of("A > B")),
            "time(\"S\") = 7",
            12,
            1011));
  }

  @ParameterizedTest
  @MethodSource({"gateways", "events", "markers"})
  void takesItsTimeAndCost(Case each) {
    String facts =
        Stream.of(VALUES.split(",", -1))
            .map(String::strip)
            .filter(fact -> each.drawing().content().contains("id='" + fact.charAt(6) + "'"))
            .filter(fact -> !each.facts().contains(fact.substring(0, 9)))
            .collect(Collectors.joining(", ", "", each.facts().isEmpty() ? "" : ", "));
    String query = "ESTIMATE time, cost OF w WHERE { %s } OPTIONS { samples = 20000 }";
    for (Drawing drawing : List.of(each.drawing(), each.drawing().crossed())) {
      desk.load("w.bpmn", drawing.xml());
      desk.ask(query.formatted(facts + each.facts()))
          .is("time", each.time())
          .is("cost", each.cost());
    }
  }
}
