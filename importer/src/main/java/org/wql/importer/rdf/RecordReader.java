package org.wql.importer.rdf;

import static org.wql.importer.rdf.Vocabulary.*;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Value;
import org.wql.engine.model.Visits;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Subject;

/** Reads the case files of one workflow. */
final class RecordReader {
  private final Graph graph;
  private final ValueReader values;
  private final Workflow workflow;
  private final UnaryOperator<String> uris;
  private final Set<String> unknownElements = new HashSet<>();

  RecordReader(Graph graph, ValueReader values, Workflow workflow, UnaryOperator<String> uris) {
    this.graph = graph;
    this.values = values;
    this.workflow = workflow;
    this.uris = uris;
  }

  /** A workflow or element is given by its URI, or by its name as a literal. */
  static Ref reference(Term term, UnaryOperator<String> uris) {
    return term instanceof Term.Literal
        ? new Ref(Ref.RefKind.NAME, term.text(), SourcePosition.NONE)
        : new Ref(Ref.RefKind.URI, uris.apply(term.text()), SourcePosition.NONE);
  }

  List<CaseRecord> read(List<String> records) {
    Map<String, CaseRecord> byName = new LinkedHashMap<>();
    for (String subject : records) {
      CaseRecord record = read(subject);
      CaseRecord earlier = byName.put(record.name(), record);
      if (earlier != null && !earlier.equals(record)) {
        throw graph.error(subject, "is a second record called \"" + record.name() + '"');
      }
    }
    return List.copyOf(byName.values());
  }

  private CaseRecord read(String record) {
    graph.takeTypes(record);
    String name =
        graph
            .name(record, WQL + "name")
            .or(() -> Optional.of(record).filter(uri -> !Term.isBlank(uri)).map(Uris::localName))
            .orElseThrow(() -> graph.missing(record, WQL + "name"));
    List<Setting> settings = new ArrayList<>();
    for (Term item : graph.items(record, WQL + "facts")) {
      String fact = graph.resource(record, WQL + "facts", item);
      settings.addAll(graph.checked(record, WQL + "facts", () -> settings(fact)));
    }
    Map<String, Object> variables = new HashMap<>();
    for (Setting setting : settings) {
      if (setting instanceof Setting.VariableSetting given
          && !variables.computeIfAbsent(given.name(), key -> given.value()).equals(given.value())) {
        throw graph.error(record, "has two different values for the variable " + given.name());
      }
    }
    return new CaseRecord(name, settings, trace(record));
  }

  private Setting.VariableSetting variable(String fact) {
    Object value = ValueReader.plain(graph.required(fact, WQL + "value"));
    return new Setting.VariableSetting(
        graph.required(fact, WQL + "name").text(),
        value instanceof Long whole ? (Object) whole.doubleValue() : value);
  }

  List<? extends Setting> settings(String fact) {
    List<String> types = graph.takeTypes(fact);
    if (types.contains(WQL + "Variable")) {
      return List.of(variable(fact));
    } else if (types.contains(WQL + "TimeFact")) {
      return amounts(fact, Measure.TIME);
    } else if (types.contains(WQL + "CostFact")) {
      return amounts(fact, new Measure(graph.name(fact, WQL + "name").orElse("cost")));
    } else if (types.contains(WQL + "Decision")) {
      return decisions(fact);
    } else if (types.contains(WQL + "ProbabilityFact")) {
      double probability =
          values
              .probability(fact, WQL + "value")
              .orElseThrow(() -> graph.missing(fact, WQL + "value"));
      return elements(fact, "element", ElementNames::transitions).stream()
          .map(transition -> new Setting.ProbabilitySetting(transition, probability))
          .toList();
    }
    throw graph.error(
        fact,
        "must be a wql:Variable, wql:TimeFact, wql:CostFact, wql:Decision or wql:ProbabilityFact");
  }

  private List<? extends Setting> amounts(String fact, Measure measure) {
    List<String> elements = elements(fact, "element", ElementNames::elements);
    Optional<Double> factor = graph.literal(fact, WQL + "factor", Literals::number, "a number");
    if (factor.isPresent()) {
      if (!Double.isFinite(factor.get()) || (measure.isTime() && factor.get() < 0)) {
        throw graph.error(fact, "has the impossible wql:factor " + factor.get());
      }
      return elements.stream()
          .map(uri -> new Setting.ScaleSetting(uri, measure, factor.get()))
          .toList();
    }
    Value value =
        values
            .value(fact, WQL + "value", measure)
            .orElseThrow(() -> graph.missing(fact, WQL + "value"));
    return elements.stream().map(uri -> new Setting.AmountSetting(uri, measure, value)).toList();
  }

  private List<Setting.DecisionSetting> decisions(String fact) {
    Visits visits =
        new Visits(
            visit(fact, "firstVisit").orElse(1), visit(fact, "lastVisit").orElse(Visits.UNBOUNDED));
    List<String> targets = elements(fact, "next", ElementNames::elements);
    return elements(fact, "after", ElementNames::elements).stream()
        .flatMap(
            source ->
                targets.stream().map(target -> new Setting.DecisionSetting(source, target, visits)))
        .toList();
  }

  private Optional<Integer> visit(String fact, String property) {
    return graph.literal(
        fact,
        WQL + property,
        text -> Literals.number(text).filter(number -> number % 1 == 0).map(Double::intValue),
        "a whole number");
  }

  /** A URI that the workflow lacks is kept: a record outlives changes to its workflow. */
  private List<String> elements(
      String fact,
      String property,
      BiFunction<ElementNames, Subject, List<? extends Element>> lookup) {
    Ref ref = reference(graph.required(fact, WQL + property), uris);
    if (ref.kind() == Ref.RefKind.NAME) {
      return lookup.apply(ElementNames.of(workflow), new Subject.Named(ref)).stream()
          .map(Element::uri)
          .toList();
    }
    if (workflow.element(ref.text()) == null && unknownElements.add(ref.text())) {
      graph.warn(ref.text(), "is named by a record, but is no element of the workflow");
    }
    return List.of(ref.text());
  }

  private Trace trace(String record) {
    boolean ordered = graph.peek(record, WQL + "steps").size() == 1;
    List<Trace.Step> steps = new ArrayList<>();
    graph.items(record, WQL + "steps").forEach(step -> steps.add(step(step.text())));
    if (!ordered) {
      steps.sort(Comparator.comparingLong(Trace.Step::start).thenComparingLong(Trace.Step::end));
    }
    long start = steps.stream().mapToLong(Trace.Step::start).min().orElse(0);
    long end = steps.stream().mapToLong(Trace.Step::end).max().orElse(0);
    return new Trace(
        steps,
        instant(record, "start").orElse(start),
        instant(record, "end").orElse(end),
        graph.flag(record, WQL + "open"),
        graph
            .literal(record, WQL + "zone", RecordReader::zone, "a time zone such as Europe/Berlin")
            .orElse(null));
  }

  static Optional<ZoneId> zone(String name) {
    try {
      return Optional.of(ZoneId.of(name.strip()));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private Trace.Step step(String step) {
    graph.takeTypes(step);
    long start = instant(step, "start").orElseThrow(() -> graph.missing(step, WQL + "start"));
    long end = instant(step, "end").orElse(start);
    if (end < start) {
      throw graph.error(step, "ends before it starts");
    }
    Map<String, Double> costs = new HashMap<>();
    values
        .costs(step)
        .forEach(
            (name, value) -> {
              if (!(value instanceof Value.Constant constant)) {
                throw graph.error(step, "was observed, so its costs must be numbers");
              }
              costs.put(name, constant.number());
            });
    long suspended =
        Math.round(
            1e6 * graph.literal(step, WQL + "suspended", Literals::seconds, "a time").orElse(0.0));
    if (suspended < 0 || suspended > end - start) {
      throw graph.error(step, "is suspended for less than no time, or for longer than it lasts");
    }
    return new Trace.Step(
        graph.required(step, WQL + "activity").text(),
        start,
        end,
        costs,
        attributes(step),
        suspended);
  }

  private Map<String, Object> attributes(String step) {
    Map<String, Object> attributes = new HashMap<>();
    for (Term item : graph.items(step, WQL + "attributes")) {
      String attribute = graph.resource(step, WQL + "attributes", item);
      graph.takeTypes(attribute);
      Setting.VariableSetting given = variable(attribute);
      if (!attributes.computeIfAbsent(given.name(), key -> given.value()).equals(given.value())) {
        throw graph.error(step, "has two different values for the attribute " + given.name());
      }
    }
    return attributes;
  }

  private Optional<Long> instant(String subject, String property) {
    return graph.literal(subject, WQL + property, Literals::instant, "an xsd:dateTime");
  }
}
