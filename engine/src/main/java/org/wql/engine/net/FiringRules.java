package org.wql.engine.net;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.net.Token.Phase;

/**
 * How tokens move on a net: the operational semantics of BPMN 2.0 (chapter 13) and of statecharts,
 * on the nodes and arcs that both are lowered to. A subclass says when a move happens and which
 * arcs a choice takes: a simulation by clock and chance, a replay by search. It learns of the
 * effects through the abstract methods. A move costs time in the tokens of the scopes it touches.
 */
public abstract class FiringRules<T extends Token<T>> {
  /** A token that carries on the history of another. */
  protected abstract T newToken(T scope, NetNode node, T origin);

  /** The token may enter its node: {@link #open} it if it is a scope, else {@link #finish} it. */
  protected abstract void ready(T token);

  /** The token is one of several that a node sends out, and may {@link #depart}. */
  protected abstract void forked(T token, Arc arc);

  /** The token is on its arc, and may {@link #arrive}. */
  protected abstract void travelling(T token, Arc arc);

  /** A join has merged the other token into this one. */
  protected abstract void joined(T token, T other);

  /** The token is used up. */
  protected abstract void ended(T token);

  /** All tokens inside the scope are about to be removed, because one of them exits or halts. */
  protected abstract void cancelling(T scope, T exit);

  /** The scope holds no token any more, and may {@link #finish}. */
  protected abstract void completed(T scope);

  /** An arc has led out of the scope, and the token outside may {@link #depart} along it. */
  protected abstract void exited(T scope, T exit, T outside, Arc arc);

  protected final T add(T scope, NetNode node, T origin) {
    T token = newToken(scope, node, origin);
    if (scope.inside.isEmpty()) {
      scope.inside = new ArrayList<>(2);
    }
    scope.inside.add(token);
    return token;
  }

  /** A scope has begun before the run, which starts inside it. */
  protected void placed(T scope) {}

  /**
   * Puts a token at a node where a run starts, with tokens at the scopes around it.
   *
   * @param scopes those tokens so far, the process among them
   */
  protected final T place(NetNode node, Map<NetNode, T> scopes) {
    NetNode around = Objects.requireNonNull(node.scope);
    T scope = scopes.get(around);
    if (scope == null) {
      scope = place(around, scopes);
      scopes.put(around, scope);
      placed(scope);
    }
    return add(scope, node, scope);
  }

  /** Whether the token does not cut its scope short yet, but departs again later. */
  protected boolean postponesExit(T token) {
    return false;
  }

  /** Starts the inside of the scope that a token has entered. */
  protected final void open(T scope) {
    NetNode start = Objects.requireNonNull(scope.node.start);
    NetNode destination = scope.destination;
    scope.phase = Phase.WAIT;
    scope.skipped = List.of();
    scope.destination = null;
    if (destination != null) {
      reach(add(scope, start, scope), destination);
    } else if (scope.node.hasRegions) {
      start.out.forEach(arc -> add(scope, arc.target, scope));
      List.copyOf(scope.inside).forEach(this::enter);
    } else {
      enter(add(scope, start, scope));
    }
  }

  protected final void enter(T token) {
    token.arc = null;
    token.phase = Phase.ENTER;
    ready(token);
  }

  /** Leaves a node by the chosen arcs. With none, a token ends at a last node, else it is stuck. */
  protected final void finish(T token, List<Arc> arcs) {
    T scope = token.scope();
    token.phase = Phase.WAIT;
    if (token.node.halts) {
      cancel(scope, token);
      completed(scope);
    } else if (arcs.size() == 1) {
      token.arc = arcs.get(0);
      depart(token);
    } else if (token.node.isLast()) {
      end(token);
    } else {
      for (int i = 0; i < arcs.size(); i++) {
        T branch = i == 0 ? token : add(scope, token.node, token);
        branch.arc = arcs.get(i);
        branch.phase = Phase.DEPART;
        forked(branch, arcs.get(i));
      }
    }
  }

  /** Takes a token onto its arc, or out of the first of the scopes that the arc leaves. */
  protected final void depart(T token) {
    Arc arc = Objects.requireNonNull(token.arc);
    T scope = token.scope();
    if (scope.node == arc.scope) {
      token.phase = Phase.ARRIVE;
      travelling(token, arc);
      return;
    } else if (!arc.spawns && postponesExit(token)) {
      return;
    }
    T outside = arc.spawns ? add(scope.scope(), scope.node, scope) : scope;
    if (arc.spawns) {
      end(token);
    } else {
      cancel(scope, token);
    }
    outside.arc = arc;
    outside.phase = Phase.DEPART;
    exited(scope, token, outside, arc);
  }

  protected final void arrive(T token) {
    NetNode target = Objects.requireNonNull(token.arc).target;
    if (target.waits()) {
      token.node = target;
      token.phase = Phase.JOIN;
    } else {
      reach(token, target);
    }
  }

  private void reach(T token, NetNode target) {
    token.node = Objects.requireNonNull(target.within(token.scope().node));
    token.destination = token.node == target ? null : target;
    enter(token);
  }

  private void end(T token) {
    T scope = token.scope();
    scope.inside.remove(token);
    ended(token);
    if (scope.inside.isEmpty()) {
      completed(scope);
    }
  }

  protected final void cancel(T scope, T exit) {
    cancelling(scope, exit);
    scope.inside = List.of();
  }

  /** Fires the joins of a scope that have all they need. Call it after each move in the scope. */
  protected final void fireJoins(T scope) {
    for (T token = released(scope); token != null; token = released(scope)) {
      for (Arc arc : token.node.in) {
        T other = waitingOn(scope, arc);
        if (other == null) {
          scope.skipped = scope.skipped.stream().filter(each -> each != arc).toList();
        } else if (other != token) {
          scope.inside.remove(other);
          joined(token, other);
        }
      }
      enter(token);
    }
  }

  private @Nullable T released(T scope) {
    for (int i = 0; i < scope.inside.size(); i++) {
      T token = scope.inside.get(i);
      if (token.phase == Phase.JOIN && isEnabled(scope, token.node)) {
        return token;
      }
    }
    return null;
  }

  private boolean isEnabled(T scope, NetNode join) {
    for (Arc arc : join.in) {
      if (waitingOn(scope, arc) == null
          && (join.gate == NetNode.Gate.ALL_ARCS
              ? !scope.skipped.contains(arc)
              : isAwaited(scope, arc))) {
        return false;
      }
    }
    return true;
  }

  /** The inclusive join's rule: a token can come along this empty arc, and along no marked one. */
  private boolean isAwaited(T scope, Arc empty) {
    for (T token : scope.inside) {
      if (canCome(token, empty)
          && empty.target.in.stream()
              .noneMatch(arc -> waitingOn(scope, arc) != null && canCome(token, arc))) {
        return true;
      }
    }
    return false;
  }

  private boolean canCome(T token, Arc entry) {
    Arc arc = token.arc;
    return arc == entry
        || Objects.requireNonNull(entry.upstream)
            .get((arc == null ? token.node : arc.target).index);
  }

  private @Nullable T waitingOn(T scope, Arc arc) {
    for (int i = 0; i < scope.inside.size(); i++) {
      T token = scope.inside.get(i);
      if (token.phase == Phase.JOIN && token.arc == arc) {
        return token;
      }
    }
    return null;
  }
}
