package org.wql.tests.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files and texts that the tests import. */
final class Samples {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  static final String PREFIXES =
      """
      @prefix w: <http://www6.cs.fau.de/prohta/workflow#> .
      @prefix fsm: <http://www6.cs.fau.de/prohta/fsm#> .
      @prefix fd: <http://www6.cs.fau.de/prohta/fsmdata#> .
      @prefix c: <http://www6.cs.fau.de/prohta/cost#> .
      @prefix ds: <http://www6.cs.fau.de/prohta/datastructures#> .
      @prefix h: <http://www6.cs.fau.de/prohta/histogram#> .
      @prefix wql: <urn:wql:ontology#> .
      @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
      @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
      @prefix : <http://example.org/ward#> .
      """;

  /** Triage takes 60 s, and a quarter of the cases go on to the lab for 400 s: 160 s in all. */
  static final String WARD =
      PREFIXES
          + """
          :ward a w:Workflow ; w:name "ward" ; w:init :in ; w:final :out ;
            w:hasStateMachineElement :in, :triage, :lab, :out .
          :triage a fsm:Simple ; fsm:StateName "Triage" ; fd:time 60 .
          :lab a fsm:Simple ; fsm:StateName "Lab" ; fd:time 400 ; c:cost [ c:name "cost" ; c:value 80 ] .
          [] fsm:Source :in ; fsm:Target :triage .
          :toLab fsm:Source :triage ; fsm:Target :lab ; fd:probability 0.25 ; fsm:Condition "age > 17" .
          [] fsm:Source :triage ; fsm:Target :out .
          [] fsm:Source :lab ; fsm:Target :out .
          """;

  static final String WARD_TIME = "ESTIMATE time OF ward";

  private Samples() {}

  static String example(String name) throws IOException {
    return Files.readString(ROOT.resolve("examples").resolve(name));
  }

  static String resource(String name) throws IOException {
    try (InputStream content = Samples.class.getResourceAsStream(name)) {
      return new String(content.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** A CSV log in which each case takes the steps A0, A1, …, a minute apart. */
  static String log(int cases, int steps) {
    StringBuilder log = new StringBuilder("case,activity,timestamp\n");
    for (int id = 0; id < cases; id++) {
      for (int step = 0; step < steps; step++) {
        log.append(id).append(",A").append(step).append(",2025-01-01T10:");
        log.append(step < 10 ? "0" : "").append(step).append(":00Z\n");
      }
    }
    return log.toString();
  }
}
