package org.wql.importer.rdf;

import static org.wql.importer.rdf.Vocabulary.WQL;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.DrawnVariable;
import org.wql.engine.model.LoadChange;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Value;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.model.Workflow;

/**
 * Reads a workflow's resources, needs and arrivals. A sole shift, rate or claim may be written on
 * its owner, and a claim of one unit as just its resource.
 */
final class LoadModelReader {
  private final Graph graph;
  private final ValueReader values;
  private final Workflow workflow;
  private final UnaryOperator<String> uris;
  private final Set<String> resourceNames = new TreeSet<>();

  LoadModelReader(Graph graph, ValueReader values, Workflow workflow, UnaryOperator<String> uris) {
    this.graph = graph;
    this.values = values;
    this.workflow = workflow;
    this.uris = uris;
  }

  /** The workflow and its states are given as the triples name them. */
  LoadModel read(String subject, Collection<String> states) {
    List<Resource> resources = each(subject, "hasResource", this::resource);
    resources.forEach(resource -> resourceNames.add(resource.name()));
    Map<String, Need> needs = new HashMap<>();
    for (String state : states) {
      List<Need.Alternative> alternatives = alternatives(state);
      if (!alternatives.isEmpty()) {
        needs.put(
            uris.apply(state),
            graph.checked(state, WQL + "needs", () -> need(state, alternatives)));
      }
    }
    List<ArrivalStream> streams = each(subject, "arrivals", this::stream);
    List<DrawnVariable> variables = each(subject, "draws", this::variable);
    ZoneId zone =
        graph
            .literal(subject, WQL + "zone", RecordReader::zone, "a time zone such as Europe/Berlin")
            .orElse(LoadModel.UTC);
    return graph.checked(
        subject,
        WQL + "hasResource",
        () -> new LoadModel(resources, needs, streams, variables, zone));
  }

  private <T> List<T> each(String subject, String property, Function<String, T> reader) {
    List<T> all = new ArrayList<>();
    for (Term item : graph.items(subject, WQL + property)) {
      String node = graph.resource(subject, WQL + property, item);
      all.add(graph.checked(subject, WQL + property, () -> reader.apply(node)));
      graph.takeTypes(node);
    }
    return all;
  }

  private <T> List<T> eachOrItself(String subject, String property, Function<String, T> reader) {
    return graph.has(subject, WQL + property)
        ? each(subject, property, reader)
        : List.of(reader.apply(subject));
  }

  private Resource resource(String node) {
    return new Resource(
        name(node),
        eachOrItself(
            node,
            "shifts",
            shift ->
                new Resource.Shift(
                    whole(shift, "units").orElseThrow(() -> graph.missing(shift, WQL + "units")),
                    during(shift))),
        number(node, "payPerHour").orElse(0.0),
        graph.flag(node, WQL + "payImported"),
        graph.flag(node, WQL + "overtime"));
  }

  private String name(String node) {
    return graph
        .name(node, WQL + "name")
        .or(() -> Optional.of(node).filter(uri -> !Term.isBlank(uri)).map(Uris::localName))
        .orElseThrow(() -> graph.missing(node, WQL + "name"));
  }

  private Need need(String state, List<Need.Alternative> alternatives) {
    Map<String, Value> times = new HashMap<>();
    for (Map.Entry<String, Value> time :
        each(state, "timeWith", node -> Map.entry(resourceOf(node), time(node, "value")))) {
      if (!time.getValue().equals(times.computeIfAbsent(time.getKey(), key -> time.getValue()))) {
        throw graph.error(state, "has two different times with \"" + time.getKey() + '"');
      }
    }
    Need need =
        new Need(
            alternatives,
            times,
            number(state, "payFactor").orElse(1.0),
            graph.flag(state, WQL + "importedPayReplaced"));
    if (!need.resources().containsAll(times.keySet())) {
      throw graph.error(state, "has a wql:timeWith a resource that it does not need");
    }
    return need;
  }

  private List<Need.Alternative> alternatives(String subject) {
    if (graph.peek(subject, WQL + "needs").size() > 1) {
      throw graph.error(
          subject,
          "has several wql:needs. Write alternatives as a list, and what is needed at once with wql:all");
    }
    List<Need.Alternative> alternatives = new ArrayList<>();
    for (Term item : graph.items(subject, WQL + "needs")) {
      List<Term> claims =
          item instanceof Term.Resource && graph.has(item.text(), WQL + "all")
              ? graph.items(item.text(), WQL + "all")
              : List.of(item);
      alternatives.add(
          graph.checked(
              subject,
              WQL + "needs",
              () ->
                  new Need.Alternative(
                      claims.stream().map(claim -> claim(subject, claim)).toList())));
    }
    return alternatives;
  }

  private Need.Claim claim(String subject, Term claim) {
    return claim instanceof Term.Resource && graph.has(claim.text(), WQL + "resource")
        ? new Need.Claim(resourceOf(claim.text()), whole(claim.text(), "units").orElse(1))
        : new Need.Claim(known(subject, claim), 1);
  }

  private String resourceOf(String node) {
    return known(node, graph.required(node, WQL + "resource"));
  }

  private String known(String subject, Term resource) {
    String name = resource instanceof Term.Literal ? resource.text() : name(resource.text());
    if (!resourceNames.contains(name)) {
      throw graph.error(
          subject,
          "names the resource \"%s\", which is no wql:hasResource of its workflow".formatted(name));
    }
    return name;
  }

  private ArrivalStream stream(String node) {
    ArrivalProcess process =
        graph.has(node, WQL + "every")
            ? new ArrivalProcess.Gaps(time(node, "every"), during(node))
            : new ArrivalProcess.Poisson(
                eachOrItself(
                    node,
                    "rates",
                    rate -> new ArrivalProcess.Rate(required(rate, "perHour"), during(rate))));
    return new ArrivalStream(
        graph.name(node, WQL + "name").orElse(ArrivalStream.UNNAMED),
        process,
        whole(node, "priority").orElse(0),
        each(node, "facts", this::settings).stream().<Setting>flatMap(List::stream).toList());
  }

  private List<? extends Setting> settings(String fact) {
    LoadChange change;
    if (graph.isA(fact, WQL + "NeedFact")) {
      change = new LoadChange.Needs(alternatives(fact));
    } else if (graph.isA(fact, WQL + "TimeFact") && graph.has(fact, WQL + "resource")) {
      Optional<Double> factor = number(fact, "factor");
      if (factor.isPresent() && !(factor.get() >= 0 && Double.isFinite(factor.get()))) {
        throw graph.error(fact, "has the impossible wql:factor " + factor.get());
      }
      change =
          factor.isPresent()
              ? new LoadChange.ScaleTimeWith(resourceOf(fact), factor.get())
              : new LoadChange.TimeWith(resourceOf(fact), time(fact, "value"));
    } else {
      return new RecordReader(graph, values, workflow, uris).settings(fact);
    }
    List<String> states =
        graph.items(fact, WQL + "element").stream()
            .flatMap(
                term ->
                    ElementNames.of(workflow).states(RecordReader.reference(term, uris)).stream())
            .map(State::uri)
            .toList();
    if (states.isEmpty()) {
      throw graph.missing(fact, WQL + "element");
    }
    return List.of(new Setting.LoadSetting(change, states, SourcePosition.NONE));
  }

  private DrawnVariable variable(String node) {
    return new DrawnVariable(
        name(node),
        each(
            node,
            "parts",
            part -> {
              Object value = ValueReader.plain(graph.required(part, WQL + "value"));
              return new DrawnVariable.WeightedValue(
                  value instanceof Long whole ? (Object) whole.doubleValue() : value,
                  required(part, "weight"));
            }));
  }

  private Value time(String node, String property) {
    return values
        .value(node, WQL + property, Measure.TIME)
        .orElseThrow(() -> graph.missing(node, WQL + property));
  }

  private WeeklySchedule during(String node) {
    return graph
        .single(node, WQL + "during", text -> WeeklySchedule.parse(text.text()))
        .orElse(WeeklySchedule.ALWAYS);
  }

  private double required(String node, String property) {
    return number(node, property).orElseThrow(() -> graph.missing(node, WQL + property));
  }

  private Optional<Double> number(String node, String property) {
    return graph.literal(node, WQL + property, Literals::number, "a number");
  }

  private Optional<Integer> whole(String node, String property) {
    return graph.literal(
        node,
        WQL + property,
        text -> Literals.number(text).filter(number -> number % 1 == 0).map(Double::intValue),
        "a whole number");
  }
}
