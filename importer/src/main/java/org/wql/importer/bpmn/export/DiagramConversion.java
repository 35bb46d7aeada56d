package org.wql.importer.bpmn.export;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.Element;
import org.wql.engine.model.Need;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.StructureRules;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/**
 * Restates any workflow as one that runs by BPMN's rules, with XML ids as its URIs. What BPMN drew
 * stays as it is. Of a state machine, a choice becomes an exclusive gateway, a composite a
 * sub-process, regions the flows between two parallel gateways, a way out of a composite an error
 * that its boundary catches, and the time of a transition a timer.
 */
final class DiagramConversion {
  private static final long BYTES_PER_ELEMENT = 3000;
  private static final Pattern COUNTING = Pattern.compile("(?i)occurr?ence");

  private final Workflow workflow;
  private final XmlIds ids;
  private final Losses losses;
  private final Watchdog watchdog;
  private final DiagramDraft draft;

  /** The composites and regions that get no sub-process, so that their insides lie in the open. */
  private final Set<String> dissolved = new HashSet<>();

  /** The composites and regions that a transition leaves from inside. */
  private final Set<String> left = new HashSet<>();

  private final Map<String, Ends> placed = new HashMap<>();

  /** Where flows enter and leave a state, and the sub-process that both lie in. */
  private record Ends(String entry, String exit, @Nullable String scope) {}

  DiagramConversion(Workflow workflow, XmlIds ids, Losses losses, Watchdog watchdog) {
    this.workflow = workflow;
    this.ids = ids;
    this.losses = losses;
    this.watchdog = watchdog;
    this.draft = new DiagramDraft(ids);
  }

  Workflow convert() {
    watchdog.charge(BYTES_PER_ELEMENT * (workflow.states().size() + workflow.transitions().size()));
    if (workflow.semantics() != Workflow.Semantics.BPMN) {
      for (StructureRules.Fault fault : StructureRules.faults(workflow)) {
        throw new WqlException(ErrorCode.INVALID_MODEL, fault.message());
      }
    }
    if (workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS) {
      losses.add(
          "A diagram knows no case's history, so answers that draw on the records, as with FROM or TO, can differ from those of",
          WqlText.quoted(workflow.label()));
    }
    Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
        .map(element -> BpmnAttributes.text(element, BpmnAttributes.ID))
        .filter(id -> !id.isEmpty())
        .forEach(ids::of);
    String process =
        ids.fresh(
            workflow
                .attributes()
                .getOrDefault(BpmnAttributes.ID, "Process_" + workflow.label())
                .toString());
    findDissolved();
    workflow.children(null).forEach(state -> place(state, null, 0));
    workflow.transitions().stream().sorted(fileOrder()).forEach(this::connect);
    Map<String, Need> needs = new HashMap<>();
    workflow
        .load()
        .needs()
        .forEach(
            (uri, need) ->
                Optional.ofNullable(draft.nodeOf(uri)).ifPresent(id -> needs.put(id, need)));
    return draft
        .workflow(new WorkflowName(process, workflow.label()), workflow.attributes())
        .withLoad(workflow.load().withNeeds(needs));
  }

  /** A true condition excludes the flows after it, so a state machine's unconditional ones lead. */
  private Comparator<Transition> fileOrder() {
    return Comparator.comparingLong(
        way -> {
          long order = way.bpmn().order();
          if (workflow.semantics() == Workflow.Semantics.BPMN) {
            return order == 0 ? Long.MAX_VALUE : order;
          }
          return way.guard() == null ? 0 : 1;
        });
  }

  private static boolean isDrawn(Element element) {
    return !BpmnAttributes.hasKind(element, "");
  }

  private boolean isParallel(State state) {
    return workflow.children(state.uri()).stream()
        .anyMatch(child -> child.type() == StateType.REGION);
  }

  private boolean isBare(State state) {
    return state.values().equals(Values.NONE) && !workflow.load().needs().containsKey(state.uri());
  }

  /** BPMN cannot enter a sub-process in its middle, and needs none for regions that just join. */
  private void findDissolved() {

    for (Transition way : workflow.transitions()) {
      watchdog.check();
      List<State> from = workflow.ancestors(workflow.state(way.source()));
      List<State> to = workflow.ancestors(workflow.state(way.target()));
      from.stream().filter(scope -> !to.contains(scope)).forEach(scope -> left.add(scope.uri()));
      to.stream()
          .filter(scope -> !from.contains(scope) && !isDrawn(scope))
          .forEach(scope -> dissolved.add(scope.uri()));
    }
    for (State state : workflow.states()) {
      boolean justJoins = isParallel(state) && !left.contains(state.uri());
      if (!isDrawn(state) && isBare(state) && (justJoins || state.type() == StateType.REGION)) {
        dissolved.add(state.uri());
      }
    }
  }

  private Ends place(State state, @Nullable String scope, int depth) {
    watchdog.check();
    if (depth > Limits.DEFAULTS.nesting()) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "%s passes the nesting limit of %d."
              .formatted(workflow.describe(state), Limits.DEFAULTS.nesting()));
    }
    Ends ends =
        dissolved.contains(state.uri())
            ? inTheOpen(state, scope, depth)
            : asNode(state, scope, depth);
    List<Transition> ways = workflow.outgoing(state.uri());
    if (!isDrawn(state)) {
      if (ways.size() > 1 && !state.bpmn().isGateway()) {
        String choice = draft.add("exclusiveGateway", ends.exit() + "_choice", scope);
        draft.flow(ends.exit(), choice);
        ends = new Ends(ends.entry(), choice, scope);
      }
      warnOfWays(state, ways);
      warnOfCutAtStart(state);
    }
    placed.put(state.uri(), ends);
    return ends;
  }

  private void warnOfWays(State state, List<Transition> ways) {
    if (workflow.semantics() == Workflow.Semantics.BPMN || state.type() == StateType.REGION) {
      return;
    }
    boolean counts =
        ways.stream().anyMatch(way -> way.guard() != null && COUNTING.matcher(way.guard()).find());
    if (counts
        && (left.contains(state.uri())
            || workflow.ancestors(state).stream().anyMatch(this::races))) {
      losses.add(
          "A visit that is cut short no longer counts for occurrence() after",
          workflow.describe(state));
    }

    if (ways.isEmpty() && state.type() != StateType.FINAL && !isLeftFromInside(state)) {
      losses.add(
          "A case cannot be stuck in BPMN, so it now ends where no transition leaves",
          workflow.describe(state));
    } else if (ways.stream().filter(way -> way.guard() != null).count() > 1) {
      losses.add(
          "Where several guards are true at once, BPMN takes the first and not one by chance. That can happen after",
          workflow.describe(state));
    }
  }

  /** A state machine always starts each region, where a token that is cut off at once does not. */
  private void warnOfCutAtStart(State state) {
    boolean pays = state.type() == StateType.INITIAL && !state.values().costs().isEmpty();
    boolean isOneStep = state.type() == StateType.REGION && !state.values().equals(Values.NONE);
    if ((pays || isOneStep) && workflow.ancestors(state).stream().anyMatch(this::races)) {
      losses.add(
          "A region that is cut short at its very start no longer pays the costs of",
          workflow.describe(state));
    }
  }

  private boolean races(State composite) {
    return workflow.children(composite.uri()).size() > 1
        && isParallel(composite)
        && left.contains(composite.uri());
  }

  private boolean isLeftFromInside(State state) {
    List<State> children = workflow.children(state.uri());
    return !children.isEmpty()
        && children.stream().noneMatch(child -> child.type() == StateType.FINAL)
        && (!isParallel(state) || children.stream().anyMatch(this::isLeftFromInside));
  }

  private Ends asNode(State state, @Nullable String scope, int depth) {
    boolean inTheOpen = state.parent() != null && dissolved.contains(state.parent());
    boolean isMarker = state.type() == StateType.INITIAL || state.type() == StateType.FINAL;
    boolean isReentered =
        state.type() == StateType.INITIAL && !workflow.incoming(state.uri()).isEmpty();
    String id;
    if (isDrawn(state)) {
      id = draft.copy(state, state.bpmn().element(), scope);
    } else if (isMarker && inTheOpen && isBare(state)) {
      id = draft.junction(Uris.localName(state.uri()), scope);
    } else {
      id =
          draft.copy(
              state,
              isMarker && (inTheOpen || isReentered) ? "intermediateThrowEvent" : kind(state),
              scope);
      if (isReentered && !inTheOpen) {
        draft.flow(draft.add("startEvent", id + "_start", scope), id);
      }
    }
    if (isParallel(state)) {
      Ends regions = regions(state, id, depth);
      draft.flow(draft.add("startEvent", id + "_start", id), regions.entry());
      draft.flow(regions.exit(), draft.add("endEvent", id + "_end", id));
    } else {
      workflow.children(state.uri()).forEach(child -> place(child, id, depth + 1));
    }
    return new Ends(id, id, scope);
  }

  private String kind(State state) {
    return switch (state.type()) {
      case INITIAL -> "startEvent";
      case FINAL -> "endEvent";
      case BRANCH -> "exclusiveGateway";
      case SPLIT, JOIN -> "parallelGateway";
      case SIMPLE, COMPOSITE, REGION ->
          workflow.children(state.uri()).isEmpty() ? "task" : "subProcess";
    };
  }

  private Ends inTheOpen(State state, @Nullable String scope, int depth) {
    if (!isBare(state)) {
      losses.add(
          "BPMN cannot enter a sub-process in its middle, so these lose their own time, costs and needs",
          workflow.describe(state));
    } else if (state.type() == StateType.COMPOSITE) {
      losses.add(
          "These composites are drawn as plain flows, so a query can no longer name them",
          workflow.describe(state));
    }
    if (isParallel(state)) {
      return regions(state, scope, depth);
    }
    String name = Uris.localName(state.uri());
    Ends ends =
        new Ends(draft.junction(name + "_in", scope), draft.junction(name + "_out", scope), scope);
    for (State child : workflow.children(state.uri())) {
      Ends inner = place(child, scope, depth + 1);
      if (child.type() == StateType.INITIAL) {
        draft.flow(ends.entry(), inner.entry());
      } else if (child.type() == StateType.FINAL) {
        draft.flow(inner.exit(), ends.exit());
      }
    }
    if (workflow.children(state.uri()).isEmpty()) {
      draft.flow(ends.entry(), ends.exit());
    }
    return ends;
  }

  private Ends regions(State composite, @Nullable String scope, int depth) {
    String name = Uris.localName(composite.uri());
    String split = draft.add("parallelGateway", name + "_split", scope);
    String join = draft.add("parallelGateway", name + "_join", scope);
    for (State region : workflow.children(composite.uri())) {
      Ends inner = place(region, scope, depth + 1);
      draft.flow(split, inner.entry());
      draft.flow(inner.exit(), join);
    }
    String entry = draft.junction(name + "_in", scope);
    draft.flow(entry, split);
    return new Ends(entry, join, scope);
  }

  private void connect(Transition way) {
    watchdog.check();
    State source = workflow.state(way.source());
    Ends from = placed.get(way.source());
    Ends to = placed.get(way.target());
    if (from == null
        || to == null
        || !canLeave(source, way)
        || !draft.lies(from.scope(), to.scope())) {
      losses.add(
          "BPMN has no flow for these transitions, so they were left out", workflow.describe(way));
      return;
    }
    boolean chooses =
        isDrawn(source)
            || source.type() == StateType.BRANCH
            || workflow.outgoing(way.source()).size() > 1;
    Transition flow = chooses ? way : way.withGuard(null).withProbability(null);
    String target = to.entry();
    if (!isDrawn(way) && !way.values().equals(Values.NONE)) {
      target = draft.delay(way, to.scope());
      draft.flow(target, to.entry());
      flow = flow.withValues(Values.NONE);
    }
    draft.flow(
        flow,
        from.exit(),
        Objects.equals(from.scope(), to.scope()) ? target : draft.escape(from.scope(), target));
  }

  private boolean canLeave(State source, Transition way) {
    return source.type() != StateType.FINAL || isDrawn(way);
  }
}
