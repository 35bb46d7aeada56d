package org.wql.engine.model;

import java.time.ZoneId;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/**
 * What a workflow's cases compete for, and when they come.
 *
 * @param resources ordered by name
 * @param needs by the URI of a state of the stored workflow
 * @param arrivals ordered by name
 * @param variables ordered by name, and drawn independently of each other for the cases of all
 *     streams
 * @param zone whose clock all schedules follow
 */
public record LoadModel(
    List<Resource> resources,
    Map<String, Need> needs,
    List<ArrivalStream> arrivals,
    List<DrawnVariable> variables,
    ZoneId zone) {
  public static final ZoneId UTC = ZoneId.of("UTC");
  public static final LoadModel NONE =
      new LoadModel(List.of(), Map.of(), List.of(), List.of(), UTC);

  public LoadModel {
    resources = byName(resources, Resource::name, "resources");
    needs = Collections.unmodifiableMap(new TreeMap<>(needs));
    arrivals = byName(arrivals, ArrivalStream::name, "streams of arrivals");
    variables = byName(variables, DrawnVariable::name, "drawn variables");
  }

  private static <T> List<T> byName(List<T> items, Function<T, String> name, String kind) {
    Map<String, T> sorted = new TreeMap<>();
    for (T item : items) {
      if (sorted.put(name.apply(item), item) != null) {
        throw new WqlException(
            ErrorCode.DUPLICATE_NAME,
            "Two %s have the name \"%s\".".formatted(kind, name.apply(item)));
      }
    }
    return List.copyOf(sorted.values());
  }

  public boolean isEmpty() {
    return equals(NONE);
  }

  public @Nullable Resource resource(String name) {
    return resources.stream().filter(each -> each.name().equals(name)).findFirst().orElse(null);
  }

  public LoadModel withResources(Collection<Resource> newResources) {
    return new LoadModel(List.copyOf(newResources), needs, arrivals, variables, zone);
  }

  public LoadModel withNeeds(Map<String, Need> newNeeds) {
    return new LoadModel(resources, newNeeds, arrivals, variables, zone);
  }

  public LoadModel withArrivals(Collection<ArrivalStream> newArrivals) {
    return new LoadModel(resources, needs, List.copyOf(newArrivals), variables, zone);
  }

  public LoadModel withVariables(Collection<DrawnVariable> newVariables) {
    return new LoadModel(resources, needs, arrivals, List.copyOf(newVariables), zone);
  }

  public LoadModel withZone(ZoneId newZone) {
    return new LoadModel(resources, needs, arrivals, variables, newZone);
  }
}
