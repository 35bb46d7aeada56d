package org.wql.cli.figure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.cli.figure.StoredMap.Arrow;
import org.wql.cli.figure.StoredMap.Box;
import org.wql.engine.model.Measure;
import org.wql.procedures.display.Answer;

/**
 * A workflow with the figures to lay over it.
 *
 * @param captions for the labels of nameless elements
 * @param diagram the author's BPMN, which then stands in for the layouts
 * @param layouts one for each level of detail; null where it was not asked for
 */
record MapFigure(
    String measure,
    List<Box> boxes,
    List<Arrow> arrows,
    Map<String, Object> captions,
    List<Shading> shadings,
    @Nullable String diagram,
    List<@Nullable MapLayout> layouts) {
  private static final int MOST_BOXES = 300;

  static List<Figure> of(StoredMap map, FollowUp followUp, Measure measure, Set<Integer> levels) {
    String amounts = "%s AS amount, visits".formatted(FollowUp.column(measure));
    String ofStates = "uri(node) AS id, " + amounts;
    String ofTransitions = "uri(edge) AS id, " + amounts;
    // Under load there are no rows per transition. A transition needs no resource, so its time is
    // the same alone.
    boolean underLoad = followUp.isUnderLoad();
    Answer states =
        followUp.ask(
            ofStates + (underLoad && measure.isTime() ? ", waiting AS queued" : ""), Map.of());
    Answer transitions =
        underLoad ? followUp.askAlone(ofTransitions) : followUp.ask(ofTransitions, Map.of());
    List<Shading> shadings =
        Shading.of(states, transitions, underLoad ? followUp.askAlone(ofStates) : states, map);
    if (shadings.isEmpty()) {
      return List.of();
    }
    Map<String, Object> captions = states.byColumn("captions");
    List<@Nullable MapLayout> layouts =
        map.diagram() == null ? layouts(map, shadings, levels, captions) : List.of();
    return List.of(
        followUp.figure(
            Figure.Kind.MAP,
            "Where the " + measure.name() + " goes",
            Stream.of(
                    map.diagram() == null && layouts.isEmpty()
                        ? "With "
                            + map.boxes().size()
                            + " states, the workflow is too large to draw."
                        : "",
                    underLoad
                        ? "Steps include their waits for resources. Arrows show a case that runs alone."
                        : "",
                    WordedTable.margin(states, "amount")
                        .map(margin -> "A step's amount per case is good to " + margin + ".")
                        .orElse(""))
                .filter(sentence -> !sentence.isEmpty())
                .collect(Collectors.joining(" ")),
            new MapFigure(
                measure.name(),
                map.boxes(),
                map.arrows(),
                captions,
                shadings,
                map.diagram(),
                layouts)));
  }

  private static List<@Nullable MapLayout> layouts(
      StoredMap map, List<Shading> shadings, Set<Integer> levels, Map<String, Object> captions) {
    Shading first = shadings.get(0);
    List<MapDetail> details = MapDetail.levels(map, first);
    Map<String, Long> ways =
        map.arrows().stream().collect(Collectors.groupingBy(Arrow::source, Collectors.counting()));
    Predicate<Arrow> labelled =
        arrow ->
            ways.getOrDefault(arrow.source(), 0L) > 1
                || shadings.stream().anyMatch(shading -> shading.share(arrow.uri()) > 0);
    Map<MapDetail, MapLayout> made = new HashMap<>();
    List<@Nullable MapLayout> layouts = new ArrayList<>();
    for (MapDetail detail : details) {
      if (detail.boxes().size() <= MOST_BOXES) {
        boolean wanted =
            levels.stream()
                .anyMatch(level -> Math.min(level, details.size() - 1) == layouts.size());
        layouts.add(
            wanted
                ? made.computeIfAbsent(
                    detail, unused -> MapLayout.of(detail, first, labelled, captions))
                : null);
      }
    }
    return layouts;
  }
}
