package org.wql.engine.discovery;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.SpanAllocation;
import org.wql.engine.replay.TimedReplay;

/** Walks cases through a workflow that somebody drew, by replay. */
final class KeptStructure {
  /** From this share of fitting cases on, the others' partial walks can be spared. */
  private static final double MOSTLY_FITTING = 0.9;

  private KeptStructure() {}

  static WalkedStructure walk(
      StepTable table, Workflow workflow, double fitness, Watchdog watchdog) {
    boolean classable =
        fitness >= MOSTLY_FITTING && workflow.semantics() != Workflow.Semantics.BPMN;
    Replayer replayer = new Replayer(workflow, watchdog);
    CaseWalks walks = new CaseWalks(table);
    for (int c = 0; c < table.cases.size(); c++) {
      TimedReplay replay = replayer.walk(table.cases.get(c).trace());
      if (!classable || replay.misfit() == null) {
        add(replay, table.trace(c), walks);
      }
      walks.endCase();
    }
    return new WalkedStructure(uncovered(workflow, walks), walks, classable);
  }

  /** Without the own times of composites around steps, which would hide the steps' times. */
  private static Workflow uncovered(Workflow workflow, CaseWalks walks) {
    Set<State> around = new HashSet<>();
    for (String uri : walks.uris()) {
      if (workflow.element(uri) instanceof State step) {
        workflow.ancestors(step).forEach(around::add);
      }
    }
    return workflow.with(
        workflow.states().stream()
            .map(
                state ->
                    around.contains(state)
                        ? state.withValues(state.values().with(Measure.TIME, null))
                        : state)
            .toList(),
        workflow.transitions());
  }

  private static void add(TimedReplay replay, int[] trace, CaseWalks walks) {
    Map<String, Map.Entry<Integer, Long>> entries = new HashMap<>();
    int position = 0;
    for (TimedReplay.Visit visit : replay.visits()) {
      Element element = visit.element();
      if (visit.step() != null) {
        int step = trace[position++];
        if (element != null) {
          Map.Entry<Integer, Long> entry =
              Objects.requireNonNullElse(
                  entries.remove(element.uri()), Map.entry(CaseWalks.NONE, visit.start()));
          walks.step(
              step,
              walks.number(element.uri()),
              entry.getKey(),
              SpanAllocation.seconds(entry.getValue()));
        }
      } else if (element instanceof Transition transition) {
        boolean timed = visit.evidence() == TimedReplay.Evidence.TIMED;
        int at =
            walks.visit(
                walks.number(transition.uri()),
                timed ? SpanAllocation.seconds(visit.own()) : Double.NaN);
        if (timed) {
          entries.put(transition.target(), Map.entry(at, visit.start()));
        }
      }
    }
  }
}
