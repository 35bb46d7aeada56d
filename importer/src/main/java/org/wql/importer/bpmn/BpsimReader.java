package org.wql.importer.bpmn;

import static org.wql.engine.model.ImportAssumption.Topic.COST;
import static org.wql.engine.model.ImportAssumption.Topic.LOAD;
import static org.wql.engine.model.ImportAssumption.Topic.ROUTE;
import static org.wql.engine.model.ImportAssumption.Topic.TIME;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.DrawnVariable;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.numbers.Distribution;
import org.wql.importer.bpmn.BpsimScenario.Parameter;

/** Reads one BPSim scenario. */
final class BpsimReader {
  private static final List<String> LAG =
      List.of("TransferTime", "QueueTime", "WaitTime", "LagTime");
  private static final List<String> WORK =
      List.of("SetUpTime", "ProcessingTime", "ValidationTime", "ReworkTime", "Duration");

  private final Definitions definitions;
  private final BpmnDocument source;
  private final BpsimScenario scenario;
  private final Parameters parameters = new Parameters();
  private final BpsimResources resources;
  private final Map<String, Double> costsPerUse = new HashMap<>();
  private final Map<String, Double> chances = new LinkedHashMap<>();
  private final Set<String> flowTargets;

  /** The element that is being read, and those of its parameters that were not used yet. */
  private String id = "";

  private final Map<String, Parameter> unused = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final BpsimValues values = new BpsimValues(this::approximated);

  BpsimReader(Definitions definitions, BpsimScenario scenario) {
    this.definitions = definitions;
    this.source = definitions.source();
    this.scenario = scenario;
    this.resources = new BpsimResources(definitions, scenario, parameters);
    this.flowTargets =
        definitions.all("sequenceFlow").stream()
            .map(flow -> flow.get("targetRef"))
            .collect(Collectors.toSet());
  }

  Parameters read() {
    // Resources come first, since activities refer to them.
    scenario.elements().entrySet().stream()
        .sorted(Comparator.comparing(entry -> definitions.flowNode(entry.getKey()).isPresent()))
        .forEach(entry -> element(entry.getKey(), entry.getValue()));
    boolean inPercent = chances.values().stream().anyMatch(chance -> chance > 1);
    if (inPercent) {
      source.warn("The BPSim probabilities were read as percentages, since some lie above 1.");
    }
    chances.forEach(
        (flow, chance) ->
            naming(flow, 1, () -> parameters.probability(flow, inPercent ? chance / 100 : chance)));
    properties();
    return parameters;
  }

  private void naming(String element, int line, Runnable reader) {
    id = element;
    try {
      reader.run();
    } catch (WqlException e) {
      int at =
          scenario.elements().getOrDefault(element, Map.of()).values().stream()
              .mapToInt(Parameter::line)
              .min()
              .orElse(line);
      throw source.error(
          at,
          "The BPSim parameters for %s are wrong. %s"
              .formatted(definitions.quoted(element), e.detail()));
    }
  }

  private void element(String element, Map<String, Parameter> given) {
    unused.clear();
    unused.putAll(given);
    Optional<Tag> tag = definitions.find(element);
    if (tag.isEmpty()) {
      parameters.values.put(element, Values.NONE);
      return;
    }
    naming(element, 1, () -> element(tag.get()));
    if (!unused.isEmpty()) {
      source.assume(
          definitions.isFlowNode(tag.get()) ? element : BpmnDocument.WHOLE_FILE,
          BpmnDocument.listed(
              "These BPSim parameters of " + definitions.quoted(element) + " are not modelled",
              unused.keySet()),
          Set.of("Priority", "Interruptible", "Role").containsAll(unused.keySet()) ? LOAD : ROUTE);
    }
  }

  private void element(Tag tag) {
    if (tag.name().equals("sequenceFlow")) {
      take("Probability").ifPresent(value -> chances.put(id, value.required("value")));
      take("Condition").ifPresent(this::condition);
    } else if (tag.name().equals("startEvent") && !definitions.isFlowNode(definitions.scope(tag))) {
      arrivals(definitions.scope(tag).id());
      // jBPM writes both on every start event.
      unused.remove("Probability");
      node(tag);
    } else if (definitions.isFlowNode(tag)) {
      node(tag);
    } else if (!tag.name().equals("process")) {
      costsPerUse.put(id, take("FixedCost").map(value -> value.required("value")).orElse(0.0));
      pool(tag, 3600 * costPerSecond());
    }
  }

  private void pool(Tag owner, double payPerHour) {
    resources.add(owner, unused, payPerHour);
    unused.remove("Quantity");
    unused.remove("Availability");
  }

  private void condition(Tag value) {
    parameters.guards.put(id, Objects.requireNonNullElse(Conditions.guard(value.get("value")), ""));
  }

  /** A parameter's value for the times that no calendar covers, else its first. */
  private Optional<Tag> take(String name) {
    Parameter parameter = unused.remove(name);
    if (parameter == null) {
      return Optional.empty();
    } else if (parameter.values().size() > 1) {
      source.assume(
          definitions.flowNode(id).isPresent() ? id : BpmnDocument.WHOLE_FILE,
          "The %s of %s has several values. One of them is taken to hold always."
              .formatted(name, definitions.quoted(id)),
          ROUTE);
    }
    return parameter.values().stream()
        .min(Comparator.comparing(value -> !value.get("validFor").isEmpty()));
  }

  private List<Value> times(List<String> names) {
    List<Value> times = new ArrayList<>();
    for (String name : names) {
      Parameter parameter = unused.get(name);
      if (parameter != null) {
        take(name).ifPresent(value -> times.add(values.time(value, parameter.unit())));
      }
    }
    for (Value time : times) {
      // An impossible time is refused here, where its element and line are known.
      Values.requireTime(time);
      Distribution.of(time, Measure.TIME);
    }
    return times;
  }

  private double costPerSecond() {
    Parameter parameter = unused.get("UnitCost");
    return parameter == null
        ? 0
        : take("UnitCost").orElseThrow().required("value") / BpsimValues.seconds(parameter.unit());
  }

  private void node(Tag node) {
    List<Value> lag = times(LAG);
    List<Value> work = times(WORK);
    if (node.name().equals("boundaryEvent")) {
      take("Probability").ifPresent(value -> chances.put(id, value.required("value")));
    }
    boolean isEvent = node.name().endsWith("Event");
    if (isEvent
        && !(chances.containsKey(id)
            && NodeReader.triggers(definitions, node).stream()
                .noneMatch(each -> each.name().startsWith("timer")))) {
      work.addAll(times(List.of("InterTriggerTimer")));
    }
    Parameter quantity = unused.get("Quantity");
    // jBPM writes a quantity of 0 for a task that needs no staff.
    if (quantity != null && quantity.values().get(0).required("value") > 0) {
      pool(node, 0);
    }
    unused.keySet().removeIf(Set.of("Quantity", "Availability")::contains);
    List<Map<String, Integer>> staff =
        isEvent || node.name().endsWith("Gateway")
            ? List.of()
            : resources.alternatives(node, unused.remove("Selection"));
    double perSecond = costPerSecond();
    boolean isIdleWhileLagging =
        !staff.isEmpty() || perSecond != 0 || (!work.isEmpty() && !isConstant(lag));
    if (!lag.isEmpty() && isIdleWhileLagging && flowTargets.contains(id)) {
      parameters.delays.put(id, values.sum(lag));
    } else {
      work.addAll(lag);
    }
    Value time = values.sum(work);
    // jBPM writes a time of 0 on every sub-process, which would hide its inside.
    boolean isBlank =
        time.equals(new Value.Constant(0))
            && node.children().stream().anyMatch(definitions::isFlowNode);
    if (isBlank || work.isEmpty()) {
      staff = List.of();
    } else if (staff.isEmpty()) {
      parameters.time(id, time);
    } else {
      parameters.work(
          id, staff.stream().map(units -> new Parameters.Work(units, time)).toList(), definitions);
    }
    cost(time, perSecond, staff, isBlank);
  }

  private static boolean isConstant(List<Value> times) {
    return times.stream().allMatch(Value.Constant.class::isInstance);
  }

  private void cost(
      Value time, double perSecond, List<Map<String, Integer>> staff, boolean isBlank) {
    Value own = take("FixedCost").map(values::number).orElse(new Value.Constant(0));
    DoubleSummaryStatistics perUse =
        staff.stream()
            .mapToDouble(
                units ->
                    units.entrySet().stream()
                        .mapToDouble(
                            claim ->
                                claim.getValue() * costsPerUse.getOrDefault(claim.getKey(), 0.0))
                        .sum())
            .summaryStatistics();
    if (perUse.getMin() < perUse.getMax()) {
      assume("The fixed costs of the resources of %s differ, and count with their mean.", COST);
    }
    Distribution fixed = Distribution.of(own, new Measure(Parameters.COST));
    double offset = perUse.getAverage();
    Value cost;
    if (perSecond != 0) {
      assume(
          "The unit cost of %s was worked out at the import, and does not follow a change of its time.",
          COST);
      cost =
          time instanceof Value.Constant constant
              ? new Value.Constant(offset + fixed.mean() + perSecond * constant.number())
              : new Value.Scaled(
                  time.lowest() < 0 ? new Value.Truncated(time, 0, Double.POSITIVE_INFINITY) : time,
                  perSecond,
                  offset + fixed.mean());
    } else if (own instanceof Value.Constant constant) {
      cost = new Value.Constant(offset + constant.number());
    } else {
      cost = offset == 0 ? own : new Value.Scaled(own, 1, offset);
    }
    if (!cost.equals(new Value.Constant(0))) {
      parameters.cost(id, Parameters.COST, cost);
      if (isBlank) {
        assume("The cost of %s replaces that of its inside.", COST);
      }
    }
  }

  private void arrivals(String process) {
    take("TriggerCount").ifPresent(count -> parameters.cases += (long) count.required("value"));
    Parameter gaps = unused.remove("InterTriggerTimer");
    if (gaps == null) {
      return;
    }
    List<ArrivalStream> streams =
        parameters.arrivals.computeIfAbsent(process, key -> new ArrayList<>());
    List<Tag> dated = gaps.values().stream().filter(gap -> !gap.get("validFor").isEmpty()).toList();
    for (Tag gap : gaps.values()) {
      Optional<WeeklySchedule> during =
          gap.get("validFor").isEmpty()
              ? BpsimResources.within(dated.stream().map(resources::validity).toList(), 0)
              : Optional.of(resources.validity(gap));
      String name = streams.isEmpty() ? ArrivalStream.UNNAMED : "stream" + (streams.size() + 1);
      during.ifPresent(
          when ->
              streams.add(
                  new ArrivalStream(
                      name,
                      new ArrivalProcess.Gaps(values.time(gap, gaps.unit()), when),
                      0,
                      List.of())));
    }
  }

  /** A property that is set once, at the start, to one of some constants is drawn for each case. */
  private void properties() {
    Map<String, List<BpsimScenario.Property>> byName =
        scenario.properties().stream()
            .collect(
                Collectors.groupingBy(
                    BpsimScenario.Property::name, TreeMap::new, Collectors.toList()));
    byName.forEach(
        (name, settings) -> {
          BpsimScenario.Property last = settings.get(settings.size() - 1);
          boolean atStart =
              settings.stream()
                  .allMatch(
                      each ->
                          each.element().isEmpty()
                              || definitions
                                  .find(each.element())
                                  .filter(
                                      tag -> Set.of("startEvent", "process").contains(tag.name()))
                                  .isPresent());
          naming(
              last.element(),
              last.parameter().line(),
              () -> property(name, last.parameter().values().get(0), atStart));
        });
  }

  private void property(String name, Tag value, boolean atStart) {
    List<DrawnVariable.WeightedValue> drawn = new ArrayList<>();
    for (Map.Entry<Tag, Double> point : values.weighted(value)) {
      Tag constant = point.getKey();
      Object scalar =
          switch (constant.name()) {
            case "FloatingParameter", "NumericParameter" ->
                new Value.Constant(constant.required("value")).number();
            case "BooleanParameter" -> constant.is("value");
            case "StringParameter" -> constant.get("value");
            default -> null;
          };
      if (scalar == null || !atStart) {
        source.assume(
            BpmnDocument.WHOLE_FILE,
            "The BPSim property \"%s\" is computed, continuous or changed on the way. That is not modelled, so conditions that read it are unknown."
                .formatted(name),
            ROUTE);
        return;
      }
      drawn.add(new DrawnVariable.WeightedValue(scalar, point.getValue()));
    }
    parameters.variables.put(name, new DrawnVariable(name, drawn));
  }

  private void approximated(String how) {
    assume("For %s, " + how + ".", TIME);
  }

  private void assume(String sentence, ImportAssumption.Topic topic) {
    source.assume(id, sentence.replace("%s", definitions.quoted(id)), topic);
  }
}
