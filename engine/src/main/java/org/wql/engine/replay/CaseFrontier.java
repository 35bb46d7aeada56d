package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.net.Arc;
import org.wql.engine.net.CaseMarking;
import org.wql.engine.net.CaseMarking.Placement;
import org.wql.engine.net.CaseMarking.PlacementKind;
import org.wql.engine.net.NetNode;

/**
 * Where an open case stands: after its steps and the moves without which they could not have come.
 * The other moves of its replay are still open.
 *
 * @param finished the states that it has finished, once for each visit
 */
public record CaseFrontier(List<Placement> placements, List<State> finished) {
  static CaseFrontier of(List<Occurrence> history) {
    Set<Occurrence> passed = new HashSet<>();
    for (int i = history.size() - 1; i >= 0; i--) {
      Occurrence occurrence = history.get(i);
      if (occurrence.isStep() || passed.contains(occurrence)) {
        passed.addAll(occurrence.needs);
      }
    }
    CaseFrontier frontier = new CaseFrontier(new ArrayList<>(), new ArrayList<>());
    for (Occurrence occurrence : history) {
      boolean proven = occurrence.isStep() || passed.contains(occurrence);
      if (proven && occurrence.finished != null) {
        frontier.finished.add(occurrence.finished);
        if (!passed.contains(occurrence)) {
          frontier.add(PlacementKind.AFTER, occurrence.finished);
        }
      } else if (!proven && occurrence.branch != null && passed.containsAll(occurrence.needs)) {
        frontier.addBranch(occurrence.branch);
      }
    }
    frontier.placements.sort(Comparator.comparing(Placement::kind).thenComparing(Placement::uri));
    return frontier;
  }

  private void add(PlacementKind kind, Element element) {
    placements.add(new Placement(kind, element.uri()));
  }

  /** Further instances of an activity are left out, as an estimate from here says. */
  private void addBranch(Arc arc) {
    State owner = arc.source.owner;
    boolean isInstance =
        owner != null
            && owner.equals(arc.target.stored)
            && owner.bpmn().instances() == BpmnNode.Instances.PARALLEL;
    if (arc.stored != null && arc.stored.bpmn().isSequenceFlow()) {
      add(PlacementKind.ALONG, arc.stored);
    } else if (!isInstance) {
      addFirstStates(arc.target);
    }
  }

  private void addFirstStates(NetNode node) {
    if (node.stored != null) {
      add(PlacementKind.BEFORE, node.stored);
    } else if (node.start != null) {
      addFirstStates(node.start);
    } else if (!node.spontaneous) {
      node.out.stream()
          .limit(node.forks() ? Long.MAX_VALUE : 1)
          .forEach(arc -> addFirstStates(arc.target));
    }
  }

  public CaseMarking marking(double elapsed) {
    Map<String, Integer> visits = new HashMap<>();
    finished.forEach(state -> visits.merge(state.uri(), 1, Integer::sum));
    return new CaseMarking(placements, visits, elapsed);
  }
}
