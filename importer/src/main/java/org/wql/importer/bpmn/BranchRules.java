package org.wql.importer.bpmn;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.DrawnVariable;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.numbers.Distribution;

/** Prosimos's branch rules as guards, and the case attributes that they read as drawn variables. */
final class BranchRules {
  private static final Set<String> COMPARISONS = Set.of("=", "!=", "<", "<=", ">", ">=");

  private final BpmnDocument source;
  private final Map<String, JsonNode> rules = new HashMap<>();
  private final Map<String, JsonNode> caseAttributes = new HashMap<>();

  /** The attributes that Prosimos shares between cases, or changes while a case runs. */
  private final Set<String> changing = new HashSet<>();

  /** For each case attribute that a guard reads, the numbers that it is compared with. */
  private final Map<String, SortedSet<Double>> thresholds = new HashMap<>();

  BranchRules(JsonNode json, BpmnDocument source) {
    this.source = source;
    json.path("branch_rules").forEach(rule -> rules.putIfAbsent(rule.path("id").asText(), rule));
    json.path("case_attributes")
        .forEach(each -> caseAttributes.put(each.path("name").asText(), each));
    changing.addAll(json.path("event_attributes").findValuesAsText("name"));
    changing.addAll(json.path("global_attributes").findValuesAsText("name"));
  }

  boolean has(String rule) {
    return rules.containsKey(rule);
  }

  /** A rule is a list of alternatives, each a list of comparisons that must all hold. */
  String guard(String rule, String gateway) {
    List<String> alternatives = new ArrayList<>();
    for (JsonNode alternative : Objects.requireNonNull(rules.get(rule)).path("rules")) {
      List<String> all = alternative.valueStream().map(each -> comparison(each, gateway)).toList();
      alternatives.add(all.isEmpty() ? "true" : String.join(" && ", all));
    }
    return alternatives.isEmpty() ? "false" : String.join(" || ", alternatives);
  }

  private String comparison(JsonNode rule, String gateway) {
    String name = rule.path("attribute").asText();
    if (changing.contains(name)) {
      assume(
          gateway,
          "Prosimos changes \"%s\" while it runs. That is not modelled, so the rules that read it are unknown and probabilities decide.",
          name);
    } else if (!caseAttributes.containsKey(name)) {
      assume(
          gateway, "No case has the attribute \"%s\", so the rules that read it are false.", name);
      return "false";
    }
    String comparison = rule.path("comparison").asText();
    JsonNode value = rule.path("value");
    if (comparison.equals("in")) {
      String from = compared(name, ">=", ProsimosDistributions.number(value.path(0)));
      return value.path(1).asText().equals("inf")
          ? from
          : from + " && " + compared(name, "<=", ProsimosDistributions.number(value.path(1)));
    }
    return compared(
        name,
        COMPARISONS.contains(comparison) ? comparison : "=",
        scalar(value, isNumeric(caseAttributes.getOrDefault(name, rule).path("values"))));
  }

  private void assume(String gateway, String sentence, String attribute) {
    source.assume(gateway, sentence.replace("%s", attribute), ImportAssumption.Topic.ROUTE);
  }

  private String compared(String name, String comparison, Object value) {
    SortedSet<Double> numbers = thresholds.computeIfAbsent(name, key -> new TreeSet<>());
    if (value instanceof Double number && !Double.isFinite(number)) {
      throw new WqlException(ErrorCode.VALUE, "A rule compares with " + number + ".");
    } else if (value instanceof Double number) {
      numbers.add(number);
    }
    return Conditions.variable(name) + " " + comparison + " " + WqlText.scalar(value);
  }

  /** Text that is a number counts as one, if every value of the attribute is. */
  private static Object scalar(JsonNode value, boolean numeric) {
    if (value.isBoolean()) {
      return value.booleanValue();
    }
    return numeric && isNumber(value)
        ? (Object) ProsimosDistributions.number(value)
        : value.asText();
  }

  private static boolean isNumeric(JsonNode values) {
    return values.findValues("key").stream().allMatch(BranchRules::isNumber);
  }

  private static boolean isNumber(JsonNode value) {
    return value.asText().matches("[+-]?\\d{1,300}(\\.\\d+)?([eE][+-]?\\d{1,2})?");
  }

  /** The attributes that the guards made so far read, or else all discrete ones. */
  Map<String, DrawnVariable> variables(boolean all) {
    Map<String, DrawnVariable> variables = new HashMap<>();
    caseAttributes.forEach(
        (name, attribute) -> {
          JsonNode values = attribute.path("values");
          if (!changing.contains(name)
              && (thresholds.containsKey(name) || (all && values.isArray()))) {
            variables.put(
                name,
                new DrawnVariable(
                    name, values.isArray() ? discrete(values) : ranges(name, values)));
          }
        });
    source.warn(
        "No branch rule reads these case attributes, so they were left out",
        caseAttributes.keySet().stream()
            .filter(name -> !variables.containsKey(name) && !changing.contains(name))
            .sorted()
            .toList());
    return variables;
  }

  private List<DrawnVariable.WeightedValue> discrete(JsonNode values) {
    boolean numeric = isNumeric(values);
    List<DrawnVariable.WeightedValue> chances = new ArrayList<>();
    for (JsonNode each : values) {
      JsonNode key = each.path("key");
      chances.add(
          new DrawnVariable.WeightedValue(
              scalar(key, numeric), ProsimosDistributions.number(each)));
    }
    return chances;
  }

  /**
   * Rules cannot tell apart the values between two thresholds, so one value stands for each such
   * range, with its exact probability.
   */
  private List<DrawnVariable.WeightedValue> ranges(String name, JsonNode distribution) {
    Value value = new ProsimosDistributions(distribution, BpmnDocument.WHOLE_FILE, source).value();
    if (value instanceof Value.Constant constant) {
      return List.of(new DrawnVariable.WeightedValue(constant.number(), 1));
    }
    Distribution law = Distribution.of(value, new Measure(name));
    List<DrawnVariable.WeightedValue> chances = new ArrayList<>();
    double share = 0;
    double sum = 0;
    SortedSet<Double> ends = new TreeSet<>(thresholds.getOrDefault(name, new TreeSet<>()));
    ends.add(Double.POSITIVE_INFINITY);
    for (double end : ends) {
      double weight = law.below(0, end) - share;
      if (weight > 1e-12) {
        chances.add(new DrawnVariable.WeightedValue((law.below(1, end) - sum) / weight, weight));
      }
      share = law.below(0, end);
      sum = law.below(1, end);
    }
    return chances;
  }
}
