package org.wql.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jgrapht.Graph;
import org.jgrapht.alg.shortestpath.EppsteinKShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** The most probable paths, each with its probability and its states written out. */
final class BestPaths {
  private static final int PATHS = 2000;
  private static final int LAYERS = 50;
  private static final int WIDTH = 20;
  private static final String WORK = "2,000 most probable paths, 1,000 states with loops";
  private static final String PROJECT =
      """
      MATCH (:Wql:Workflow {name: $name})-[:CONTAINS]->(s)-[t:TRANSITION]->(e)
      RETURN gds.graph.project('g', s, e, {relationshipProperties: {weight: abs(log(t.probability))}})
      """;
  private static final String YEN =
      """
      MATCH (s:Wql:State {uri: $start}), (e:Wql:State {uri: $end})
      CALL gds.shortestPath.yens.stream('g',
        {sourceNode: s, targetNode: e, k: $k, relationshipWeightProperty: 'weight', concurrency: 1})
      YIELD totalCost, nodeIds
      RETURN exp(-totalCost) AS probability, nodeIds
      """;

  private record Found(double probability, String states) {
    boolean hasLoop() {
      String[] names = states.split(" ", -1);
      return Arrays.stream(names).distinct().count() < names.length;
    }
  }

  private BestPaths() {}

  static void compareWithEppstein(Consumer<Comparison> report) throws Exception {
    Sketch model = layered(LAYERS);

    Graph<String, DefaultWeightedEdge> graph =
        new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    model.nodes().forEach(node -> graph.addVertex(node.name()));
    model
        .edges()
        .forEach(
            edge ->
                graph.setEdgeWeight(
                    graph.addEdge(edge.source(), edge.target()), -Math.log(edge.probability())));
    Interleaved<List<Found>, List<Found>> both =
        Interleaved.of(
            alone(model),
            () ->
                new EppsteinKShortestPath<>(graph)
                    .getPaths(Sketch.START, Sketch.END, PATHS).stream()
                        .map(
                            path ->
                                new Found(
                                    Math.exp(-path.getWeight()),
                                    String.join(" ", path.getVertexList())))
                        .toList());
    requireSame(both.ours().answer(), both.peer().answer(), PATHS);
    report.accept(
        both.comparison(
            WORK + "; engine alone",
            "Eppstein, JGraphT",
            2,
            both.growth(() -> alone(layered(10 * LAYERS)))));
  }

  static void compareWithYen(Consumer<Comparison> report) throws Exception {
    try (Embedded database = new Embedded()) {
      Sketch model = layered(LAYERS);
      Callable<List<Found>> ours = stored(database, model);

      GlobalProcedures registry =
          ((GraphDatabaseAPI) database.graph())
              .getDependencyResolver()
              .resolveDependency(GlobalProcedures.class);
      registry.registerProcedure(
          Class.forName("org.neo4j.gds.paths.sourcetarget.ShortestPathYensStreamProc"));
      database.cypher(PROJECT, Map.of("name", model.name()));
      Map<String, Object> ends =
          Map.of("start", model.uri(Sketch.START), "end", model.uri(Sketch.END), "k", PATHS);
      Interleaved<List<Found>, List<Found>> both =
          Interleaved.of(
              ours,
              () ->
                  database.cypher(YEN, ends).stream()
                      .map(row -> new Found(Embedded.number(row, "probability"), ""))
                      .toList());

      // Yen's algorithm passes over the paths that repeat a state.
      List<Found> simple = both.ours().answer().stream().filter(path -> !path.hasLoop()).toList();
      requireSame(simple, both.peer().answer(), Math.max(PATHS / 2, simple.size()));
      report.accept(
          both.comparison(
              "The same, through Cypher",
              "Yen, Neo4j GDS",
              50,
              both.growth(() -> stored(database, layered(10 * LAYERS)))));
    }
  }

  private static void requireSame(List<Found> ours, List<Found> peers, int count) {
    for (int i = 0; i < count; i++) {
      Comparison.requireSame(
          "Path " + (i + 1), ours.get(i).probability, peers.get(i).probability, 1e-9);
    }
  }

  private static String statement(Sketch model) {
    return "ESTIMATE probability, compact(path) AS states OF " + model.name() + " LIMIT " + PATHS;
  }

  private static Callable<List<Found>> alone(Sketch model) {
    EngineAlone engine = new EngineAlone(model.workflow());
    return () ->
        engine.query(statement(model)).stream()
            .map(row -> new Found(EngineAlone.number(row, 0), String.valueOf(row.values().get(1))))
            .toList();
  }

  private static Callable<List<Found>> stored(Embedded database, Sketch model) {
    database.store(model);
    return () ->
        database.wql(statement(model)).stream()
            .map(
                row ->
                    new Found(
                        Embedded.number(row, "probability"), String.valueOf(row.get("states"))))
            .toList();
  }

  /**
   * Each state leads to the one below it, and to another in the next layer or the one before. With
   * more than two ways out of a state, JGraphT 1.5.3 passes over some of the best paths.
   */
  private static Sketch layered(int layers) {
    Sketch model = new Sketch("layers" + layers);
    Random random = new Random(1);
    IntFunction<String> name = i -> i >= layers * WIDTH ? Sketch.END : "s" + i;
    model.connect(Sketch.START, name.apply(0), 1);
    for (int i = 0; i < layers * WIDTH; i++) {
      int layer = i / WIDTH;
      int otherLayer = layer + (random.nextInt(4) == 0 ? -1 : 1);
      int other = layer == 0 ? i + 1 : otherLayer * WIDTH + random.nextInt(WIDTH);
      Map<String, Integer> weights = new TreeMap<>();
      weights.put(name.apply(i + WIDTH), 300 + random.nextInt(700));
      weights.put(name.apply(other), 100 + random.nextInt(700));
      model.step(name.apply(i), "", 60 + random.nextInt(600), 0);
      model.branch(name.apply(i), weights);
    }
    return model;
  }
}
