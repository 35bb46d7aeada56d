package org.wql.importer.bpmn;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.ImportAssumption;

/** One scenario of a file's BPSim data, version 1.0 or 2.0, with all that it inherits. */
final class BpsimScenario {
  static final String OPTION = "scenario";

  /** By element and then by name, such as ProcessingTime. */
  private final Map<String, Map<String, Parameter>> elements = new LinkedHashMap<>();

  private final Map<String, Tag> calendars = new HashMap<>();
  private final List<Property> properties = new ArrayList<>();

  /**
   * A parameter that has at least one value.
   *
   * @param unit the base time unit of the scenario that gave it
   */
  record Parameter(int line, List<Tag> values, String unit) {}

  /** A variable as an element sets it, or for an empty id the scenario. */
  record Property(String element, String name, Parameter parameter) {}

  private BpsimScenario(Collection<Tag> lineage) {
    String unit = "min";
    for (Tag scenario : lineage) {
      for (Tag settings : scenario.all("ScenarioParameters")) {
        unit = settings.get("baseTimeUnit").isEmpty() ? unit : settings.get("baseTimeUnit");
        addProperties("", settings, unit);
      }
      scenario.all("Calendar").forEach(calendar -> calendars.put(calendar.id(), calendar));
      for (Tag element : scenario.all("ElementParameters")) {
        add(Definitions.unprefixed(element.get("elementRef")), element, unit);
      }
    }
  }

  /** The scenario with the wanted id or name, else the first; empty if it gives no value. */
  static Optional<BpsimScenario> find(Definitions definitions, @Nullable Object wanted) {
    List<Tag> all =
        definitions.extensions("BPSimData").stream()
            .flatMap(data -> data.all("Scenario").stream())
            .toList();
    List<String> names = all.stream().map(each -> '"' + definitions.label(each) + '"').toList();
    Optional<Tag> chosen =
        all.stream()
            .filter(
                each ->
                    wanted == null
                        || List.of(each.id(), each.get("name")).contains(wanted.toString()))
            .findFirst();
    if (chosen.isEmpty() && wanted != null) {
      throw definitions
          .source()
          .error(
              "There is no BPSim scenario \"%s\". %s"
                  .formatted(
                      wanted,
                      all.isEmpty()
                          ? "The file has none."
                          : BpmnDocument.listed("The file has", names)));
    } else if (wanted == null && all.size() > 1) {
      definitions
          .source()
          .assume(
              BpmnDocument.WHOLE_FILE,
              BpmnDocument.listed(
                  "The first BPSim scenario was read. The option scenario picks one of", names),
              ImportAssumption.Topic.ROUTE);
    }
    return chosen
        .map(scenario -> new BpsimScenario(lineage(scenario, all, definitions.source())))
        .filter(scenario -> !scenario.elements.isEmpty() || !scenario.properties.isEmpty());
  }

  private static Deque<Tag> lineage(Tag scenario, List<Tag> all, BpmnDocument source) {
    Map<String, Tag> unused = new HashMap<>();
    all.forEach(each -> unused.put(each.id(), each));
    Deque<Tag> lineage = new ArrayDeque<>(List.of(scenario));
    while (!lineage.element().get("inherits").isEmpty()) {
      Tag parent = unused.remove(lineage.element().get("inherits"));
      if (parent == null) {
        throw source.error(
            lineage.element().line(),
            "This BPSim scenario inherits from itself, or from one that the file lacks.");
      }
      lineage.push(parent);
    }
    return lineage;
  }

  private void add(String id, Tag element, String unit) {
    addProperties(id, element, unit);
    for (Tag group : element.children()) {
      for (Tag tag :
          group.name().equals("PropertyParameters") ? List.<Tag>of() : group.children()) {
        parameter(tag, unit)
            .ifPresent(
                given ->
                    elements
                        .computeIfAbsent(id, key -> new TreeMap<>(String.CASE_INSENSITIVE_ORDER))
                        .put(tag.name(), given));
      }
    }
  }

  private void addProperties(String id, Tag owner, String unit) {
    for (Tag property : owner.below("Property")) {
      parameter(property, unit)
          .ifPresent(given -> properties.add(new Property(id, property.get("name"), given)));
    }
  }

  /** A parameter may only ask for results, or hold those of an earlier run. */
  private static Optional<Parameter> parameter(Tag tag, String unit) {
    List<Tag> values =
        tag.children().stream()
            .filter(value -> !value.name().equals("ResultRequest") && value.get("result").isEmpty())
            .filter(value -> !value.attributes().isEmpty() || !value.children().isEmpty())
            .toList();
    return values.isEmpty()
        ? Optional.empty()
        : Optional.of(new Parameter(tag.line(), values, unit));
  }

  Map<String, Map<String, Parameter>> elements() {
    return elements;
  }

  List<Property> properties() {
    return properties;
  }

  Optional<Tag> calendar(String id) {
    return Optional.ofNullable(calendars.get(id));
  }
}
