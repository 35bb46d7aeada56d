package org.wql.benchmark;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.rdf.model.Resource;

/** The expected time of a Fibonacci diagram, in which each state leads to the next two. */
final class AllPaths {
  private static final int STATES = 25;
  private static final String WORK = "Expected time, Fibonacci diagram of 25 states";
  private static final double STEP_SECONDS = 60;

  private static final String CYPHER =
      """
      MATCH p = (:Wql:State {uri: $start})-[:TRANSITION*]->(:Final)
      RETURN sum(reduce(x = 1.0, t IN relationships(p) | x * t.probability)
               * reduce(x = 0.0, s IN nodes(p) | x + coalesce(s.time, 0))) AS time
      """;
  private static final String SPARQL =
      "SELECT (SUM(?p * ?t) AS ?time) { <urn:start> <urn:next>+ ?end . ?end <urn:probability> ?p ; <urn:time> ?t }";

  private AllPaths() {}

  static void compare(Consumer<Comparison> report) throws Exception {
    try (Embedded database = new Embedded()) {
      Sketch model = fibonacci(STATES);
      Callable<Double> ours = estimate(database, model);
      Interleaved<Double, Double> cypher =
          Interleaved.of(
              ours,
              () ->
                  Embedded.number(
                      database.cypher(CYPHER, Map.of("start", model.uri(Sketch.START))).get(0),
                      "time"));
      Interleaved<Double, Double> sparql = Interleaved.of(ours, sparql(model));
      Comparison.requireSame("Cypher", cypher.ours().answer(), cypher.peer().answer(), 1e-9);
      Comparison.requireSame("SPARQL", sparql.ours().answer(), sparql.peer().answer(), 1e-9);
      String growth = sparql.growth(() -> estimate(database, fibonacci(10 * STATES)));
      report.accept(cypher.comparison(WORK, "all paths in Cypher", 100, growth));
      report.accept(
          new Comparison(
              WORK,
              sparql.ours().firstCalledAs(cypher.ours()),
              "all paths in SPARQL, on Jena",
              sparql.peer(),
              100,
              growth));
    }
  }

  private static Callable<Double> estimate(Embedded database, Sketch model) {
    database.store(model);
    return () -> Embedded.number(database.wql("ESTIMATE time OF " + model.name()).get(0), "time");
  }

  private static Sketch fibonacci(int states) {
    Sketch model = new Sketch("fibonacci" + states);
    IntFunction<String> name = i -> i == 0 ? Sketch.START : i == states - 1 ? Sketch.END : "s" + i;
    for (int i = 0; i < states - 1; i++) {
      if (i > 0) {
        model.step(name.apply(i), "", STEP_SECONDS, 0);
      }
      boolean last = i == states - 2;
      model.connect(name.apply(i), name.apply(i + 1), last ? 1 : 0.9);
      if (!last) {
        model.connect(name.apply(i), name.apply(i + 2), 0.1);
      }
    }
    return model;
  }

  /**
   * A property path finds ends, not paths. So, as in the WQL paper, each path is stored beforehand
   * with an end of its own, which here even holds its probability and time.
   */
  private static Callable<Double> sparql(Sketch model) {
    Model rdf = ModelFactory.createDefaultModel();
    Map<String, List<Sketch.Edge>> ways =
        model.edges().stream().collect(Collectors.groupingBy(Sketch.Edge::source));
    unroll(ways, Sketch.START, rdf.createResource("urn:start"), 1, 0);
    return () -> {
      try (QueryExecution query = QueryExecution.model(rdf).query(SPARQL).build()) {
        return query.execSelect().next().getLiteral("time").getDouble();
      }
    };
  }

  private static void unroll(
      Map<String, List<Sketch.Edge>> ways,
      String state,
      Resource prefix,
      double probability,
      double time) {
    Model rdf = prefix.getModel();
    if (state.equals(Sketch.END)) {
      prefix
          .addLiteral(rdf.createProperty("urn:probability"), probability)
          .addLiteral(rdf.createProperty("urn:time"), time);
    }
    for (Sketch.Edge edge : ways.getOrDefault(state, List.of())) {
      Resource longer = rdf.createResource("urn:prefix" + rdf.size());
      prefix.addProperty(rdf.createProperty("urn:next"), longer);
      unroll(
          ways,
          edge.target(),
          longer,
          probability * edge.probability(),
          state.equals(Sketch.START) ? 0 : time + STEP_SECONDS);
    }
  }
}
