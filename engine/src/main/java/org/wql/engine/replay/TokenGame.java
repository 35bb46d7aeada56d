package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.wql.engine.model.Element;
import org.wql.engine.net.Arc;
import org.wql.engine.net.CaseMarking;
import org.wql.engine.net.FiringRules;
import org.wql.engine.net.InitialMarking;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.Token.Phase;
import org.wql.engine.net.TokenNet;

/** A marking that moves by the {@link FiringRules} when told to, and records what happens. */
final class TokenGame extends FiringRules<ReplayToken> {
  private final ReplayToken process;
  private Occurrence latest;
  private int stops;
  private int steps;

  /** At the start of the process. */
  TokenGame(TokenNet net) {
    latest = new Occurrence(null, List.of(), List.of());
    process = new ReplayToken(null, net.root(), latest);
    open(process);
  }

  /** Where a running case stands. */
  TokenGame(TokenNet net, CaseMarking marking) {
    latest = new Occurrence(null, List.of(), List.of());
    process = new ReplayToken(null, net.root(), latest);
    Map<NetNode, ReplayToken> scopes = new HashMap<>(Map.of(net.root(), process));
    for (InitialMarking.Position position : new InitialMarking(marking, net).positions()) {
      ReplayToken token = place(position.node(), scopes);
      token.arc = position.arc();
      token.phase =
          switch (position.kind()) {
            case BEFORE -> Phase.ENTER;
            case AFTER -> Phase.FINISH;
            case ALONG -> Phase.DEPART;
          };
    }
  }

  private TokenGame(TokenGame original) {
    process = original.process.copy(null);
    latest = original.latest;
    stops = original.stops;
    steps = original.steps;
  }

  /** A copy, in which the token at this position of {@link #tokens} has made a move. */
  TokenGame after(int position, BiConsumer<TokenGame, ReplayToken> move) {
    TokenGame copy = new TokenGame(this);
    move.accept(copy, copy.tokens().get(position));
    return copy;
  }

  List<ReplayToken> tokens() {
    return process.descendants();
  }

  /** How many steps of the log it has followed. */
  int steps() {
    return steps;
  }

  boolean isOver() {
    return process.inside.isEmpty();
  }

  Occurrence latest() {
    return latest;
  }

  long fingerprint() {
    return process.fingerprint() + steps;
  }

  /** Runs the token's node as the next step of the log, whatever lies inside it. */
  void step(ReplayToken token) {
    visit(token, Objects.requireNonNull(token.node.stored), steps++).finished = token.node.stored;
    token.destination = null;
    token.phase = Phase.FINISH;
  }

  /** Enters the token's node without a trace in the log. */
  void pass(ReplayToken token) {
    NetNode node = token.node;
    if (node.stored != null) {
      visit(token, node.stored, ReplayResult.NO_STEP).finished =
          node.start == null ? node.stored : null;
    }
    if (node.start == null) {
      token.phase = Phase.FINISH;
    } else {
      open(token);
    }
  }

  /** Leaves the token's node by these arcs. */
  void leave(ReplayToken token, List<Arc> arcs) {
    finish(token, arcs);
    fireJoins(token.scope());
  }

  void follow(ReplayToken token) {
    depart(token);
    fireJoins(token.scope());
  }

  private Occurrence record(List<Occurrence> needs, List<Integer> causes) {
    latest = new Occurrence(latest, needs, causes);
    return latest;
  }

  private Occurrence visit(ReplayToken token, Element element, int step) {
    ReplayResult.Stop stop = new ReplayResult.Stop(element, step, token.latest.causes);
    token.latest = record(List.of(token.latest), List.of(stops++));
    token.latest.stop = stop;
    return token.latest;
  }

  private static List<Integer> causes(List<Occurrence> occurrences) {
    return occurrences.size() == 1
        ? occurrences.get(0).causes
        : occurrences.stream().flatMap(each -> each.causes.stream()).distinct().toList();
  }

  private static List<Occurrence> inside(ReplayToken scope) {
    List<Occurrence> all = new ArrayList<>(scope.ended);
    for (ReplayToken token : scope.descendants()) {
      all.add(token.latest);
      all.addAll(token.ended);
    }
    return all;
  }

  @Override
  protected ReplayToken newToken(ReplayToken scope, NetNode node, ReplayToken origin) {
    // The first of a fork's tokens has taken its arc already when the others are made.
    boolean sibling =
        origin != scope && origin.phase == Phase.DEPART && origin.latest.branch != null;
    return new ReplayToken(scope, node, sibling ? origin.latest.needs.get(0) : origin.latest);
  }

  @Override
  protected void ready(ReplayToken token) {}

  @Override
  protected void forked(ReplayToken token, Arc arc) {
    token.latest = record(List.of(token.latest), token.latest.causes);
    token.latest.branch = arc;
  }

  @Override
  protected void travelling(ReplayToken token, Arc arc) {
    if (arc.stored != null) {
      visit(token, arc.stored, ReplayResult.NO_STEP);
    }
    arrive(token);
  }

  @Override
  protected void joined(ReplayToken token, ReplayToken other) {
    List<Occurrence> both = List.of(token.latest, other.latest);
    token.latest = record(both, causes(both));
  }

  @Override
  protected void ended(ReplayToken token) {
    ReplayToken scope = token.scope();
    scope.ended = Stream.concat(scope.ended.stream(), Stream.of(token.latest)).toList();
  }

  /**
   * An event from outside comes after all that was done inside; an exit only after its own thread.
   */
  @Override
  protected void cancelling(ReplayToken scope, ReplayToken exit) {
    List<Occurrence> all = inside(scope);
    scope.latest = record(all, exit.node.spontaneous ? causes(all) : exit.latest.causes);
    scope.ended = List.of();
  }

  @Override
  protected void completed(ReplayToken scope) {
    List<Occurrence> ends = scope.ended.isEmpty() ? List.of(scope.latest) : scope.ended;
    scope.latest = record(ends, causes(ends));
    scope.latest.finished = scope.node.stored;
    scope.ended = List.of();
    scope.phase = Phase.FINISH;
  }

  @Override
  protected void exited(ReplayToken scope, ReplayToken exit, ReplayToken outside, Arc arc) {
    if (arc.spawns) {
      outside.latest =
          record(
              List.of(exit.latest),
              exit.node.spontaneous ? causes(inside(scope)) : exit.latest.causes);
    }
  }
}
