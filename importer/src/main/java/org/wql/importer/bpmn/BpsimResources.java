package org.wql.importer.bpmn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.Resource;
import org.wql.engine.model.WeeklyProfile;
import org.wql.engine.model.WeeklySchedule;

/** The pools of a BPSim scenario, and which of them each activity needs. */
final class BpsimResources {
  private static final Pattern SELECTED =
      Pattern.compile(
          "getResource\\(\\s*+['\"]?([^'\",()]++)['\"]?\\s*+(?:,\\s*+([1-9]\\d{0,5})\\s*+)?\\)");

  private final Definitions definitions;
  private final BpsimScenario scenario;
  private final Parameters parameters;
  private final Map<String, String> idsByName = new HashMap<>();
  private final Map<String, String> lanes = new HashMap<>();

  BpsimResources(Definitions definitions, BpsimScenario scenario, Parameters parameters) {
    this.definitions = definitions;
    this.scenario = scenario;
    this.parameters = parameters;
  }

  /** Adds the pool of a resource or lane, or the staff that jBPM writes on the task itself. */
  void add(Tag owner, Map<String, BpsimScenario.Parameter> given, double payPerHour) {
    BpsimScenario.Parameter quantity = given.get("Quantity");
    List<Tag> sizes = quantity == null ? List.of() : quantity.values();
    WeeklySchedule available = availability(given.get("Availability"));
    List<Resource.Shift> shifts = new ArrayList<>();
    for (Tag size : sizes) {
      if (!size.get("validFor").isEmpty()) {
        shifts.add(new Resource.Shift(Parameters.units(size.required("value")), validity(size)));
      }
    }
    // A quantity without a calendar holds whenever no other does.
    int otherwise =
        sizes.stream()
            .filter(size -> size.get("validFor").isEmpty())
            .map(size -> Parameters.units(size.required("value")))
            .findFirst()
            .orElse(sizes.isEmpty() ? 1 : 0);
    List<Resource.Shift> open = new ArrayList<>();
    for (Resource.Shift shift : shifts) {
      within(List.of(shift.during(), available), 2)
          .ifPresent(when -> open.add(new Resource.Shift(shift.units(), when)));
    }
    within(shifts.stream().map(Resource.Shift::during).toList(), 0)
        .flatMap(rest -> within(List.of(rest, available), 2))
        .filter(when -> otherwise > 0)
        .ifPresent(when -> open.add(new Resource.Shift(otherwise, when)));
    parameters.addResource(
        owner.id(),
        definitions.label(owner),
        open.isEmpty() ? List.of(new Resource.Shift(0, available)) : open,
        payPerHour);
    idsByName.putIfAbsent(definitions.label(owner), owner.id());
    owner.all("flowNodeRef").forEach(node -> lanes.put(node.text(), owner.id()));
  }

  /** The times at which exactly so many of the schedules are open. */
  static Optional<WeeklySchedule> within(List<WeeklySchedule> schedules, int count) {
    List<WeeklySchedule.Period> periods =
        WeeklyProfile.sum(schedules, each -> 1, each -> each).steps().stream()
            .filter(step -> step.level() == count)
            .map(WeeklyProfile.Level::period)
            .toList();
    return periods.isEmpty() ? Optional.empty() : Optional.of(new WeeklySchedule(periods));
  }

  private WeeklySchedule availability(BpsimScenario.@Nullable Parameter availability) {
    List<Tag> values = availability == null ? List.of() : availability.values();
    if (values.stream().anyMatch(value -> !value.name().equals("BooleanParameter"))) {
      assume("An availability in hours a day is not modelled: such a resource is always there.");
      return WeeklySchedule.ALWAYS;
    }
    List<Tag> dated = values.stream().filter(value -> !value.get("validFor").isEmpty()).toList();
    List<WeeklySchedule.Period> present =
        dated.stream()
            .filter(value -> value.is("value"))
            .flatMap(value -> validity(value).periods().stream())
            .toList();
    Optional<WeeklySchedule> notAbsent =
        within(dated.stream().filter(value -> !value.is("value")).map(this::validity).toList(), 0);
    WeeklySchedule usual = present.isEmpty() ? WeeklySchedule.ALWAYS : new WeeklySchedule(present);
    return notAbsent
        .flatMap(rest -> within(List.of(usual, rest), 2))
        .orElseThrow(() -> new WqlException(ErrorCode.VALUE, "It is never available."));
  }

  /** When a value holds. */
  WeeklySchedule validity(Tag value) {
    String id = value.get("validFor");
    Optional<WeeklySchedule> schedule =
        scenario.calendar(id).flatMap(calendar -> RecurringEvents.schedule(calendar.text()));
    if (!id.isEmpty() && schedule.isEmpty()) {
      assume(
          "The BPSim calendar \"%s\" is missing or does not repeat weekly, so it is taken to hold always."
              .formatted(id));
    }
    return schedule.orElse(WeeklySchedule.ALWAYS);
  }

  /** An activity's alternatives: by its selection, its own staff, its performers or its lane. */
  List<Map<String, Integer>> alternatives(
      Tag activity, BpsimScenario.@Nullable Parameter selection) {
    if (selection != null) {
      return selected(activity, selection.values().get(0).get("value"));
    }
    Map<String, Integer> all = new LinkedHashMap<>();
    Surroundings.PERFORMERS.stream()
        .flatMap(kind -> activity.all(kind).stream())
        .flatMap(role -> Stream.of(role.id(), Definitions.unprefixed(role.textOf("resourceRef"))))
        .filter(parameters::hasResource)
        .forEach(id -> all.put(id, 1));
    if (all.isEmpty()) {
      Stream.of(activity.id(), lanes.getOrDefault(activity.id(), ""))
          .filter(parameters::hasResource)
          .findFirst()
          .ifPresent(id -> all.put(id, 1));
    }
    return all.isEmpty() ? List.of() : List.of(all);
  }

  private List<Map<String, Integer>> selected(Tag activity, String expression) {
    Map<String, Integer> units = new LinkedHashMap<>();
    for (MatchResult call : SELECTED.matcher(expression).results().toList()) {
      String name = call.group(1).strip();
      units.put(
          parameters.hasResource(name) ? name : idsByName.getOrDefault(name, name),
          call.group(2) == null ? 1 : Integer.parseInt(call.group(2)));
    }
    String rest =
        SELECTED.matcher(expression).replaceAll("").replaceAll("bpsim:|[\\s(),\\[\\]]", "");
    boolean all = rest.replace("and", "").isEmpty();
    boolean any = rest.replaceAll("orResource|or|\\|", "").isEmpty();
    if (units.isEmpty()
        || !(all || any)
        || !units.keySet().stream().allMatch(parameters::hasResource)) {
      definitions
          .source()
          .assume(
              activity.id(),
              "The selection \"%s\" was not understood, so %s needs no resource."
                  .formatted(expression, definitions.quoted(activity.id())),
              ImportAssumption.Topic.COST,
              ImportAssumption.Topic.LOAD);
      return List.of();
    }
    return all
        ? List.of(units)
        : units.entrySet().stream().map(each -> Map.of(each.getKey(), each.getValue())).toList();
  }

  private void assume(String text) {
    definitions.source().assume(BpmnDocument.WHOLE_FILE, text, ImportAssumption.Topic.LOAD);
  }
}
