package org.wql.tests.bpmn;

import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.wql.tests.language.Transcript;

/**
 * What the first release answered about generated diagrams, read as regions and run with tokens.
 */
class RecordedDiagramsTest {
  private static final String SIMULATED = "method = simulation, samples = 200";

  @Test
  void generatedDiagrams() throws IOException {
    Transcript transcript = new Transcript("diagrams");
    // The listed seeds have ties between exits at several levels.
    for (long seed :
        LongStream.concat(LongStream.range(0, 18), LongStream.of(51, 164, 252, 322, 330, 390))
            .toArray()) {
      RandomDiagram diagram = new RandomDiagram(seed);
      transcript.begin("seed " + seed);
      transcript.load("nested.bpmn", diagram.drawing().xml());
      transcript.load("crossed.bpmn", diagram.drawing().crossed().xml());
      String first = diagram.facts().replaceFirst("(?s).*?time\\(\"(\\w+)\".*", "$1");
      for (String question :
          List.of(
              "time, cost, stddev(time) OF nested # OPTIONS { method = exact }",
              "time, cost OF nested # OPTIONS { " + SIMULATED + " }",
              "time, cost, stddev(time), median(time) OF crossed # OPTIONS { " + SIMULATED + " }",
              "node, visits, time OF crossed # ORDER BY time DESC, node LIMIT 4 OPTIONS { "
                  + SIMULATED
                  + " }")) {
        transcript.ask(
            "ESTIMATE " + question.replace("# ", ""),
            "ESTIMATE " + question.replace("#", "WHERE { " + diagram.facts() + " }"));
      }
      for (String workflow : List.of("nested", "crossed")) {
        transcript.ask("CREATE RECORD r OF %s { DONE %s IN 1 }".formatted(workflow, first));
        transcript.ask(
            "ESTIMATE time, cost OF " + workflow + " RESUME RECORD r",
            "ESTIMATE time, cost OF %s RESUME RECORD r WHERE { %s } OPTIONS { %s }"
                .formatted(workflow, diagram.facts(), SIMULATED));
      }
      transcript.ask("VALIDATE nested");
      String last = diagram.facts().replaceFirst("(?s).*time\\(\"(\\w+)\".*", "$1");
      transcript.ask(
          "FIND workflow MATCH \"%s\" // \"%s\" ORDER BY workflow".formatted(first, last));
    }
    transcript.check();
  }
}
