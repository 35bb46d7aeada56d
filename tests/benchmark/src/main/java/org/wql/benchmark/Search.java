package org.wql.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.wql.engine.model.StateType;

/** Which workflows can ship what they made, and have no way from there to an invoice. */
final class Search {
  private static final int WORKFLOWS = 10_000;
  private static final int STEPS = 28;
  private static final int VOCABULARY = 100;
  private static final int BATCH = 500;

  private static final String FIND =
      "FIND workflow MATCH \"Manufacture\" // \"Ship\", NOT \"Ship\" // \"Invoice\"";
  private static final String CYPHER =
      """
      MATCH (:Wql:State {name: 'Manufacture'})-[:TRANSITION*]->(ship {name: 'Ship'})
      WITH DISTINCT ship
      CALL (ship) {
        MATCH (ship)-[:TRANSITION*]->(later)
        WITH DISTINCT later WHERE later.name = 'Invoice'
        RETURN count(*) AS invoices
      }
      MATCH (w:Workflow)-[:CONTAINS]->(ship) WHERE invoices = 0
      RETURN w.name AS workflow
      """;

  private Search() {}

  static void compare(Consumer<Comparison> report) throws Exception {
    try (Embedded database = new Embedded()) {
      database.cypher("CREATE INDEX IF NOT EXISTS FOR (s:State) ON (s.name)", Map.of());
      store(database, 0, WORKFLOWS / 10);
      Timing<List<Map<String, Object>>> tenth =
          Boolean.getBoolean(Comparison.REPEAT) ? null : Timing.of(() -> database.wql(FIND));
      store(database, WORKFLOWS / 10, WORKFLOWS);
      database.cypher("CALL db.prepareForReplanning()", Map.of());
      Interleaved<List<Map<String, Object>>, List<Map<String, Object>>> both =
          Interleaved.of(() -> database.wql(FIND), () -> database.cypher(CYPHER, Map.of()));
      Timing<List<Map<String, Object>>> ours = both.ours();
      Timing<List<Map<String, Object>>> peer = both.peer();
      if (ours.answer().isEmpty() || !names(ours.answer()).equals(names(peer.answer()))) {
        throw new IllegalStateException(
            "WQL finds " + names(ours.answer()) + ", Cypher " + names(peer.answer()));
      }
      report.accept(
          new Comparison(
              "FIND with a way and a negation, 10,000 workflows of 30 states",
              ours,
              "the same in Cypher, with an index",
              peer,
              20,
              tenth == null ? "" : Comparison.growth(tenth, ours) + ", from a tenth"));
    }
  }

  private static List<String> names(List<Map<String, Object>> rows) {
    return rows.stream().map(row -> String.valueOf(row.get("workflow"))).sorted().toList();
  }

  private static void store(Embedded database, int from, int to) {
    for (int first = from; first < to; first += BATCH) {
      database.store(IntStream.range(first, first + BATCH).mapToObj(Search::process).toList());
    }
  }

  /** A chain of steps from a vocabulary, in which some may be skipped and some repeated. */
  private static Sketch process(int number) {
    Random random = new Random(new SplittableRandom(number).nextLong());
    List<String> words = new ArrayList<>(List.of("Manufacture", "Ship", "Invoice"));
    IntStream.range(words.size(), VOCABULARY).forEach(i -> words.add("Step " + i));
    Collections.shuffle(words, random);
    IntFunction<String> name = i -> i >= STEPS ? Sketch.END : words.get(i);
    Sketch model = new Sketch("process" + number);
    model.connect(Sketch.START, name.apply(0), 1);
    for (int i = 0; i < STEPS; i++) {
      Map<String, Integer> weights = new TreeMap<>(Map.of(name.apply(i + 1), 3));
      int kind = random.nextInt(10);
      if (kind < 2) {
        weights.put(name.apply(i + 2 + random.nextInt(3)), 1);
      } else if (kind == 2 && i > 3) {
        weights.put(name.apply(i - 1 - random.nextInt(3)), 1);
      }
      model.add(name.apply(i), StateType.SIMPLE, "");
      model.branch(name.apply(i), weights);
    }
    return model;
  }
}
