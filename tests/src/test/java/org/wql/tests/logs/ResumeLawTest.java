package org.wql.tests.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The time so far plus the resumed estimate, averaged over all prefixes of one length, is the plain
 * estimate.
 */
class ResumeLawTest {
  private static final int STATES = 7;

  /** A way is open up to the given visit of its source. */
  private record Way(int target, int weight, int seconds, int lastVisit) {}

  /** A step, or a branch if it has no name. Several steps may have one name. */
  private record Node(String name, int seconds, List<Way> ways) {}

  private final Clinic clinic = new Clinic();
  private final List<Node> nodes = new ArrayList<>();
  private final Map<List<String>, Double> prefixes = new LinkedHashMap<>();
  private double soFar;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("workflows", 25));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void holdsOnGeneratedWorkflows(long seed) {
    Random random = new Random(seed);
    generate(random);
    store(random.nextBoolean());
    walk(0, List.of(), new int[STATES], 1 + random.nextInt(6), 1);

    Map<String, Double> chances = new HashMap<>();
    StringBuilder records = new StringBuilder();
    prefixes.forEach(
        (steps, chance) -> {
          chances.put(String.join("", steps), chance);
          records.append(
              "CREATE RECORD %s OF w { DONE %s };"
                  .formatted(String.join("", steps), String.join(" DONE ", steps)));
        });
    double total = soFar;
    Clinic.Answer all = clinic.ask(records + "ESTIMATE record, time OF w RESUME ALL RECORDS");
    for (Map.Entry<String, Double> rest : all.by("record", "time").entrySet()) {
      total += Objects.requireNonNull(chances.get(rest.getKey())) * rest.getValue();
    }
    assertThat(total).isCloseTo(60 * clinic.minutes(""), withinPercentage(1e-7));
    assertThat(all.warnings()).doesNotContain("left the model");
    all.by("record", "time").entrySet().stream()
        .limit(2)
        .forEach(
            rest ->
                assertThat(60 * clinic.minutes("RESUME RECORD " + rest.getKey()))
                    .isCloseTo(rest.getValue(), within(1e-6)));
  }

  /** Each state has a way forward. Ways back lead to steps, so that no loop is without one. */
  private void generate(Random random) {
    for (int i = 0; i < STATES; i++) {
      boolean branch = i > 0 && random.nextInt(3) == 0;
      Node node =
          new Node(
              branch ? "" : String.valueOf((char) ('A' + random.nextInt(4))),
              random.nextInt(branch ? 3 : 100),
              new ArrayList<>());
      nodes.add(node);
      node.ways().add(new Way(i + 1, 1 + random.nextInt(4), random.nextInt(5), 0));
      int other = random.nextInt(STATES + 1);
      if (other > i + 1 || (other <= i && !nodes.get(other).name().isEmpty())) {
        node.ways()
            .add(new Way(other, 1 + random.nextInt(4), random.nextInt(5), random.nextInt(3)));
      }
    }
  }

  /** A composite around the third to fifth state is entered and left at inner states. */
  private void store(boolean nested) {
    List<String> elements = new ArrayList<>(List.of("edge(\"in\", " + uri(0) + ")"));
    List<String> values = new ArrayList<>();
    for (int i = 0; i < STATES; i++) {
      Node node = nodes.get(i);
      elements.add(
          node.name().isEmpty()
              ? "Branch " + uri(i)
              : "Simple %s(%s)".formatted(uri(i), node.name()));
      values.add("time(%s) = %d".formatted(uri(i), node.seconds()));
      double weights = node.ways().stream().mapToInt(Way::weight).sum();
      for (Way way : node.ways()) {
        String guard =
            way.lastVisit() == 0 ? "" : "'occurence() <= %d', ".formatted(way.lastVisit());
        elements.add(
            "edge(%s, %s, %s%s)"
                .formatted(uri(i), uri(way.target()), guard, way.weight() / weights));
        values.add("time(%s -> %s) = %d".formatted(uri(i), uri(way.target()), way.seconds()));
      }
    }
    clinic.draw(String.join(", ", elements), "SET " + String.join(", ", values));
    if (nested) {
      clinic.ask(
          "ADD Composite \"Part\" TO w; SET Part AS PARENT FOR %s, %s, %s"
              .formatted(uri(2), uri(3), uri(4)));
    }
  }

  private static String uri(int state) {
    return state == STATES ? "out" : "<urn:test:s" + state + ">";
  }

  /** Follows every run until it has that many steps or ends. */
  private void walk(int state, List<String> before, int[] earlier, int length, double chance) {
    if (state == STATES) {
      return;
    }
    Node node = nodes.get(state);
    soFar += chance * node.seconds();
    List<String> steps =
        node.name().isEmpty()
            ? before
            : Stream.concat(before.stream(), Stream.of(node.name())).toList();
    if (steps.size() == length) {
      prefixes.merge(steps, chance, Double::sum);
      return;
    }
    int[] visits = earlier.clone();
    visits[state]++;
    List<Way> open =
        node.ways().stream()
            .filter(way -> way.lastVisit() == 0 || visits[state] <= way.lastVisit())
            .toList();
    double weights = open.stream().mapToInt(Way::weight).sum();
    for (Way way : open) {
      double taken = chance * way.weight() / weights;
      soFar += taken * way.seconds();
      walk(way.target(), steps, visits, length, taken);
    }
  }
}
