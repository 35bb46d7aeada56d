package org.wql.importer.bpmn;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.DrawnVariable;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;

/** What a simulator's parameters say, by the ids of the diagram's elements. */
final class Parameters {
  static final String COST = "cost";

  final Map<String, Values> values = new LinkedHashMap<>();
  final Map<String, Need> needs = new HashMap<>();

  /** The time that passes before an activity is ready to be worked on. */
  final Map<String, Value> delays = new LinkedHashMap<>();

  /** By the id of a sequence flow, of a boundary event, or of an activity with a loop marker. */
  final Map<String, Double> probabilities = new LinkedHashMap<>();

  /** The flows' conditions, in place of the diagram's. An empty one removes the diagram's. */
  final Map<String, String> guards = new LinkedHashMap<>();

  /** The gateways that choose by Prosimos's rules. */
  final Set<String> prosimosGateways = new HashSet<>();

  /** By the id of the process, or under {@link BpmnDocument#WHOLE_FILE} for every process. */
  final Map<String, List<ArrivalStream>> arrivals = new HashMap<>();

  final Map<String, DrawnVariable> variables = new HashMap<>();
  ZoneId zone = LoadModel.UTC;

  /** How many cases the tool would run; 0 if the file does not say. */
  long cases;

  /** Whether markers and the conditions of flows out of activities have no effect in the tool. */
  boolean ignoresMarkers;

  /** Whether the file was exported from WQL, so that each probability in it was meant. */
  boolean isOwnExport;

  private final Map<String, Resource> resources = new LinkedHashMap<>();
  private final Set<String> resourceNames = new HashSet<>();

  /**
   * One way to staff a task.
   *
   * @param units by the ids of resources that were added; empty if it needs none
   */
  record Work(Map<String, Integer> units, Value time) {}

  /** Adds a pool, under a name that no other has. The first with an id stays. */
  void addResource(String id, String name, List<Resource.Shift> shifts, double payPerHour) {
    if (!resources.containsKey(id)) {
      String wanted = Labels.collapsed(name.isBlank() ? id : name);
      String free = wanted.isEmpty() ? "Resource" : wanted;
      for (int n = 2; !resourceNames.add(free); n++) {
        free = wanted + " " + n;
      }
      resources.put(id, new Resource(free, shifts, payPerHour, true, false));
    }
  }

  boolean hasResource(String id) {
    return resources.containsKey(id);
  }

  Collection<Resource> resources() {
    return resources.values();
  }

  static int units(double amount) {
    if (!(amount >= 0 && amount <= Resource.MOST_UNITS && amount % 1 == 0)) {
      throw new WqlException(
          ErrorCode.VALUE,
          "An amount must be a whole number from 0 to %d, but is %s."
              .formatted(Resource.MOST_UNITS, amount));
    }
    return (int) amount;
  }

  /**
   * Gives a task its alternatives, and as its own time theirs, weighted by their sizes. One with
   * too few units does no work.
   */
  void work(String id, List<Work> listed, Definitions definitions) {
    List<Work> staffed = listed.stream().filter(way -> teams(way) > 0).toList();
    if (staffed.isEmpty()) {
      definitions
          .source()
          .assume(
              id,
              "The resources of %s have too few units to do it, so it is taken to need none."
                  .formatted(definitions.quoted(id)),
              ImportAssumption.Topic.COST,
              ImportAssumption.Topic.LOAD);
    }
    List<Work> ways = staffed.isEmpty() ? listed : staffed;
    Map<Value, Double> weights = new LinkedHashMap<>();
    ways.forEach(way -> weights.merge(way.time(), Math.max(1.0, teams(way)), Double::sum));
    time(
        id,
        weights.size() == 1
            ? ways.get(0).time()
            : new Value.Mixture(
                weights.entrySet().stream()
                    .map(entry -> new Value.Mixture.Part(entry.getValue(), entry.getKey()))
                    .toList()));
    Map<Need.Alternative, Value> alternatives = new LinkedHashMap<>();
    for (Work way : staffed) {
      List<Need.Claim> claims = new ArrayList<>();
      way.units().forEach((pool, units) -> claims.add(new Need.Claim(pool(pool).name(), units)));
      if (!claims.isEmpty()) {
        alternatives.put(new Need.Alternative(claims), way.time());
      }
    }
    if (!alternatives.isEmpty()) {
      Map<String, Value> times = new HashMap<>();
      alternatives.forEach((way, time) -> times.put(way.claims().get(0).resource(), time));
      needs.put(
          id, new Need(List.copyOf(alternatives.keySet()), weights.size() == 1 ? Map.of() : times));
      cost(id, COST, new Value.Constant(0));
    }
  }

  /** How many times over the pools can staff this way at once. */
  private int teams(Work way) {
    return way.units().entrySet().stream()
        .mapToInt(claim -> pool(claim.getKey()).size() / claim.getValue())
        .min()
        .orElse(1);
  }

  private Resource pool(String id) {
    return Objects.requireNonNull(resources.get(id));
  }

  void time(String id, Value time) {
    values.put(id, values.getOrDefault(id, Values.NONE).with(Measure.TIME, time));
  }

  /** A cost apart from the pay of resources. */
  void cost(String id, String name, @Nullable Value cost) {
    values.put(id, values.getOrDefault(id, Values.NONE).with(new Measure(name), cost));
  }

  void probability(String id, double probability) {
    Transition.requireProbability(probability);
    probabilities.put(id, probability);
  }

  /** The ids that these parameters speak of. */
  List<String> ids() {
    return Stream.of(values, delays, probabilities, guards)
        .flatMap(byId -> byId.keySet().stream())
        .distinct()
        .toList();
  }
}
