package org.wql.engine.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** Puts the inside of each stored workflow that a call activity calls into that activity. */
public final class CallActivityExpansion {
  private static final String PREFIX = "urn:wql:bpmn:";

  private final Catalog catalog;
  private final Limits limits;
  private final Consumer<String> warnings;
  private final List<WorkflowName> stored;
  private final List<State> states = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();
  private final Map<String, Resource> resources = new HashMap<>();
  private final Map<String, Need> needs = new HashMap<>();
  private final Deque<String> callers = new ArrayDeque<>();

  private CallActivityExpansion(Catalog catalog, Limits limits, Consumer<String> warnings) {
    this.catalog = catalog;
    this.limits = limits;
    this.warnings = warnings;
    this.stored = catalog.workflows();
  }

  /** A diagram's URI ends in its process id, so that a call finds it without loading others. */
  public static String uri(String name, String processId) {
    return PREFIX + escaped(name) + "/" + escaped(processId);
  }

  /** Text as a part of a URI. Letters of any script stay readable. */
  public static String escaped(String text) {
    return text.codePoints()
        .mapToObj(
            point ->
                Character.isLetterOrDigit(point)
                    ? Character.toString(point)
                    : URLEncoder.encode(Character.toString(point), UTF_8))
        .collect(Collectors.joining());
  }

  /** The diagram with its calls filled in. An element from elsewhere gets a URI below its call. */
  public static Workflow inline(
      Workflow diagram, Catalog catalog, Limits limits, Consumer<String> warnings) {
    if (diagram.states().stream()
        .noneMatch(state -> BpmnAttributes.hasKind(state, "callActivity"))) {
      return diagram;
    }
    CallActivityExpansion calls = new CallActivityExpansion(catalog, limits, warnings);
    calls.copy(diagram, null, UnaryOperator.identity());
    return diagram
        .with(calls.states, calls.transitions)
        .withLoad(diagram.load().withResources(calls.resources.values()).withNeeds(calls.needs));
  }

  private void copy(Workflow workflow, @Nullable String call, UnaryOperator<String> uris) {
    callers.push(workflow.uri());
    if (callers.size() > limits.nesting() || states.size() > Limits.MOST_NODES) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "The calls of \"%s\" pass the limit of %d levels or %d steps."
              .formatted(workflow.label(), limits.nesting(), Limits.MOST_NODES));
    }
    copyNeeds(workflow, uris);
    for (State state : workflow.states()) {
      String uri = uris.apply(state.uri());
      Optional<Workflow> called = called(state);
      states.add(
          new State(
              uri,
              state.name(),
              called.isPresent() ? StateType.COMPOSITE : state.type(),
              state.parent() == null ? call : uris.apply(state.parent()),
              state.values(),
              state.attributes()));
      called.ifPresent(inner -> copy(inner, uri, below(uri, inner)));
    }
    for (Transition transition : workflow.transitions()) {
      transitions.add(
          new Transition(
              uris.apply(transition.uri()),
              transition.name(),
              uris.apply(transition.source()),
              uris.apply(transition.target()),
              transition.probability(),
              transition.guard(),
              transition.values(),
              transition.attributes()));
    }
    callers.pop();
  }

  /** Resources of one name are one, and the caller says what it is. Its arrivals alone count. */
  private void copyNeeds(Workflow workflow, UnaryOperator<String> uris) {
    workflow.load().needs().forEach((state, need) -> needs.put(uris.apply(state), need));
    for (Resource resource : workflow.load().resources()) {
      Resource known = resources.putIfAbsent(resource.name(), resource);
      if (known != null && !known.equals(resource)) {
        warnings.accept(
            "The called workflow \"%s\" has other shifts or pay for \"%s\". Those of its caller count."
                .formatted(workflow.label(), resource.name()));
      }
    }
  }

  private static UnaryOperator<String> below(String call, Workflow inner) {
    String prefix = inner.uri() + "#";
    return uri ->
        call + "/" + (uri.startsWith(prefix) ? uri.substring(prefix.length()) : escaped(uri));
  }

  private Optional<Workflow> called(State call) {
    if (!BpmnAttributes.hasKind(call, "callActivity")) {
      return Optional.empty();
    }
    String id = BpmnAttributes.text(call, BpmnAttributes.CALLED_ELEMENT);
    List<WorkflowName> found =
        Stream.<Predicate<WorkflowName>>of(
                name -> name.uri().equals(BpmnAttributes.text(call, BpmnAttributes.CALLS)),
                name -> name.uri().startsWith(PREFIX) && name.uri().endsWith("/" + escaped(id)),
                name -> name.label().equals(id),
                name -> name.label().equals(call.name()))
            .map(fits -> stored.stream().filter(fits).toList())
            .filter(fitting -> !fitting.isEmpty())
            .findFirst()
            .orElse(List.of());
    if (found.size() == 1 && !callers.contains(found.get(0).uri())) {
      return Optional.of(catalog.workflow(found.get(0).uri()));
    } else if (!id.isEmpty() || !found.isEmpty()) {
      String cause =
          switch (found.size()) {
            case 0 -> "no stored workflow is \"" + id + "\"";
            case 1 -> "it calls a workflow that it is a part of";
            default -> "several stored workflows fit it";
          };
      warnings.accept(
          "The call %s is a single step: %s.".formatted(BpmnAttributes.quoted(call), cause));
    }
    return Optional.empty();
  }
}
