package org.wql.tests.language;

import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.wql.engine.model.Workflow;

/** What the first release answered, to the ninth digit and with its seeded draws. */
class RecordedAnswersTest {
  @Test
  void rdfExample() throws IOException {
    Transcript transcript = new Transcript("rdf");
    transcript.loadExample("chest-pain.ttl", Map.of());
    transcript.loadExample("case-files.ttl", Map.of());
    transcript.ask(
        """
        ESTIMATE time, cost, stddev(time), median(time), percentile(time, 90) OF "chest pain"
        ESTIMATE time, cost, stddev(time), percentile(time, 90) OF "chest pain" OPTIONS { samples = 2000, method = simulation, seed = 7 }
        ESTIMATE node, visits, probability, time, cost OF "chest pain"
        ESTIMATE edge, visits, probability OF "chest pain"
        ESTIMATE path, probability, time, cost OF "chest pain" LIMIT 6
        ESTIMATE probability(time <= 3 h), time OF "chest pain" WHERE { time(Troponin) = lognormal(45 min, 15 min) } OPTIONS { precision = 0.01 }
        ESTIMATE time, reach OF "chest pain" TO Admit GIVEN REACHED
        ESTIMATE time, cost OF "chest pain" TO Admit
        EXPLAIN ESTIMATE time OF "chest pain" FROM Review WHERE { time(Review) = 20 min, troponin = 80 }
        ESTIMATE scenario, time, delta(time) OF "chest pain" COMPARE today {}, faster { time(Troponin) *= 0.5 }
        SENSITIVITY time OF "chest pain"
        SENSITIVITY cost OF "chest pain" BY 25%
        SHOW RECORDS OF "chest pain"
        ESTIMATE time, cost OF "chest pain" USING RECORDS
        CREATE RECORD Now OF "chest pain" { DONE Triage IN 9 min DONE ECG IN 12 min }
        ESTIMATE time, cost, percentile(time, 90) OF "chest pain" RESUME RECORD Now
        ESTIMATE time, cost OF "chest pain" RESUME RECORD Now AFTER 10 min
        VALIDATE "chest pain"
        FIND workflow MATCH "Triage" // "Discharge" WITHOUT "Review"
        FIND @next, probability MATCH "Review" // @next:Activity
        """);
    transcript.check();
  }

  @Test
  void bpmnExamples() throws IOException {
    Transcript transcript = new Transcript("bpmn");
    transcript.loadExample("bpmn/day-surgery.bpmn", Map.of());
    transcript.loadExample("bpmn/going-home.bpmn", Map.of());
    for (String name : new String[] {"day-surgery", "going-home"}) {
      transcript.ask(
          """
          ESTIMATE time, cost, percentile(time, 90) OF # OPTIONS { samples = 2000, method = simulation }
          ESTIMATE node, visits, probability, time, cost OF # OPTIONS { samples = 500, method = simulation, seed = 3 }
          ESTIMATE edge, visits OF # OPTIONS { samples = 500, method = simulation }
          ESTIMATE time, cost OF # OPTIONS { precision = 0.02 }
          VALIDATE #
          DESCRIBE #
          """
              .replace("#", '"' + name + '"'));
    }
    transcript.ask(
        """
        ESTIMATE time OF "day-surgery" FROM "Admit" TO "Operate" WHERE { asa = 3 }
        ESTIMATE path, probability, time OF "day-surgery" WHERE { time(Recover) = 5 h, time(Operate) = 1 h, time("Prepare patient") = 20 min }
        FIND workflow, probability MATCH "Admit" // "Operate" WITHOUT "Anaesthetic review" OPTIONS { samples = 1000 }
        FIND workflow, @g, @next MATCH @g:Split -> @next:Activity, NOT @next // "Operate"
        FIND @p.length, @p.nodes.sum(time) AS work MATCH PATH @p = "Admit" // "Operate" VIA "Prepare patient" ORDER BY work DESC
        FIND @a, @a.lane, @a.time MATCH @a:Activity
        FIND @a, probability MATCH "Blood test" // @a:Activity OPTIONS { samples = 1000 }
        CREATE RECORD Ann OF "day-surgery" { DONE Admit IN 20 min DONE "Prepare patient" IN 25 min }
        ESTIMATE time, cost OF "day-surgery" RESUME RECORD Ann OPTIONS { samples = 1000, method = simulation }
        CREATE RECORD Bob OF "going-home" { DONE "Blood test" IN 20 min }
        ESTIMATE time, cost OF "going-home" RESUME RECORD Bob AFTER 5 min OPTIONS { samples = 1000 }
        MEASURE record, time OF "going-home"
        """);
    transcript.check();
  }

  @Test
  void logExamples() throws IOException {
    Transcript transcript = new Transcript("logs");
    transcript.loadExample("logs/day-surgery.csv", Map.of("costs", "cost"));
    transcript.ask(
        """
        MEASURE cases, time, stddev(time), percentile(time, 90), cost OF "day-surgery"
        MEASURE cases, time, compact(path) OF "day-surgery"
        MEASURE node, visits, probability, time, cost OF "day-surgery"
        MEASURE edge, visits, time OF "day-surgery"
        MEASURE Specialty, cases, median(time) OF "day-surgery" GROUP BY Specialty
        MEASURE started, cases, reach, time OF "day-surgery" FROM "Blood test" TO Admission
        ESTIMATE time, cost, stddev(time), percentile(time, 90) OF "day-surgery" OPTIONS { precision = 0.01 }
        ESTIMATE time, cost, median(time) OF "day-surgery" OPTIONS { method = simulation, samples = 2000 }
        ESTIMATE edge, visits, time OF "day-surgery"
        ESTIMATE time, cost OF "day-surgery" USING RECORDS WHERE Age >= 70
        ESTIMATE time OF "day-surgery" FROM "Blood test" TO Admission
        ESTIMATE time OF "day-surgery" FROM "Blood test" TO Admission OPTIONS { history = none }
        SENSITIVITY time OF "day-surgery"
        VALIDATE "day-surgery"
        FIND @a, probability MATCH "Blood test" // @a:Activity
        """);
    transcript.loadExample(
        "logs/monday-1030.csv",
        Map.of(
            "costs",
            "cost",
            "workflow",
            "day-surgery",
            "endsWith",
            "Discharge,Admission,Cancellation"));
    transcript.ask(
        """
        ESTIMATE record, time, cost OF "day-surgery" RESUME ALL RECORDS
        ESTIMATE record, median(time), percentile(time, 90) OF "day-surgery" RESUME ALL RECORDS OPTIONS { precision = 0.01 }
        ALTER RECORD P122 OF "day-surgery" { DONE Surgery IN 65 min }
        ESTIMATE node, probability, time OF "day-surgery" RESUME RECORD P122
        ESTIMATE time, median(time) OF "day-surgery" RESUME RECORD P122 AFTER 90 min OPTIONS { precision = 0.01 }
        """);
    transcript.check();
  }

  /** The log against a drawn workflow and a diagram, neither of which allows all its cases. */
  @Test
  void conformance() throws IOException {
    Transcript transcript = new Transcript("conformance");
    transcript.begin("drawn");
    transcript.ask(
        "the plan",
        """
        CREATE WORKFLOW <urn:example:plan> NAMED plan;
        ADD Initial <:start>, Final <:end>,
          Simple "Check-in", "Assessment", "Blood test", "Surgery", "Recovery", "Discharge", "Admission",
          edge(<:start>, "Check-in"), edge("Check-in", "Assessment"), edge("Assessment", "Blood test"),
          edge("Blood test", "Assessment"), edge("Assessment", "Surgery"), edge("Surgery", "Recovery"),
          edge("Recovery", "Discharge"), edge("Recovery", "Admission"),
          edge("Discharge", <:end>), edge("Admission", <:end>) TO plan
        """);
    replay(transcript);
    transcript.begin("diagram");
    transcript.load(
        "plan.bpmn",
        """
        <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="plan">
        <startEvent id="s"/><task id="c" name="Check-in"/><exclusiveGateway id="x1"/><task id="a" name="Assessment"/>
        <exclusiveGateway id="x2"/><task id="b" name="Blood test"/><task id="o" name="Surgery"/><task id="r" name="Recovery"/>
        <boundaryEvent id="t" attachedToRef="r"><errorEventDefinition/></boundaryEvent>
        <task id="d" name="Discharge"/><task id="m" name="Admission"/><endEvent id="e"/>
        """
            + flows(
                "s c", "c x1", "x1 a", "a x2", "x2 b", "b x1", "x2 o", "o r", "r d", "t m", "d e",
                "m e")
            + "</process></definitions>");
    replay(transcript);
    transcript.check();
  }

  private static String flows(String... pairs) {
    return Stream.of(pairs)
        .map(pair -> pair.split(" ", -1))
        .map(
            ends ->
                "<sequenceFlow id='%1$s-%2$s' sourceRef='%1$s' targetRef='%2$s'/>"
                    .formatted(ends[0], ends[1]))
        .collect(Collectors.joining());
  }

  private static void replay(Transcript transcript) {
    transcript.loadExample("logs/day-surgery.csv", Map.of("costs", "cost", "workflow", "plan"));
    transcript.ask(
        """
        MEASURE cases, time, cost OF plan USING RECORDS WHERE fits()
        MEASURE cases, compact(path) OF plan USING RECORDS WHERE not fits()
        MEASURE node, visits, time, cost OF plan
        MEASURE edge, visits, time OF plan
        ESTIMATE time, cost OF plan USING RECORDS WHERE fits() LEARN PROBABILITIES OPTIONS { samples = 1000 }
        VALIDATE plan
        """);
    transcript.loadExample(
        "logs/monday-1030.csv",
        Map.of(
            "costs", "cost", "workflow", "plan", "endsWith", "Discharge,Admission,Cancellation"));
    transcript.ask(
        "ESTIMATE record, time, cost OF plan USING RECORDS WHERE fits() LEARN PROBABILITIES RESUME ALL RECORDS OPTIONS { samples = 500 }");
  }

  @Test
  void generatedWorkflows() throws IOException {
    Transcript transcript = new Transcript("workflows");
    for (int seed = 0; seed < 40; seed++) {
      transcript.begin("seed " + seed);
      Workflow workflow =
          seed % 2 == 0
              ? GeneratedWorkflow.of(
                  seed, GeneratedWorkflow.Loops.COUNTED, GeneratedWorkflow::smallNumber)
              : GeneratedWorkflow.of(
                  seed, GeneratedWorkflow.Loops.FREE, GeneratedWorkflow::anyValue);
      transcript.session().save(workflow);
      String goal = GeneratedWorkflow.someGoal(workflow, seed);
      transcript.ask(
          """
          ESTIMATE time, "cost", reach OF w# OPTIONS { method = exact, precision = 0.01 }
          ESTIMATE time, "cost", stddev(time), median(time) OF w# OPTIONS { method = simulation, samples = 300 }
          ESTIMATE compact(path), probability, time OF w# LIMIT 2 OPTIONS { maxPaths = 20 }
          """
              .replace("#", goal == null ? "" : " TO " + goal));
    }
    transcript.check();
  }
}
