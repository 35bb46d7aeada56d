package org.wql.engine.resume;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.net.CaseMarking;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.OutgoingFlows;
import org.wql.engine.replay.CaseFrontier;
import org.wql.engine.replay.EnabledSteps;
import org.wql.engine.replay.RecordWarnings;
import org.wql.engine.replay.ReplayResult;
import org.wql.engine.replay.Replayer;

/** Places the tokens of running cases in a diagram whose concurrency does not nest. */
final class TokenPlacement {
  private record Marked(TokenPlacement diagram, CaseMarking marking) implements CaseState {
    @Override
    public RunnableModel model() {
      return diagram.remaining.apply(marking);
    }

    @Override
    public List<State> next() {
      return diagram.next(marking);
    }
  }

  private final Request request;
  private final Inputs inputs;
  private final Function<CaseMarking, RunnableModel> remaining;
  private final RecordWarnings recordWarnings;
  private final Replayer strict;
  private final Replayer lenient;

  /** The function gives the model of what remains from a marking. */
  TokenPlacement(
      Request request,
      Inputs inputs,
      Function<CaseMarking, RunnableModel> remaining,
      RecordWarnings recordWarnings) {
    this.request = request;
    this.inputs = inputs;
    this.remaining = remaining;
    this.recordWarnings = recordWarnings;
    strict = new Replayer(request.workflow(), request.execution().watchdog());
    lenient =
        new Replayer(request.workflow(), request.execution().watchdog(), /* skipsSteps= */ true);
  }

  CaseState caseState(CaseRecord record, List<String> activities, double after) {
    ReplayResult replay = strict.replay(activities, true);
    if (replay.misfit() != null) {
      recordWarnings.add(
          record,
          "the case left the model, as %s. The estimate takes missing steps as done, and passes over those that still cannot come."
              .formatted(replay.misfit()));
      List<String> kept = new ArrayList<>(activities);
      for (replay = lenient.replay(kept, true);
          replay.steps() < kept.size();
          replay = lenient.replay(kept, true)) {
        kept.remove(replay.steps());
      }
    }
    CaseFrontier frontier = Objects.requireNonNull(replay.frontier());
    for (State state : frontier.finished()) {
      if (OutgoingFlows.of(request.workflow(), state).optional().size() > 1) {
        recordWarnings.add(
            record,
            "the estimate assumes that %s took only the ways that the record shows."
                .formatted(request.workflow().describe(state)));
      }
    }
    return new Marked(this, frontier.marking(after));
  }

  private List<State> next(CaseMarking marking) {
    ChoiceRules rules =
        new ChoiceRules(Unfolding.none(request.workflow()), inputs, request.execution().guards());
    return EnabledSteps.of(
        request.workflow(),
        marking,
        flow -> isAllowed(flow, rules, marking),
        request.execution().watchdog());
  }

  private boolean isAllowed(Transition flow, ChoiceRules rules, CaseMarking marking) {
    State source = request.workflow().state(flow.source());
    OutgoingFlows flows = OutgoingFlows.of(request.workflow(), source);
    if (flows.split() != NetNode.Split.ONE && !flows.optional().contains(flow)) {
      return true;
    }
    boolean finished =
        marking
            .placements()
            .contains(new CaseMarking.Placement(CaseMarking.PlacementKind.AFTER, source.uri()));
    int visit = marking.visits().getOrDefault(source.uri(), 0) + (finished ? 0 : 1);
    return rules.of(source, flows.all()).allowed(visit)[flows.all().indexOf(flow)];
  }
}
