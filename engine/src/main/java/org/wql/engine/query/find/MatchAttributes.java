package org.wql.engine.query.find;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.ResourceValues;
import org.wql.engine.catalog.Ontology;
import org.wql.engine.catalog.RdfResource;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.plan.Ref;

/** What a rule can read of a matched value, and how a row shows one. */
final class MatchAttributes {
  private static final List<String> BUILT_IN =
      List.of(
          "name",
          "uri",
          "type",
          "time",
          "parent",
          "predecessors",
          "successors",
          "neighbors",
          "incoming",
          "outgoing",
          "edges",
          "source",
          "target",
          "probability",
          "guard",
          "nodes",
          "length",
          "repeatedStates",
          "repeatedTransitions");

  /** The names of the costs and further attributes that a workflow's elements carry. */
  private record Carried(Set<String> costs, Set<String> attributes) {
    static Carried of(Workflow workflow) {
      return ResourceValues.alone(workflow).derived(Carried.class, Carried::collect);
    }

    private static Carried collect(Workflow workflow) {
      Carried carried = new Carried(new HashSet<>(), new HashSet<>(workflow.attributes().keySet()));
      Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
          .forEach(
              element -> {
                carried.costs.addAll(element.values().costs().keySet());
                carried.attributes.addAll(element.attributes().keySet());
              });
      return carried;
    }
  }

  private final SearchContext search;
  private final Set<String> missed = new LinkedHashSet<>();
  private final Set<String> known = new HashSet<>(BUILT_IN);
  private String lastRead = "";

  MatchAttributes(SearchContext search) {
    this.search = search;
  }

  /** The attribute. A time or cost that an element does not state is 0. */
  @Nullable Object of(Match match, @Nullable Object owner, Ref name) {
    Object stated = stated(match, owner, name);
    boolean isAmount =
        stated == null
            && (owner instanceof Integer || owner instanceof Transition)
            && (name.text().equalsIgnoreCase("time")
                || name.text().equals("cost")
                || Carried.of(match.indexed().workflow()).costs().contains(name.text()));
    return isAmount ? (Object) 0.0 : stated;
  }

  /** The attribute, if the owner has it. That of a list is the list of its items' attributes. */
  @Nullable Object stated(Match match, @Nullable Object owner, Ref name) {
    if (owner == null) {
      return null;
    } else if (owner instanceof List<?> list) {
      search.budget().spend(8 * list.size());
      return list.stream()
          .flatMap(item -> Operands.items(stated(match, item, name)).stream())
          .distinct()
          .toList();
    }
    String folded = name.text().toLowerCase(Locale.ROOT);
    Object value = name.kind() == Ref.RefKind.NAME ? builtIn(match, owner, folded) : null;
    if (value != null) {
      return value;
    }
    value = name.kind() == Ref.RefKind.NAME ? carried(match, owner, name.text()) : null;
    if (value == null) {
      value = imported(match, owner, name);
    }
    if (value == null) {
      miss(match.indexed().workflow(), name);
    } else {
      known.add(name.text());
    }
    return value;
  }

  private void miss(Workflow workflow, Ref name) {
    if (name.kind() == Ref.RefKind.NAME) {
      missed.add(name.text());
    }
    if (!lastRead.equals(workflow.uri())) {
      lastRead = workflow.uri();
      known.addAll(Carried.of(workflow).costs());
      known.addAll(Carried.of(workflow).attributes());
    }
  }

  /** A warning for each attribute that was asked for and that nothing has. */
  Stream<String> neverFound() {
    return missed.stream()
        .filter(
            name ->
                !known.contains(name)
                    && BUILT_IN.stream().noneMatch(name::equalsIgnoreCase)
                    && search.ontology().named(name).isEmpty())
        .map(
            name ->
                "Nothing that was searched has the attribute \"%s\".%s"
                    .formatted(name, Suggestions.nearest(name, known)));
  }

  private @Nullable Object builtIn(Match match, Object owner, String name) {
    if (name.equals("name")) {
      return owner instanceof Transition transition ? transition.name() : text(match, owner);
    } else if (name.equals("uri")) {
      return match.toRdf(owner) instanceof RdfResource resource ? resource.uri() : null;
    } else if (owner instanceof Integer state) {
      return ofState(match.indexed(), state, name);
    } else if (owner instanceof Transition transition) {
      return ofTransition(match.indexed(), transition, name);
    }
    return owner instanceof MatchedPath walk ? ofPath(match.indexed(), walk, name) : null;
  }

  private static @Nullable Object ofState(IndexedWorkflow indexed, int number, String name) {
    State state = indexed.state(number);
    String parent = state.parent();
    return switch (name) {
      case "type" -> state.type().label();
      case "time" -> mean(indexed, state, Measure.TIME);
      case "parent" -> parent == null ? null : indexed.number(parent);
      case "predecessors" -> listed(indexed.addNeighbours(number, false, new BitSet()));
      case "successors" -> listed(indexed.addNeighbours(number, true, new BitSet()));
      case "neighbors" ->
          listed(
              indexed.addNeighbours(
                  number, true, indexed.addNeighbours(number, false, new BitSet())));
      case "incoming" -> indexed.transitions(number, false);
      case "outgoing" -> indexed.transitions(number, true);
      case "edges" ->
          Stream.of(false, true)
              .flatMap(out -> indexed.transitions(number, out).stream())
              .distinct()
              .toList();
      default -> null;
    };
  }

  private static List<Integer> listed(BitSet states) {
    return states.stream().boxed().toList();
  }

  private static @Nullable Object ofTransition(
      IndexedWorkflow indexed, Transition transition, String name) {
    return switch (name) {
      case "type" -> "Transition";
      case "time" -> mean(indexed, transition, Measure.TIME);
      case "source" -> indexed.number(transition.source());
      case "target" -> indexed.number(transition.target());
      case "probability" -> transition.probability();
      case "guard" -> transition.guard();
      default -> null;
    };
  }

  private static @Nullable Object ofPath(IndexedWorkflow indexed, MatchedPath walk, String name) {
    return switch (name) {
      case "type" -> "Path";
      case "nodes" -> walk.nodes();
      case "edges" -> walk.transitions(indexed.ways());
      case "length" -> (long) walk.edges().size();
      case "repeatedstates" -> walk.repeatedStates();
      case "repeatedtransitions" -> walk.repeatedTransitions();
      default -> null;
    };
  }

  private static @Nullable Double mean(IndexedWorkflow indexed, Element element, Measure measure) {
    Element staffed = ResourceValues.alone(indexed.workflow()).element(element.uri());
    Value value = Objects.requireNonNullElse(staffed, element).values().get(measure);
    return value == null ? null : Distribution.of(value, measure).mean();
  }

  /** A cost, or what an importer noted. */
  private static @Nullable Object carried(Match match, Object owner, String name) {
    if (owner instanceof Workflow workflow) {
      return workflow.attributes().get(name);
    } else if ((owner instanceof Integer state ? match.indexed().state(state) : owner)
        instanceof Element element) {
      Double cost = mean(match.indexed(), element, new Measure(name));
      return cost != null ? cost : element.attributes().get(name);
    }
    return null;
  }

  /** The values of the RDF properties of that local name or URI. */
  private @Nullable Object imported(Match match, Object owner, Ref name) {
    Ontology ontology = search.ontology();
    Set<String> properties =
        name.kind() == Ref.RefKind.NAME
            ? ontology.named(name.text())
            : Set.of(search.resource(name).uri());
    List<Object> values =
        properties.stream()
            .flatMap(
                property ->
                    ontology.related(match.toRdf(owner), property, true, search.budget()).stream())
            .distinct()
            .map(match::fromRdf)
            .toList();
    return values.size() > 1 ? values : values.stream().findFirst().orElse(null);
  }

  /** An element by its name, and a list as a list of such values. */
  @Nullable Object plain(Match match, @Nullable Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(item -> plain(match, item)).toList();
    }
    return value == null
            || value instanceof Double
            || value instanceof Long
            || value instanceof Boolean
        ? value
        : text(match, value);
  }

  String text(Match match, Object value) {
    Workflow workflow = match.indexed().workflow();
    if (value instanceof Integer state) {
      return match.indexed().state(state).label();
    } else if (value instanceof Workflow) {
      return workflow.label();
    } else if (value instanceof Transition way) {
      return Objects.requireNonNullElseGet(
          way.name(),
          () ->
              workflow.state(way.source()).label() + " -> " + workflow.state(way.target()).label());
    } else if (value instanceof MatchedPath walk) {
      return Arrays.stream(walk.states().toArray())
          .mapToObj(state -> text(match, state))
          .collect(Collectors.joining(" -> "));
    } else if (value instanceof RdfResource resource) {
      return search.ontology().label(resource);
    }
    return value instanceof Double number ? WqlText.number(number) : value.toString();
  }
}
