package org.wql.engine.cases;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Visits;

/** A transition that a case took, and on which visit of its source, counted from 1. */
record Choice(Transition way, int visit) {
  static List<Choice> of(List<Walk.Visit> visits) {
    Map<String, Integer> counts = new HashMap<>();
    List<Choice> choices = new ArrayList<>();
    for (Walk.Visit visit : visits) {
      if (visit.element() instanceof State state) {
        counts.merge(state.uri(), 1, Integer::sum);
      } else if (visit.element() instanceof Transition way) {
        choices.add(new Choice(way, counts.getOrDefault(way.source(), 1)));
      }
    }
    return choices;
  }

  Setting.Decision decision() {
    return new Setting.Decision(way.source(), way.target(), new Visits(visit, visit));
  }
}
