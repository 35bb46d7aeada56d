package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Visits;

/** A transition that a case took, and on which visit of its source, counted from 1. */
public record TakenTransition(Transition way, int visit) {
  public static List<TakenTransition> of(List<TimedReplay.Visit> visits) {
    Map<String, Integer> counts = new HashMap<>();
    List<TakenTransition> choices = new ArrayList<>();
    for (TimedReplay.Visit visit : visits) {
      if (visit.element() instanceof State state) {
        counts.merge(state.uri(), 1, Integer::sum);
      } else if (visit.element() instanceof Transition way) {
        choices.add(new TakenTransition(way, counts.getOrDefault(way.source(), 1)));
      }
    }
    return choices;
  }

  public Setting.DecisionSetting decision() {
    return new Setting.DecisionSetting(way.source(), way.target(), new Visits(visit, visit));
  }
}
