package org.wql.engine.catalog;

import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.Wildcard;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Subject;

/** Finds a workflow's elements by name, by URI or by local name. A name wins over a local name. */
public final class ElementNames {
  private final Workflow workflow;
  private final Map<String, List<Element>> byName = new HashMap<>();
  private final Map<String, List<Element>> byLocalName = new HashMap<>();

  private ElementNames(Workflow workflow) {
    this.workflow = workflow;
    workflow.states().forEach(this::index);
    workflow.transitions().forEach(this::index);
  }

  public static ElementNames of(Workflow workflow) {
    return workflow.derived(ElementNames.class, ElementNames::new);
  }

  private void index(Element element) {
    String name = element.name();
    if (name != null) {
      byName.computeIfAbsent(name, key -> new ArrayList<>(1)).add(element);
    }
    byLocalName
        .computeIfAbsent(Uris.localName(element.uri()), key -> new ArrayList<>(1))
        .add(element);
  }

  /** The one workflow that the reference means. */
  public static WorkflowName workflow(List<WorkflowName> all, Ref ref) {
    List<WorkflowName> found =
        all.stream()
            .filter(
                id ->
                    ref.text()
                        .equals(
                            switch (ref.kind()) {
                              case NAME -> id.label();
                              case URI -> id.uri();
                              case LOCAL -> Uris.localName(id.uri());
                            }))
            .toList();
    if (found.isEmpty()) {
      List<String> known =
          all.stream()
              .map(ref.kind() == Ref.RefKind.NAME ? WorkflowName::label : WorkflowName::uri)
              .toList();
      throw new WqlException(
          ErrorCode.UNKNOWN_NAME,
          ref.place(),
          "There is no workflow "
              + ref.shown()
              + "."
              + (all.isEmpty() ? " None is stored yet." : Suggestions.nearest(ref.text(), known)));
    }
    return only(found, ref, WorkflowName::uri);
  }

  /** Every state that the reference means; there may be none. */
  public List<State> findStates(Ref ref) {
    return find(ref, State.class);
  }

  /** Every state that the reference means; at least one. */
  public List<State> states(Ref ref) {
    List<State> found = findStates(ref);
    if (found.isEmpty()) {
      throw unknown(ref, "state", workflow.states());
    }
    return found;
  }

  public State state(Ref ref) {
    return only(states(ref), ref, State::uri);
  }

  /** The one state of that name, or else all whose names fit it as a wildcard. */
  public List<State> matching(Ref ref) {
    if (ref.kind() == Ref.RefKind.NAME
        && Wildcard.occursIn(ref.text())
        && findStates(ref).isEmpty()) {
      Wildcard wildcard = new Wildcard(ref.text());
      List<State> found =
          workflow.states().stream().filter(state -> wildcard.matches(state.label())).toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of(state(ref));
  }

  /** The states or transitions that a fact is about; at least one, unless there are no states. */
  public List<? extends Element> elements(Subject subject) {
    if (subject instanceof Subject.Named named) {
      List<State> states = findStates(named.ref());
      List<? extends Element> found =
          states.isEmpty() ? find(named.ref(), Transition.class) : states;
      if (found.isEmpty()) {
        throw unknown(
            named.ref(),
            "state or transition",
            Stream.<Element>concat(workflow.states().stream(), namedTransitions().stream())
                .toList());
      }
      return found;
    }
    return subject instanceof Subject.EveryState ? workflow.states() : transitions(subject);
  }

  /** The transitions that a decision or a probability is about; at least one. */
  public List<Transition> transitions(Subject subject) {
    if (subject instanceof Subject.Edge edge) {
      return between(edge.source(), edge.target());
    } else if (subject instanceof Subject.EveryEdge every) {
      return adjacent(every);
    }
    if (!(subject instanceof Subject.Named named)) {
      throw new WqlException(
          ErrorCode.VALUE, "* means every state, but a transition is needed here.");
    }
    List<Transition> found = find(named.ref(), Transition.class);
    if (found.isEmpty()) {
      throw unknown(named.ref(), "transition", namedTransitions());
    }
    return found;
  }

  boolean hasTransition(Ref ref) {
    return !find(ref, Transition.class).isEmpty();
  }

  private List<Transition> adjacent(Subject.EveryEdge every) {
    Ref end = every.source() != null ? every.source() : every.target();
    if (end == null) {
      return workflow.transitions();
    }
    boolean leaving = every.source() != null;
    List<Transition> found =
        states(end).stream()
            .map(State::uri)
            .flatMap(
                state -> (leaving ? workflow.outgoing(state) : workflow.incoming(state)).stream())
            .toList();
    if (found.isEmpty()) {
      throw new WqlException(
          ErrorCode.UNKNOWN_NAME,
          end.place(),
          "No transition leads %s %s.".formatted(leaving ? "from" : "to", end.shown()));
    }
    return found;
  }

  private List<Transition> between(Ref source, Ref target) {
    List<Transition> leaving =
        states(source).stream().flatMap(state -> workflow.outgoing(state.uri()).stream()).toList();
    Set<String> targets = findStates(target).stream().map(State::uri).collect(Collectors.toSet());
    List<Transition> found =
        leaving.stream().filter(way -> targets.contains(way.target())).toList();
    if (found.isEmpty()) {
      found = find(target, Transition.class).stream().filter(leaving::contains).toList();
    }
    if (found.isEmpty()) {
      List<String> next =
          leaving.stream().map(way -> workflow.state(way.target()).label()).toList();
      throw new WqlException(
          ErrorCode.UNKNOWN_NAME,
          target.place(),
          "No transition leads from %s to %s.%s"
              .formatted(source.shown(), target.shown(), Suggestions.nearest(target.text(), next)));
    }
    return found;
  }

  private List<Transition> namedTransitions() {
    return workflow.transitions().stream().filter(transition -> transition.name() != null).toList();
  }

  private <E extends Element> List<E> find(Ref ref, Class<E> type) {
    if (ref.kind() == Ref.RefKind.URI) {
      return ofType(Stream.ofNullable(workflow.element(ref.text())).toList(), type);
    }
    if (ref.kind() == Ref.RefKind.NAME) {
      List<E> named = ofType(byName.getOrDefault(ref.text(), List.of()), type);
      if (!named.isEmpty()) {
        return named;
      }
    }
    List<E> local = ofType(byLocalName.getOrDefault(ref.text(), List.of()), type);
    return ref.kind() == Ref.RefKind.LOCAL && local.size() > 1
        ? List.of(only(local, ref, E::uri))
        : local;
  }

  private static <E extends Element> List<E> ofType(List<Element> elements, Class<E> type) {
    return elements.stream().filter(type::isInstance).map(type::cast).toList();
  }

  private static <T> T only(List<T> found, Ref ref, Function<T, String> uri) {
    if (found.size() > 1) {
      throw new WqlException(
          ErrorCode.AMBIGUOUS_NAME,
          ref.place(),
          found.stream()
              .map(each -> "<" + uri.apply(each) + ">")
              .sorted()
              .collect(
                  Collectors.joining(
                      ", ", ref.shown() + " is ambiguous. Use one of these URIs: ", ".")));
    }
    return found.get(0);
  }

  private WqlException unknown(Ref ref, String kind, List<? extends Element> candidates) {
    List<String> known =
        candidates.stream()
            .map(
                element ->
                    switch (ref.kind()) {
                      case NAME -> element.label();
                      case URI -> element.uri();
                      case LOCAL -> Uris.localName(element.uri());
                    })
            .toList();
    return new WqlException(
        ErrorCode.UNKNOWN_NAME,
        ref.place(),
        "Workflow \"%s\" has no %s %s.%s"
            .formatted(
                workflow.label(), kind, ref.shown(), Suggestions.nearest(ref.text(), known)));
  }
}
