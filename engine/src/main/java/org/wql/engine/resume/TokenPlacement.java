package org.wql.engine.resume;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.wql.engine.analysis.DiagramModel;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.net.CaseMarking;
import org.wql.engine.replay.RecordWarnings;
import org.wql.engine.replay.ReplayMove;
import org.wql.engine.replay.ReplayResult;
import org.wql.engine.replay.ReplayToken;
import org.wql.engine.replay.ReplayWays;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.TokenGame;

/** Places the tokens of running cases in a diagram whose concurrency does not nest. */
final class TokenPlacement {
  private record Marked(TokenPlacement diagram, CaseMarking marking) implements CaseState {
    @Override
    public RunnableModel model() {
      return new DiagramModel(diagram.request, diagram.inputs, marking).model();
    }

    @Override
    public List<State> next() {
      return diagram.next(marking);
    }
  }

  private static final int MOST_MARKINGS = 20_000;

  private final Request request;
  private final Inputs inputs;
  private final RecordWarnings remarks;
  private final ReplayWays ways;
  private final Replayer strict;
  private final Replayer lenient;

  TokenPlacement(Request request, Inputs inputs, RecordWarnings remarks) {
    this.request = request;
    this.inputs = inputs;
    this.remarks = remarks;
    ways = ReplayWays.of(request.workflow());
    strict = new Replayer(request.workflow(), request.execution().watchdog());
    lenient =
        new Replayer(request.workflow(), request.execution().watchdog(), /* skipsSteps= */ true);
  }

  CaseState standing(CaseRecord record, List<String> activities, double after) {
    ReplayResult passage = strict.passage(activities, true);
    if (passage.misfit() != null) {
      remarks.add(
          record,
          "the case left the model, as %s. The estimate takes missing steps as done, and passes over those that still cannot come."
              .formatted(passage.misfit()));
      List<String> kept = new ArrayList<>(activities);
      for (passage = lenient.passage(kept, true);
          passage.steps() < kept.size();
          passage = lenient.passage(kept, true)) {
        kept.remove(passage.steps());
      }
    }
    List<ReplayToken> tokens = List.of();
    Map<String, Integer> visits = new HashMap<>();
    for (ReplayMove move : proven(passage.turns())) {
      tokens = move.applyTo(tokens);
      move.arrivals().stream()
          .map(ReplayMove.Arrival::token)
          .filter(
              token -> token.kind() == ReplayToken.TokenKind.AFTER && !move.taken().contains(token))
          .forEach(token -> visits.merge(token.uri(), 1, Integer::sum));
      if (move.visited() != null && ways.optional(move.visited()).size() > 1) {
        remarks.add(
            record,
            "the estimate assumes that %s took only the ways that the record shows."
                .formatted(request.workflow().describe(move.visited())));
      }
    }
    List<CaseMarking.Placement> spots =
        tokens.stream()
            .map(
                token ->
                    new CaseMarking.Placement(
                        CaseMarking.PlacementKind.valueOf(token.kind().name()), token.uri()))
            .toList();
    return new Marked(this, new CaseMarking(spots, visits, after));
  }

  /** The steps, and the moves without which they could not have come. The others are still open. */
  private static List<ReplayMove> proven(List<ReplayResult.Turn> turns) {
    Map<ReplayToken, Deque<Integer>> makers = new HashMap<>();
    List<List<Integer>> causes = new ArrayList<>();
    for (ReplayResult.Turn turn : turns) {
      int number = causes.size();
      causes.add(
          turn.move().taken().stream()
              .map(token -> Objects.requireNonNull(makers.get(token)).remove())
              .toList());
      turn.move()
          .arrivals()
          .forEach(
              arrival ->
                  makers.computeIfAbsent(arrival.token(), token -> new ArrayDeque<>()).add(number));
    }
    BitSet proven = new BitSet();
    for (int i = turns.size() - 1; i >= 0; i--) {
      if (i == 0 || proven.get(i) || turns.get(i).isStep()) {
        proven.set(i);
        causes.get(i).forEach(proven::set);
      }
    }
    return proven.stream().mapToObj(i -> turns.get(i).move()).toList();
  }

  /** The steps that tokens get to over gateways and events, by ways that no fact rules out. */
  private List<State> next(CaseMarking marking) {
    TokenGame game = new TokenGame(request.workflow(), /* skipsSteps= */ false);
    ChoiceRules rules =
        new ChoiceRules(Unfolding.none(request.workflow()), inputs, request.execution().guards());
    Set<State> next = new LinkedHashSet<>();
    Set<List<ReplayToken>> seen = new HashSet<>();
    Deque<List<ReplayToken>> open = new ArrayDeque<>();
    open.add(
        marking.placements().stream()
            .map(
                spot ->
                    new ReplayToken(ReplayToken.TokenKind.valueOf(spot.kind().name()), spot.uri()))
            .toList());
    while (!open.isEmpty() && seen.size() < MOST_MARKINGS) {
      request.execution().watchdog().check();
      List<ReplayToken> tokens = open.remove();
      tokens.stream()
          .filter(token -> token.kind() == ReplayToken.TokenKind.BEFORE)
          .map(game::place)
          .filter(ways::isStep)
          .forEach(next::add);
      // Threads are independent, so it is enough to move the first one that can move.
      tokens.stream()
          .map(
              token ->
                  game.moves(token, tokens).stream()
                      .filter(move -> isAllowed(move, rules, marking))
                      .toList())
          .filter(moves -> !moves.isEmpty())
          .findFirst()
          .ifPresent(
              moves ->
                  moves.stream()
                      .map(move -> move.applyTo(tokens))
                      .filter(seen::add)
                      .forEach(open::add));
    }
    return List.copyOf(next);
  }

  private boolean isAllowed(ReplayMove move, ChoiceRules rules, CaseMarking marking) {
    for (ReplayMove.Arrival arrival : move.arrivals()) {
      Transition way = arrival.via();
      State source = way == null ? null : request.workflow().state(way.source());
      if (way != null
          && source != null
          && (ways.takesOne(source) || ways.optional(source).contains(way))) {
        List<Transition> flows = ways.flows(source);
        boolean finished =
            marking
                .placements()
                .contains(new CaseMarking.Placement(CaseMarking.PlacementKind.AFTER, source.uri()));
        int visit = marking.visits().getOrDefault(source.uri(), 0) + (finished ? 0 : 1);
        if (flows.contains(way)
            ? !rules.of(source, flows).allowed(visit)[flows.indexOf(way)]
            : ReplayWays.isAttachment(way) && !move.cuts()) {
          return false;
        }
      }
    }
    return true;
  }
}
