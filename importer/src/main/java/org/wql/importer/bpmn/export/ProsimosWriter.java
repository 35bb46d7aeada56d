package org.wql.importer.bpmn.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.ResourceValues;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.DrawnVariable;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.WeeklyProfile;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Distribution;
import org.wql.importer.Family;
import org.wql.importer.ValueNotation;
import org.wql.importer.bpmn.ProsimosExtension;

/**
 * Writes a diagram's numbers as a Prosimos file. What Prosimos has no field for goes into the
 * {@link ProsimosExtension}.
 */
final class ProsimosWriter {
  private static final String UNDER_LOAD =
      "Prosimos cannot say these, so answers under load will differ";
  private static final Set<String> KNOWN_TO_PROSIMOS =
      Set.of(
          "task",
          "startEvent",
          "endEvent",
          "intermediateCatchEvent",
          "exclusiveGateway",
          "parallelGateway",
          "inclusiveGateway",
          "eventBasedGateway");

  /** Prosimos wants a resource for every task, and arrivals. */
  private static final int STAND_IN_UNITS = 100;

  private static final double STAND_IN_GAP = 3600;
  private static final long BYTES_PER_ENTRY = 3000;

  private final Workflow diagram;
  private final LoadModel load;
  private final Losses losses;
  private final Watchdog watchdog;
  private final ProsimosEntries entries;
  private final ObjectNode file = JsonNodeFactory.instance.objectNode();
  private final ArrayNode profiles = file.putArray("resource_profiles");
  private final ArrayNode calendars = file.putArray("resource_calendars");
  private final ArrayNode tasks = file.putArray("task_resource_distribution");
  private final ArrayNode events = file.putArray("event_distribution");
  private final ArrayNode gateways = file.putArray("gateway_branching_probabilities");
  private final Map<String, ObjectNode> extended = new LinkedHashMap<>();
  private final Map<String, ArrayNode> assignedTasks = new HashMap<>();
  private final String anyone;

  ProsimosWriter(Workflow diagram, Losses losses, Watchdog watchdog) {
    this.diagram = diagram;
    this.load = diagram.load();
    this.losses = losses;
    this.watchdog = watchdog;
    this.entries = new ProsimosEntries(losses);
    this.anyone =
        Stream.iterate("Anyone", name -> name + "_")
            .filter(name -> load.resource(name) == null)
            .findFirst()
            .orElseThrow();
  }

  String write() {
    load.resources().forEach(this::resource);
    diagram.states().forEach(this::node);
    diagram.transitions().forEach(this::way);
    arrivals();
    ArrayNode attributes = file.putArray("case_attributes");
    load.variables().forEach(variable -> variable(variable, attributes.addObject()));
    ObjectNode extension = file.putObject(ProsimosExtension.KEY);
    if (!load.zone().equals(LoadModel.UTC)) {
      losses.unknownToProsimos("the time zone");
      extension.put(ProsimosExtension.TIMEZONE, load.zone().getId());
    }
    extension.putArray(ProsimosExtension.ELEMENTS).addAll(extended.values());
    return file.toPrettyString() + "\n";
  }

  private ObjectNode extension(String id, String what) {
    losses.unknownToProsimos(what);
    return extended.computeIfAbsent(id, key -> file.objectNode().put("id", id));
  }

  private void resource(Resource resource) {
    List<WeeklyProfile.Level> open =
        resource.profile().steps().stream().filter(step -> step.level() > 0).toList();
    if (open.stream().anyMatch(step -> step.level() < resource.size())) {
      losses.add(UNDER_LOAD, "the smaller shifts of " + WqlText.quoted(resource.name()));
    }
    if (resource.overtime()) {
      losses.add(UNDER_LOAD, "the overtime of " + WqlText.quoted(resource.name()));
    }
    pool(
        resource.name(),
        file.objectNode()
            .put("amount", resource.size())
            .put("cost_per_hour", resource.payPerHour()),
        open.isEmpty()
            ? resource.shifts().get(0).during()
            : new WeeklySchedule(open.stream().map(WeeklyProfile.Level::period).toList()));
  }

  private void pool(String name, ObjectNode entry, WeeklySchedule schedule) {
    profiles.addObject().put("id", name).put("name", name).putArray("resource_list").add(entry);
    assignedTasks.put(
        name,
        entry.put("id", name).put("name", name).put("calendar", name).putArray("assigned_tasks"));
    ProsimosEntries.periods(
        calendars.addObject().put("id", name).put("name", name).putArray("time_periods"), schedule);
  }

  private void node(State node) {
    watchdog.check();
    watchdog.charge(BYTES_PER_ENTRY + size(node.values().time()));
    String kind = node.bpmn().element();
    if (!KNOWN_TO_PROSIMOS.contains(kind)) {
      losses.unknownToProsimos("each " + kind);
    }
    if (node.attributes().containsKey(BpmnAttributes.LOOP)) {
      losses.unknownToProsimos("loop and multi-instance markers");
    }
    if (node.attributes().containsKey(BpmnAttributes.CALLED_ELEMENT)) {
      losses.add(
          "What these call is a workflow of its own, and must be exported on its own",
          BpmnAttributes.quoted(node));
    }
    Values rest = node.values();
    if (node.bpmn().isActivity() && diagram.children(node.uri()).isEmpty()) {
      rest = task(node);
    } else if (kind.equals("intermediateCatchEvent")) {
      entries.duration(events.addObject(), rest.time(), 0).put("event_id", node.uri());
      rest = rest.with(Measure.TIME, null);
    } else if (load.needs().containsKey(node.uri())) {
      losses.add(
          "Only a task can need a resource in Prosimos, so these lose their needs and the pay for them",
          BpmnAttributes.quoted(node));
    }
    values(node.uri(), rest);
    if (node.bpmn().isGateway()) {
      gateway(node);
    }
  }

  /** Observed values can outweigh everything else in the file. */
  private static long size(@Nullable Value time) {
    if (time instanceof Value.Mixture mixture) {
      return mixture.parts().stream().mapToLong(part -> 300 + size(part.value())).sum();
    }
    return time instanceof Value.Observed observed ? 150L * observed.values().length : 0;
  }

  private void values(String id, Values values) {
    if (values.time() != null) {
      extension(id, "times on anything but tasks and catching events")
          .put(ProsimosExtension.TIME, ValueNotation.of(values.time()));
    }
    values
        .costs()
        .forEach(
            (name, cost) -> {
              watchdog.charge(size(cost));
              extension(id, "costs besides pay")
                  .withObjectProperty(ProsimosExtension.COSTS)
                  .put(name, ValueNotation.of(cost));
            });
  }

  /** Returns the values that the task's entry does not hold. */
  private Values task(State task) {
    ArrayNode resources = tasks.addObject().put("task_id", task.uri()).putArray("resources");
    Need need = load.needs().get(task.uri());
    Values own = task.values();
    if (need == null) {
      if (!assignedTasks.containsKey(anyone)) {
        ObjectNode standIn =
            file.objectNode().put("amount", STAND_IN_UNITS).put("cost_per_hour", 0);
        ProsimosEntries.standIn(standIn, null);
        pool(anyone, standIn, WeeklySchedule.ALWAYS);
      }
      assign(task, anyone, own.time(), resources);
      return own.with(Measure.TIME, null);
    }
    boolean isSimple =
        need.alternatives().stream()
            .allMatch(way -> way.equals(Need.Alternative.of(way.claims().get(0).resource())));
    Values alone = ResourceValues.alone(diagram).state(task.uri()).values();
    if (isSimple) {
      need.alternatives()
          .forEach(
              way ->
                  assign(
                      task,
                      way.claims().get(0).resource(),
                      need.time(way) == null ? own.time() : need.time(way),
                      resources));
    } else {
      losses.add(
          UNDER_LOAD, "that " + BpmnAttributes.quoted(task) + " needs several units at once");
      need.alternatives().stream()
          .map(way -> way.claims().get(0).resource())
          .distinct()
          .forEach(name -> assign(task, name, alone.time(), resources));
    }
    if (!isSimple || need.payFactor() != 1 || need.importedPayReplaced()) {
      extension(task.uri(), "costs that stand in for pay")
          .put(ProsimosExtension.REPLACES_PAY, true);
      return alone.with(Measure.TIME, null);
    }
    boolean isFree = new Value.Constant(0).equals(own.get(Measure.PAY));
    return (isFree ? own.with(Measure.PAY, null) : own).with(Measure.TIME, null);
  }

  private void assign(State task, String resource, @Nullable Value time, ArrayNode resources) {
    entries.duration(resources.addObject(), time, 0).put("resource_id", resource);
    Objects.requireNonNull(assignedTasks.get(resource)).add(task.uri());
  }

  private static boolean hasShares(State node) {
    return BpmnAttributes.hasKind(node, "exclusiveGateway")
        || BpmnAttributes.hasKind(node, "inclusiveGateway");
  }

  /** Prosimos wants a probability on every flow, and those of an exclusive gateway to sum to 1. */
  private void gateway(State gateway) {
    if (gateway.bpmn().routesAsProsimos()) {
      extended
          .computeIfAbsent(gateway.uri(), id -> file.objectNode().put("id", id))
          .put(ProsimosExtension.ROUTING, BpmnAttributes.PROSIMOS);
    } else if (gateway.bpmn().isInclusive()) {
      losses.unknownToProsimos("the standard's rules for inclusive gateways");
    }
    List<Transition> flows = diagram.outgoing(gateway.uri());
    if (!hasShares(gateway) || flows.isEmpty()) {
      return;
    }
    List<@Nullable Double> given = new ArrayList<>();
    flows.forEach(flow -> given.add(flow.probability()));
    double[] weights = ChoiceRule.weights(given);
    double sum = Arrays.stream(weights).sum();
    ArrayNode paths =
        gateways.addObject().put("gateway_id", gateway.uri()).putArray("probabilities");
    for (int i = 0; i < weights.length; i++) {
      Double own = given.get(i);
      double share =
          sum == 0 ? 1.0 / weights.length : weights[i] / (Math.abs(sum - 1) < 1e-9 ? 1 : sum);
      double value = gateway.bpmn().isInclusive() ? Objects.requireNonNullElse(own, 0.5) : share;
      ObjectNode path = paths.addObject().put("value", value);
      if (own == null || own != value) {
        ProsimosEntries.standIn(path, own == null ? null : Family.text(own));
      }
      path.put("path_id", flows.get(i).uri());
    }
  }

  private void way(Transition way) {
    boolean isFlow = BpmnAttributes.hasKind(way, "sequenceFlow");
    Double probability = way.probability();
    if (way.guard() != null) {
      losses.unknownToProsimos("conditions");
    }
    if (probability != null
        && !hasShares(diagram.state(way.source()))
        && (isFlow || !way.bpmn().isSequenceFlow())) {
      extension(isFlow ? way.uri() : way.target(), "probabilities outside gateways")
          .put(ProsimosExtension.PROBABILITY, probability);
    }
    if (isFlow) {
      values(way.uri(), way.values());
    } else if (!way.values().equals(Values.NONE)
        || (way.guard() != null && !BpmnAttributes.hasKind(way, BpmnAttributes.LOOP))) {
      losses.add(
          "These transitions are no sequence flows, so they lose their time, costs and guard",
          diagram.describe(way));
    }
  }

  /** Several streams or rates become one Poisson stream with their mean rate. */
  private void arrivals() {
    List<ArrivalStream> streams = load.arrivals();
    Value gap = null;
    WeeklySchedule during = WeeklySchedule.ALWAYS;
    if (streams.size() == 1 && streams.get(0).process() instanceof ArrivalProcess.Gaps gaps) {
      gap = gaps.gap();
      during = gaps.during();
    } else if (!streams.isEmpty()) {
      WeeklyProfile rate =
          WeeklyProfile.sum(
              streams.stream().flatMap(ProsimosWriter::rates).toList(),
              ArrivalProcess.Rate::perHour,
              ArrivalProcess.Rate::during);
      if (rate.max() > 0) {
        during =
            new WeeklySchedule(
                rate.steps().stream()
                    .filter(step -> step.level() > 0)
                    .map(WeeklyProfile.Level::period)
                    .toList());
        gap =
            new Value.Exponential(
                3600
                    * WeeklyProfile.sum(List.of(during), each -> 1, each -> each).mean()
                    / rate.mean());
      }
      if (streams.size() > 1 || !rate.isConstant()) {
        losses.add(
            UNDER_LOAD,
            "several streams or rates of arrivals, which become one with their mean rate");
      }
    }
    streams.stream()
        .filter(stream -> !stream.settings().isEmpty())
        .forEach(
            stream ->
                losses.add(
                    UNDER_LOAD, "the facts of the arrivals " + WqlText.quoted(stream.name())));
    entries.duration(file.putObject("arrival_time_distribution"), gap, STAND_IN_GAP);
    ProsimosEntries.periods(file.putArray("arrival_time_calendar"), during);
  }

  private static Stream<ArrivalProcess.Rate> rates(ArrivalStream stream) {
    if (stream.process() instanceof ArrivalProcess.Gaps gaps) {
      double mean = Math.max(1e-3, Distribution.of(gaps.gap(), Measure.TIME).mean());
      return Stream.of(new ArrivalProcess.Rate(3600 / mean, gaps.during()));
    }
    return ((ArrivalProcess.Poisson) stream.process()).rates().stream();
  }

  private static void variable(DrawnVariable variable, ObjectNode entry) {
    ArrayNode values =
        entry.put("name", variable.name()).put("type", "discrete").putArray("values");
    double total =
        variable.chances().stream().mapToDouble(DrawnVariable.WeightedValue::weight).sum();
    variable
        .chances()
        .forEach(
            chance ->
                values
                    .addObject()
                    .putPOJO("key", chance.value())
                    .put("value", chance.weight() / total));
  }
}
