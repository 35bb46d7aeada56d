package org.wql.cli.figure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.cli.figure.StoredMap.Arrow;
import org.wql.cli.figure.StoredMap.Box;
import org.wql.engine.model.StateType;
import org.wql.procedures.display.Answer;

class MapDetailTest {
  /** Counts the successions of random cases, and gives each a long-tailed wait. */
  @ParameterizedTest
  @ValueSource(ints = {12, 25, 60, 200})
  void everyLevelKeepsTheLargestWaitsAndAWayThroughEachStep(int steps) {
    Random random = new Random(steps);
    Map<String, Double> visits = new TreeMap<>();
    Map<String, Arrow> arrows = new TreeMap<>();
    for (int cases = 0; cases < 400; cases++) {
      String from = "start";
      for (int left = 1 + random.nextInt(12); left >= 0; left--) {
        String to = left == 0 ? "end" : "s" + (int) (steps * Math.pow(random.nextDouble(), 3));
        Arrow arrow = new Arrow(from + ">" + to, null, from, to);
        arrows.put(arrow.uri(), arrow);
        Stream.of(arrow.uri(), to).forEach(uri -> visits.merge(uri, 1 / 400.0, Double::sum));
        from = to;
      }
    }
    visits.put("start", 1.0);
    List<Map<String, Object>> rows = new ArrayList<>();
    visits.forEach(
        (uri, count) ->
            rows.add(
                Map.of(
                    "id",
                    uri,
                    "visits",
                    count,
                    "amount",
                    arrows.containsKey(uri) ? 1 / random.nextDouble() : 0.0)));
    StoredMap map =
        new StoredMap(
            visits.keySet().stream()
                .filter(uri -> !arrows.containsKey(uri))
                .map(MapDetailTest::box)
                .toList(),
            List.copyOf(arrows.values()),
            null);
    Answer all = new Answer(List.of(), rows, Map.of());
    Shading shading = Shading.of(all, new Answer(List.of(), List.of(), Map.of()), all, map).get(0);
    List<Arrow> largest =
        map.arrows().stream()
            .sorted(Comparator.comparingDouble(arrow -> -shading.share(arrow.uri())))
            .limit(8)
            .toList();

    List<MapDetail> levels = MapDetail.levels(map, shading);

    assertThat(levels.stream().map(level -> level.arrows().size()).toList()).hasSize(5).isSorted();
    for (MapDetail level : levels) {
      List<String> shown = level.boxes().stream().map(Box::uri).toList();
      assertThat(level.arrows()).containsAll(largest);
      assertThat(reached("start", level, Arrow::source, Arrow::target))
          .containsExactlyInAnyOrderElementsOf(shown);
      assertThat(reached("end", level, Arrow::target, Arrow::source))
          .containsExactlyInAnyOrderElementsOf(shown);
    }
  }

  private static Box box(String uri) {
    StateType type =
        uri.equals("start")
            ? StateType.INITIAL
            : uri.equals("end") ? StateType.FINAL : StateType.SIMPLE;
    return new Box(uri, null, "workflow", uri, type, false, uri);
  }

  private static Set<String> reached(
      String origin, MapDetail level, Function<Arrow, String> near, Function<Arrow, String> far) {
    Set<String> reached = new HashSet<>(Set.of(origin));
    while (reached.addAll(
        level.arrows().stream()
            .filter(arrow -> reached.contains(near.apply(arrow)))
            .map(far)
            .toList())) {}
    return reached;
  }
}
