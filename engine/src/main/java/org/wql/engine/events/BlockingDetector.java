package org.wql.engine.events;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.WeeklyProfile;
import org.wql.engine.model.WeeklySchedule;

/**
 * Finds cases that wait for good, by reducing the resource allocation graph (Holt, 1972). A case
 * with an event to come will give back what it holds, and so will one whose request then fits at
 * some time of the week. Whoever is left never starts. Each round is linear in the waiting steps.
 */
final class BlockingDetector {
  private final Map<ResourcePool, Integer> held = new HashMap<>();

  private BlockingDetector() {}

  static void check(Stream<ResourceRequest> waiting) {
    Map<QueueingCase, List<ResourceRequest>> blocked =
        waiting
            .filter(request -> !request.owner.hasEvents())
            .collect(
                Collectors.groupingBy(
                    request -> request.owner, LinkedHashMap::new, Collectors.toList()));
    BlockingDetector detector = new BlockingDetector();
    blocked.keySet().forEach(each -> detector.count(each, 1));
    while (detector.reduce(blocked)) {
      if (blocked.isEmpty()) {
        return;
      }
    }
    if (!blocked.isEmpty()) {
      throw detector.error(blocked.values().stream().flatMap(List::stream).toList());
    }
  }

  private boolean reduce(Map<QueueingCase, List<ResourceRequest>> blocked) {
    Map<WaitingLine, Boolean> fits = new HashMap<>();
    List<QueueingCase> freed =
        blocked.entrySet().stream()
            .filter(
                entry ->
                    entry.getValue().stream()
                        .anyMatch(
                            request ->
                                fits.computeIfAbsent(lineOf(request), line -> fits(line, held))))
            .map(Map.Entry::getKey)
            .toList();
    for (QueueingCase each : freed) {
      count(each, -1);
      blocked.remove(each);
    }
    return !freed.isEmpty();
  }

  private static WaitingLine lineOf(ResourceRequest request) {
    return Objects.requireNonNull(request.line);
  }

  private void count(QueueingCase holder, int sign) {
    for (TimedToken token : holder.process.descendants()) {
      ResourceSet set =
          token.request != null && token.request.isHolding() ? token.request.chosen : null;
      for (int i = 0; set != null && i < set.pools.length; i++) {
        held.merge(set.pools[i], sign * set.units[i], Integer::sum);
      }
    }
  }

  private static boolean fits(WaitingLine line, Map<ResourcePool, Integer> held) {
    for (ResourceSet set : line.alternatives) {
      List<WeeklySchedule> enough = new ArrayList<>();
      for (int i = 0; i < set.pools.length; i++) {
        int units = set.units[i] + held.getOrDefault(set.pools[i], 0);
        set.pools[i].profile.steps().stream()
            .filter(step -> step.level() >= units)
            .forEach(step -> enough.add(new WeeklySchedule(List.of(step.period()))));
      }
      if (WeeklyProfile.sum(enough, each -> 1, each -> each).max() == set.pools.length) {
        return true;
      }
    }
    return false;
  }

  private WqlException error(List<ResourceRequest> blocked) {
    Map<WaitingLine, ResourceRequest> firsts = new LinkedHashMap<>();
    blocked.forEach(request -> firsts.putIfAbsent(lineOf(request), request));
    for (ResourceRequest request : firsts.values()) {
      if (!fits(lineOf(request), Map.of())) {
        return new WqlException(
            ErrorCode.CANNOT_FINISH,
            "%s can never start: at no time of the week are enough units of %s on shift."
                .formatted(request.token.node.quoted(), names(poolsOf(request))));
      }
    }
    return new WqlException(
        ErrorCode.CANNOT_FINISH,
        "Cases block each other for good: those that hold %s wait at %s for units that are never given back. Add units, or take all that is needed at once."
            .formatted(
                names(
                    firsts.values().stream()
                        .flatMap(BlockingDetector::poolsOf)
                        .filter(pool -> held.getOrDefault(pool, 0) > 0)),
                firsts.values().stream()
                    .map(request -> request.token.node.quoted())
                    .distinct()
                    .sorted()
                    .collect(Collectors.joining(" and "))));
  }

  private static Stream<ResourcePool> poolsOf(ResourceRequest request) {
    return lineOf(request).alternatives.stream().flatMap(set -> Arrays.stream(set.pools));
  }

  private static String names(Stream<ResourcePool> pools) {
    return pools
        .map(pool -> '"' + pool.name() + '"')
        .distinct()
        .sorted()
        .collect(Collectors.joining(" and "));
  }
}
