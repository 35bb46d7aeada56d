package org.wql.engine.binding;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.Element;
import org.wql.engine.model.LoadChange;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Decimals;

/**
 * A workflow's resources, needs and arrivals under the settings of some sources. Within one source,
 * definitions come first, then what changes them, then the times and costs of states, and last the
 * times with one resource. So the order in which they were written does not matter.
 */
public final class LoadBinding {
  private final Workflow workflow;
  private final Map<String, Resource> resources = new TreeMap<>();
  private final Map<String, Need> needs;
  private final Map<String, ArrivalStream> streams = new TreeMap<>();
  private final List<String> warnings = new ArrayList<>();
  private ZoneId zone;

  /** For each stream that a source defined, the number of sources up to that one. */
  private final Map<String, Integer> streamRanks = new HashMap<>();

  private final Map<String, SourcePosition> needPlaces = new HashMap<>();
  private final Map<String, SourcePosition> sizePlaces = new HashMap<>();
  private int rank;

  /**
   * @param workflow whose states the settings name
   * @param layers lowest first
   */
  public LoadBinding(Workflow workflow, LoadModel stored, List<InputLayer> layers) {
    this.workflow = workflow;
    stored.resources().forEach(resource -> resources.put(resource.name(), resource));
    stored.arrivals().forEach(stream -> streams.put(stream.name(), stream));
    needs = new HashMap<>(stored.needs());
    zone = stored.zone();
    for (InputLayer layer : layers) {
      rank++;
      layer.settings().stream()
          .sorted(Comparator.comparingInt(LoadBinding::phase))
          .forEach(this::apply);
    }
    needPlaces.forEach(
        (state, place) -> {
          try {
            requireNonNull(needs.get(state)).resources().forEach(this::resource);
          } catch (WqlException e) {
            throw e.at(place);
          }
        });
  }

  public static boolean changesLoad(List<InputLayer> layers) {
    return layers.stream()
        .flatMap(layer -> layer.settings().stream())
        .anyMatch(Setting.LoadSetting.class::isInstance);
  }

  public LoadModel load() {
    return new LoadModel(
        List.copyOf(resources.values()),
        needs,
        List.copyOf(streams.values()),
        workflow.load().variables(),
        zone);
  }

  public List<String> warnings() {
    return warnings;
  }

  /** The sources of a stream's cases: its own facts lie just above the source that defined it. */
  public List<InputLayer> layersOf(ArrivalStream stream, List<InputLayer> general) {
    List<InputLayer> layers = new ArrayList<>(general);
    if (!stream.settings().isEmpty()) {
      layers.add(
          streamRanks.getOrDefault(stream.name(), 0),
          new InputLayer("stream " + WqlText.name(stream.name()), stream.settings()));
    }
    return layers;
  }

  /**
   * Refuses a state that could never start.
   *
   * @param all false to look only at the needs and resources that a setting changed
   */
  public LoadBinding requireUnits(boolean all) {
    LoadModel load = load();
    load.needs()
        .forEach(
            (state, need) -> {
              Optional<SourcePosition> place =
                  Stream.concat(
                          Stream.of(needPlaces.get(state)),
                          need.resources().stream().map(sizePlaces::get))
                      .filter(Objects::nonNull)
                      .max(
                          Comparator.comparingInt(SourcePosition::line)
                              .thenComparingInt(SourcePosition::column));
              String shortage = all || place.isPresent() ? shortage(load, need) : null;
              if (shortage != null) {
                throw new WqlException(
                    ErrorCode.VALUE,
                    place.orElse(SourcePosition.NONE),
                    described(state) + " " + shortage);
              }
            });
    return this;
  }

  /** Why no alternative can ever be served, as the end of a sentence; null if one can. */
  public static @Nullable String shortage(LoadModel load, Need need) {
    if (need.alternatives().stream().anyMatch(load::canServe)) {
      return null;
    }
    String cause =
        need.alternatives().stream()
            .flatMap(alternative -> alternative.claims().stream())
            .filter(claim -> size(load, claim) < claim.units())
            .map(
                claim -> "%s has %d".formatted(WqlText.quoted(claim.resource()), size(load, claim)))
            .distinct()
            .collect(Collectors.joining(" and "));
    return "needs %s, but %s."
        .formatted(
            need.text(),
            cause.isEmpty()
                ? "these are never on shift together"
                : "there are too few units: " + cause);
  }

  private static int size(LoadModel load, Need.Claim claim) {
    Resource resource = load.resource(claim.resource());
    return resource == null ? 0 : resource.size();
  }

  private static int phase(Setting setting) {
    if (!(setting instanceof Setting.LoadSetting load)) {
      return 2;
    }
    LoadChange change = load.change();
    if (change instanceof LoadChange.TimeWith || change instanceof LoadChange.ScaleTimeWith) {
      return 3;
    }
    return change instanceof LoadChange.Shifts
            || change instanceof LoadChange.Needs
            || change instanceof LoadChange.Arrivals
        ? 0
        : 1;
  }

  private void apply(Setting setting) {
    if (setting instanceof Setting.LoadSetting load) {
      try {
        change(load);
      } catch (WqlException e) {
        throw e.at(load.place());
      }
    } else if (setting instanceof Setting.AmountSetting amount) {
      needs.computeIfPresent(amount.element(), (state, need) -> replaced(need, amount.measure()));
    } else if (setting instanceof Setting.ScaleSetting scale) {
      needs.computeIfPresent(scale.element(), (state, need) -> scaled(need, scale));
    }
  }

  /** The need of a state whose time or cost was set anew, or deleted. */
  public static Need replaced(Need need, Measure measure) {
    if (measure.equals(Measure.PAY)) {
      return new Need(need.alternatives(), need.times(), need.payFactor(), true);
    }
    return measure.isTime() ? need.withTimes(Map.of()) : need;
  }

  private static Need scaled(Need need, Setting.ScaleSetting scale) {
    if (scale.measure().equals(Measure.PAY)) {
      double factor = Decimals.product(need.payFactor(), scale.factor());
      return new Need(need.alternatives(), need.times(), factor, need.importedPayReplaced());
    } else if (!scale.measure().isTime()) {
      return need;
    }
    Map<String, Value> times = new HashMap<>(need.times());
    times.replaceAll((resource, time) -> scaled(time, scale.factor()));
    return need.withTimes(times);
  }

  private static Value scaled(Value time, double factor) {
    return time instanceof Value.Constant constant
        ? new Value.Constant(Decimals.product(constant.number(), factor))
        : new Value.Scaled(time, factor, 0);
  }

  private void change(Setting.LoadSetting setting) {
    LoadChange change = setting.change();
    if (change instanceof LoadChange.Shifts shifts) {
      Resource old = resources.get(shifts.resource());
      put(
          old == null
              ? new Resource(shifts.resource(), shifts.shifts())
              : old.withShifts(shifts.shifts()));
      sizePlaces.put(shifts.resource(), setting.place());
      PoolNotes.staffingWarning(workflow, shifts.resource()).ifPresent(warnings::add);
    } else if (change instanceof LoadChange.Resize resize) {
      String named = resize.resource();
      (named != null
              ? Stream.of(named)
              : setting.states().stream().map(this::onlyResource).distinct())
          .forEach(name -> resize(resource(name), resize.change(), setting.place()));
    } else if (change instanceof LoadChange.Pay pay) {
      put(resource(pay.resource()).withPay(pay.perHour(), false));
    } else if (change instanceof LoadChange.Overtime overtime) {
      put(resource(overtime.resource()).withOvertime(true));
    } else if (change instanceof LoadChange.Needs needed) {
      setting.states().forEach(state -> need(state, needed.alternatives(), setting.place()));
    } else if (change instanceof LoadChange.TimeWith time) {
      time(setting.states(), time.resource(), old -> time.time());
    } else if (change instanceof LoadChange.ScaleTimeWith scale) {
      time(
          setting.states(),
          scale.resource(),
          old -> scaled(requireOwn(old, scale), scale.factor()));
    } else if (change instanceof LoadChange.Arrivals arrivals) {
      define(arrivals.stream());
    } else if (change instanceof LoadChange.ScaleArrivals scale) {
      scale(scale);
    } else {
      zone = ((LoadChange.Zone) change).zone();
    }
  }

  private void put(Resource resource) {
    resources.put(resource.name(), resource);
  }

  private Resource resource(String name) {
    Resource resource = resources.get(name);
    if (resource == null) {
      throw unknownResource(workflow, name, resources.keySet());
    }
    return resource;
  }

  public static WqlException unknownResource(
      Workflow workflow, String name, Collection<String> known) {
    return new WqlException(
        ErrorCode.UNKNOWN_NAME,
        "Workflow \"%s\" has no resource %s.%s"
            .formatted(
                workflow.label(),
                WqlText.quoted(name),
                known.isEmpty()
                    ? " Define it as in RESOURCE " + WqlText.name(name) + " = 2."
                    : Suggestions.nearest(name, known)));
  }

  private void resize(Resource resource, int change, SourcePosition place) {
    if (resource.size() + change < 0) {
      throw new WqlException(
          ErrorCode.VALUE,
          "\"%s\" has %d units, so it cannot lose %d."
              .formatted(resource.name(), resource.size(), -change));
    }
    put(resource.resized(change));
    sizePlaces.put(resource.name(), place);
    PoolNotes.staffingWarning(workflow, resource.name()).ifPresent(warnings::add);
  }

  private String onlyResource(String state) {
    Need need = needs.get(state);
    if (need == null) {
      throw new WqlException(ErrorCode.UNKNOWN_NAME, described(state) + " needs no resource.");
    } else if (need.resources().size() > 1) {
      throw new WqlException(
          ErrorCode.AMBIGUOUS_NAME,
          "%s needs %s. Name the resource that is meant.".formatted(described(state), need.text()));
    }
    return need.resources().get(0);
  }

  private void need(String state, List<Need.Alternative> alternatives, SourcePosition place) {
    Need old = needs.remove(state);
    needPlaces.remove(state);
    if (!alternatives.isEmpty()) {
      needs.put(
          state,
          old == null ? new Need(alternatives, Map.of()) : old.withAlternatives(alternatives));
      needPlaces.put(state, place);
    }
  }

  private void time(List<String> states, String resource, Function<@Nullable Value, Value> change) {
    String name = resource(resource).name();
    boolean needed = false;
    for (String state : states) {
      Need need = needs.get(state);
      if (need != null && need.resources().contains(name)) {
        Map<String, Value> times = new HashMap<>(need.times());
        times.put(name, change.apply(times.get(name)));
        needs.put(state, need.withTimes(times));
        needed = true;
      }
    }
    if (!needed) {
      throw new WqlException(
          ErrorCode.VALUE,
          "%s need %s, so it has no time with it."
              .formatted(
                  states.size() == 1
                      ? described(states.get(0)) + " does not"
                      : "No such state does",
                  WqlText.quoted(name)));
    }
  }

  private static Value requireOwn(@Nullable Value time, LoadChange.ScaleTimeWith scale) {
    if (time == null) {
      throw new WqlException(
          ErrorCode.VALUE,
          "There is no time BY %s to scale. Set one with =."
              .formatted(WqlText.name(scale.resource())));
    }
    return time;
  }

  private void define(ArrivalStream stream) {
    ArrivalStream old = streams.put(stream.name(), stream);
    streamRanks.put(stream.name(), rank);
    if (old != null
        && ((old.priority() != 0 && stream.priority() == 0)
            || (!old.settings().isEmpty() && stream.settings().isEmpty()))) {
      warnings.add(
          "The arrivals%s are defined anew, without their old priority and facts. *= changes only the rate."
              .formatted(stream.name().isEmpty() ? "" : " " + WqlText.quoted(stream.name())));
    }
  }

  private void scale(LoadChange.ScaleArrivals scale) {
    String name = scale.stream();
    if (name == null ? streams.isEmpty() : !streams.containsKey(name)) {
      throw unknownStream(workflow, name, streams.keySet());
    }
    streams.replaceAll(
        (key, stream) ->
            name == null || name.equals(key)
                ? stream.withProcess(stream.process().scaled(scale.factor()))
                : stream);
  }

  /** Without a name, the workflow has no arrivals at all. */
  public static WqlException unknownStream(
      Workflow workflow, @Nullable String name, Collection<String> known) {
    return new WqlException(
        ErrorCode.UNKNOWN_NAME,
        name == null
            ? "Workflow \"%s\" has no arrivals. Give them as in ARRIVALS = 6 PER h."
                .formatted(workflow.label())
            : "Workflow \"%s\" has no arrivals named %s.%s"
                .formatted(
                    workflow.label(),
                    WqlText.quoted(name),
                    Suggestions.nearest(
                        name, known.stream().filter(each -> !each.isEmpty()).toList())));
  }

  private String described(String state) {
    Element element = workflow.element(state);
    return element == null ? "<" + state + ">" : workflow.describe(element);
  }
}
