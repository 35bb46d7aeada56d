package org.wql.engine.query.inspect;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.wql.engine.base.WqlText;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Visits;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;
import org.wql.engine.result.ValueText;

/** {@code RETRIEVE RECORD}: each fact as WQL and in parts, then the steps that the case took. */
final class Retrieval {
  private final Workflow workflow;
  private final Set<String> warnings = new LinkedHashSet<>();

  Retrieval(Workflow workflow) {
    this.workflow = workflow;
  }

  Result of(CaseRecord record) {
    List<Row> rows =
        Stream.concat(
                record.settings().stream().map(this::row),
                record.trace().steps().stream().flatMap(Retrieval::rows))
            .toList();
    return Result.of(
        Heading.plain("fact", "kind", "name", "element", "value"), rows, List.copyOf(warnings));
  }

  private Row row(Setting setting) {
    if (setting instanceof Setting.VariableSetting variable) {
      String fact = WqlText.name(variable.name()) + " = " + WqlText.scalar(variable.value());
      return Row.of(fact, "variable", variable.name(), null, variable.value());
    } else if (setting instanceof Setting.AmountSetting amount) {
      Measure measure = amount.measure();
      ValueText shown = new ValueText(measure);
      return Row.of(
          subject(measure, amount.element()) + " = " + shown.text(amount.value()),
          measure.isTime() ? "time" : "cost",
          measure.name(),
          label(amount.element()),
          shown.cell(amount.value()));
    } else if (setting instanceof Setting.ScaleSetting scale) {
      String fact =
          subject(scale.measure(), scale.element()) + " *= " + WqlText.number(scale.factor());
      return Row.of(fact, "scale", scale.measure().name(), label(scale.element()), scale.factor());
    } else if (setting instanceof Setting.DecisionSetting transition) {
      String fact =
          written(transition.source())
              + " -> "
              + written(transition.target())
              + visits(transition.visits());
      return Row.of(fact, "decision", null, label(transition.source()), label(transition.target()));
    }
    Setting.ProbabilitySetting chance = (Setting.ProbabilitySetting) setting;
    String fact =
        "probability(%s) = %s"
            .formatted(written(chance.transition()), WqlText.number(chance.probability()));
    return Row.of(fact, "probability", null, label(chance.transition()), chance.probability());
  }

  private static Stream<Row> rows(Trace.Step step) {
    double seconds = (step.end() - step.start()) / 1e6;
    String activity = WqlText.quoted(step.activity());
    String fact =
        "%s at %s for %s"
            .formatted(
                activity,
                Instant.EPOCH.plus(step.start(), ChronoUnit.MICROS),
                WqlText.duration(seconds));
    return Stream.concat(
        Stream.of(Row.of(fact, "step", "time", step.activity(), seconds)),
        new TreeMap<>(step.costs())
            .entrySet().stream().map(cost -> stepCost(step, cost.getKey(), cost.getValue())));
  }

  private static Row stepCost(Trace.Step step, String cost, double amount) {
    String fact =
        "%s with %s %s".formatted(WqlText.quoted(step.activity()), cost, WqlText.number(amount));
    return Row.of(fact, "step", cost, step.activity(), amount);
  }

  private String subject(Measure measure, String element) {
    String name = measure.name();
    boolean builtIn = name.equalsIgnoreCase("time") || name.equalsIgnoreCase("probability");
    return (builtIn && !measure.isTime() ? WqlText.quoted(name) : WqlText.name(name))
        + "("
        + written(element)
        + ")";
  }

  private static String visits(Visits visits) {
    if (visits.equals(Visits.ALL)) {
      return "";
    }
    String last = visits.last() == Visits.UNBOUNDED ? "*" : String.valueOf(visits.last());
    return " (" + (visits.first() == visits.last() ? "" : visits.first() + "-") + last + ")";
  }

  private String label(String uri) {
    Element element = workflow.element(uri);
    return element == null ? uri : Description.label(workflow, element);
  }

  /** By its name if no other state has it, else by its URI. */
  private String written(String uri) {
    Element element = workflow.element(uri);
    if (element == null) {
      warnings.add("The workflow no longer has <" + uri + ">, so facts about it have no effect.");
    } else if (element instanceof Transition transition) {
      if (workflow.outgoing(transition.source()).stream()
          .allMatch(
              other -> other.equals(transition) || !other.target().equals(transition.target()))) {
        return written(transition.source()) + " -> " + written(transition.target());
      }
    } else if (ElementNames.of(workflow)
        .findStates(Ref.name(element.label()))
        .equals(List.of(element))) {
      return WqlText.quoted(element.label());
    }
    return "<" + uri + ">";
  }
}
