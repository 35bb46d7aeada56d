package org.wql.importer.rdf;

import static org.wql.importer.rdf.Vocabulary.*;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.importer.Family;

/** Reads what a state, transition or step carries: times, costs, probabilities and attributes. */
final class ValueReader {
  private static final int DEEPEST = 16;
  private static final Pattern SPACE = Pattern.compile("\\s+");

  private final Graph graph;
  private final Map<String, List<String>> bins = new HashMap<>();

  ValueReader(Graph graph) {
    this.graph = graph;
    for (String subject : graph.subjects()) {
      for (Term histogram : graph.peek(subject, DS + "elementOf")) {
        bins.computeIfAbsent(histogram.text(), key -> new ArrayList<>()).add(subject);
      }
    }
  }

  Values values(String subject) {
    Value time = value(subject, FD + "time", Measure.TIME).orElse(null);
    return new Values(time, costs(subject));
  }

  Map<String, Value> costs(String subject) {
    Map<String, Value> costs = new HashMap<>();
    for (Term cost : graph.take(subject, C + "cost")) {
      String name = "cost";
      Value value;
      if (cost instanceof Term.Literal) {
        value = new Reading(false, 0).value(subject, C + "cost", cost);
      } else {
        graph.takeTypes(cost.text());
        name = graph.name(cost.text(), C + "name").orElse(name);
        value =
            value(cost.text(), C + "value", new Measure(name))
                .orElseThrow(() -> graph.missing(cost.text(), C + "value"));
      }
      Value earlier = costs.put(name, value);
      if (earlier != null && !earlier.equals(value)) {
        throw graph.error(
            subject, "has two different values for its c:cost \"%s\"".formatted(name));
      }
    }
    return costs;
  }

  Optional<Value> value(String subject, String predicate, Measure measure) {
    Reading reading = new Reading(measure.isTime(), 0);
    return graph.checked(
        subject,
        predicate,
        () -> {
          Optional<Value> value =
              graph.single(subject, predicate, term -> reading.value(subject, predicate, term));
          value.filter(any -> measure.isTime()).ifPresent(Values::requireTime);
          return value;
        });
  }

  Optional<Double> probability(String subject, String predicate) {
    return graph.single(
        subject,
        predicate,
        term -> {
          Term number = term;
          if (term instanceof Term.Resource) {
            graph.takeTypes(term.text());
            number = Term.Literal.of(fraction(term.text()));
          }
          double probability =
              Literals.fraction(number.text())
                  .orElseThrow(() -> graph.unexpected(subject, predicate, term, "a number"));
          return graph.checked(
              subject,
              predicate,
              () -> {
                Transition.requireProbability(probability);
                return probability;
              });
        });
  }

  private double fraction(String holder) {
    return graph
        .literal(holder, FD + "probValue", Literals::fraction, "a number")
        .orElseThrow(() -> graph.missing(holder, FD + "probValue"));
  }

  Map<String, Object> attributes(String subject) {
    Map<String, Object> attributes = new HashMap<>();
    for (String attribute : graph.resources(subject, WQL + "attribute")) {
      graph.takeTypes(attribute);
      Term value = graph.required(attribute, WQL + "value");
      attributes.put(
          graph.required(attribute, WQL + "name").text(),
          graph.isList(value) ? plainList(attribute, value) : plain(value));
    }
    return attributes;
  }

  private List<Object> plainList(String attribute, Term list) {
    List<Object> items = graph.list(list).stream().map(ValueReader::plain).toList();
    if (items.stream().map(Object::getClass).distinct().count() > 1) {
      throw graph.error(attribute, "is a list whose items have different types");
    }
    return items;
  }

  static Object plain(Term term) {
    return term instanceof Term.Literal literal ? literal.value() : term.text();
  }

  /** One value, with the distributions nested in it. Only a time may be an xsd:duration. */
  private final class Reading {
    private final boolean time;
    private final int depth;

    Reading(boolean time, int depth) {
      this.time = time;
      this.depth = depth;
    }

    Value value(String subject, String predicate, Term term) {
      if (term instanceof Term.Literal) {
        return new Value.Constant(
            parsed(term.text())
                .orElseThrow(() -> graph.unexpected(subject, predicate, term, expected())));
      }
      String node = term.text();
      if (depth > DEEPEST) {
        throw graph.error(node, "is a distribution that contains itself, or is nested too deeply");
      }
      List<String> types = graph.takeTypes(node);
      if (types.contains(H + "Histogram") || bins.containsKey(node)) {
        return histogram(node);
      } else if (types.contains(WQL + "Observed")) {
        return observed(node);
      } else if (types.contains(WQL + "Mixture")) {
        return new Value.Mixture(
            graph.items(node, WQL + "parts").stream().map(this::part).toList());
      } else if (types.contains(WQL + "Truncated")) {
        return new Value.Truncated(
            inner(node),
            optional(node, WQL + "min").orElse(Double.NEGATIVE_INFINITY),
            optional(node, WQL + "max").orElse(Double.POSITIVE_INFINITY));
      } else if (types.contains(WQL + "Scaled")) {
        return new Value.Scaled(
            inner(node),
            optional(node, WQL + "factor").orElse(1.0),
            optional(node, WQL + "offset").orElse(0.0));
      }
      for (Family family : Family.values()) {
        if (types.contains(WQL + family.label())) {
          List<Double> numbers =
              family.parameters().stream().map(name -> number(node, WQL + name)).toList();
          return new Family.Member(family, numbers).value();
        }
      }
      throw graph.unexpected(
          subject,
          predicate,
          term,
          "a number, an h:Histogram or a distribution such as wql:Normal");
    }

    private Value inner(String node) {
      return new Reading(time, depth + 1)
          .value(node, WQL + "value", graph.required(node, WQL + "value"));
    }

    private Value.Mixture.Part part(Term part) {
      graph.takeTypes(part.text());
      return new Value.Mixture.Part(number(part.text(), WQL + "weight"), inner(part.text()));
    }

    private Value histogram(String node) {
      List<Value.Mixture.Part> parts = new ArrayList<>();
      for (String bin : bins.getOrDefault(node, List.of())) {
        graph.takeTypes(bin);
        graph.take(bin, DS + "elementOf");
        Value range = new Value.Uniform(number(bin, H + "min"), number(bin, H + "max"));
        parts.add(new Value.Mixture.Part(number(bin, H + "observations"), range));
      }
      parts.sort(Histograms.BIN_ORDER);
      return new Value.Mixture(parts);
    }

    private Value observed(String node) {
      String values = graph.required(node, WQL + "values").text().strip();
      return new Value.Observed(
          SPACE
              .splitAsStream(values)
              .mapToDouble(
                  text ->
                      parsed(text)
                          .orElseThrow(
                              () ->
                                  graph.unexpected(
                                      node, WQL + "values", Term.Literal.of(text), expected())))
              .toArray());
    }

    private double number(String node, String predicate) {
      return optional(node, predicate).orElseThrow(() -> graph.missing(node, predicate));
    }

    private Optional<Double> optional(String node, String predicate) {
      return graph.literal(node, predicate, this::parsed, expected());
    }

    private Optional<Double> parsed(String text) {
      return time ? Literals.seconds(text) : Literals.number(text);
    }

    private String expected() {
      return time ? "a number of seconds or an xsd:duration" : "a number";
    }
  }
}
