package org.wql.engine.model;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.SourcePosition;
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
    int index = indexOf(name);
    return index < 0 ? null : resources.get(index);
  }

  /** The position of a resource in the list; negative if there is none of that name. */
  public int indexOf(String resource) {
    int low = 0;
    for (int past = resources.size(); low < past; ) {
      int middle = (low + past) >>> 1;
      int sign = resources.get(middle).name().compareTo(resource);
      if (sign == 0) {
        return middle;
      } else if (sign < 0) {
        low = middle + 1;
      } else {
        past = middle;
      }
    }
    return -1;
  }

  /** Whether there is a time of the week at which all units of an alternative are on shift. */
  public boolean canServe(Need.Alternative alternative) {
    List<WeeklySchedule> enough = new ArrayList<>();
    for (Need.Claim claim : alternative.claims()) {
      Resource resource = resource(claim.resource());
      if (resource == null || resource.size() < claim.units()) {
        return false;
      }
      enough.add(
          new WeeklySchedule(
              resource.profile().steps().stream()
                  .filter(step -> step.level() >= claim.units())
                  .map(WeeklyProfile.Level::period)
                  .toList()));
    }
    return WeeklyProfile.sum(enough, each -> 1, each -> each).max() == enough.size();
  }

  /** Without what it says of elements that are gone. */
  public LoadModel restrictedTo(Predicate<String> exists) {
    Map<String, Need> kept = new HashMap<>(needs);
    kept.keySet().removeIf(exists.negate());
    return withNeeds(kept)
        .withArrivals(
            arrivals.stream()
                .map(
                    stream ->
                        stream.withSettings(
                            stream.settings().stream()
                                .flatMap(setting -> restricted(setting, exists))
                                .toList()))
                .toList());
  }

  private static Stream<Setting> restricted(Setting setting, Predicate<String> exists) {
    boolean stays = true;
    if (setting instanceof Setting.LoadSetting load) {
      List<String> states = load.states().stream().filter(exists).toList();
      return states.isEmpty()
          ? Stream.empty()
          : Stream.of(new Setting.LoadSetting(load.change(), states, SourcePosition.NONE));
    } else if (setting instanceof Setting.AmountSetting amount) {
      stays = exists.test(amount.element());
    } else if (setting instanceof Setting.ScaleSetting scale) {
      stays = exists.test(scale.element());
    } else if (setting instanceof Setting.DecisionSetting decision) {
      stays = exists.test(decision.source()) && exists.test(decision.target());
    } else if (setting instanceof Setting.ProbabilitySetting probability) {
      stays = exists.test(probability.transition());
    }
    return stays ? Stream.of(setting) : Stream.empty();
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
