package org.wql.engine.replay;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.Arc;
import org.wql.engine.net.CaseMarking;
import org.wql.engine.net.Token.Phase;

/** Finds the steps that the tokens of a running case get to next, over gateways and events. */
public final class EnabledSteps {
  private static final int MOST_MARKINGS = 20_000;

  private EnabledSteps() {}

  /** The predicate says whether no fact rules out a flow that a state may or may not take. */
  public static List<State> of(
      Workflow workflow, CaseMarking marking, Predicate<Transition> isAllowed, Watchdog watchdog) {
    ReplayNet net = ReplayNet.of(workflow);
    Set<State> enabled = new LinkedHashSet<>();
    LongHashSet seen = new LongHashSet();
    Deque<TokenGame> open = new ArrayDeque<>(List.of(new TokenGame(net.net, marking)));
    while (!open.isEmpty() && seen.size() < MOST_MARKINGS) {
      watchdog.check();
      TokenGame game = open.remove();
      List<ReplayToken> tokens = game.tokens();
      List<TokenGame> successors = List.of();
      for (int i = 0; i < tokens.size(); i++) {
        ReplayToken token = tokens.get(i);
        if (token.phase == Phase.ENTER && net.isStep(token.node)) {
          enabled.add(Objects.requireNonNull(token.node.stored));
        } else if (successors.isEmpty()) {
          // Threads are independent, so it is enough to move the first that can move.
          successors = moves(net, game, i, isAllowed);
        }
      }
      successors.stream().filter(next -> seen.add(next.fingerprint())).forEach(open::add);
    }
    return List.copyOf(enabled);
  }

  private static List<TokenGame> moves(
      ReplayNet net, TokenGame game, int position, Predicate<Transition> isAllowed) {
    ReplayToken token = game.tokens().get(position);
    return switch (token.phase) {
      case ENTER ->
          token.node.spontaneous ? List.of() : List.of(game.after(position, TokenGame::pass));
      case DEPART -> List.of(game.after(position, TokenGame::follow));
      case FINISH ->
          net.choices(token.node).stream()
              .filter(arcs -> arcs.stream().allMatch(arc -> isPlanned(arc, isAllowed)))
              .map(arcs -> game.after(position, (copy, own) -> copy.leave(own, arcs)))
              .toList();
      case ARRIVE, JOIN, WAIT -> List.of();
    };
  }

  /** A boundary event is not planned, unless an event inside throws to it. */
  private static boolean isPlanned(Arc arc, Predicate<Transition> isAllowed) {
    Transition transition = arc.stored;
    if (transition == null || transition.bpmn().isLoopMarker()) {
      return true;
    }
    return transition.bpmn().isAttachment()
        ? arc.source.stored != null
        : isAllowed.test(transition);
  }
}
