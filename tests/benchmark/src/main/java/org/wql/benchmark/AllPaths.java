package org.wql.benchmark;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
  private static final double STEP_SECONDS = 60;
  // A call this short takes many thousands of repeats to be compiled fully.
  private static final double OUR_BUDGET_SECONDS = 10;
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
      Timing<Double> ours = estimate(database, model);
      String growth = Comparison.growth(ours, estimate(database, fibonacci(10 * STATES)));
      Map<String, Timing<Double>> peers = new TreeMap<>();
      peers.put(
          "all paths in Cypher",
          Timing.of(
              () ->
                  Embedded.number(
                      database.cypher(CYPHER, Map.of("start", model.uri(Sketch.START))).get(0),
                      "time")));
      peers.put("all paths in SPARQL, on Jena", sparql(model));
      peers.forEach(
          (name, peer) -> {
            Comparison.requireSame(name, ours.answer(), peer.answer(), 1e-9);
            report.accept(
                new Comparison(
                    "Expected time, Fibonacci diagram of 25 states",
                    ours,
                    name,
                    peer,
                    100,
                    growth));
          });
    }
  }

  private static Timing<Double> estimate(Embedded database, Sketch model) throws Exception {
    database.store(model);
    return Timing.of(
        () -> Embedded.number(database.wql("ESTIMATE time OF " + model.name()).get(0), "time"),
        OUR_BUDGET_SECONDS);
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
  private static Timing<Double> sparql(Sketch model) throws Exception {
    Model rdf = ModelFactory.createDefaultModel();
    Map<String, List<Sketch.Edge>> ways =
        model.edges().stream().collect(Collectors.groupingBy(Sketch.Edge::source));
    unroll(ways, Sketch.START, rdf.createResource("urn:start"), 1, 0);
    return Timing.of(
        () -> {
          try (QueryExecution query = QueryExecution.model(rdf).query(SPARQL).build()) {
            return query.execSelect().next().getLiteral("time").getDouble();
          }
        });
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
