package org.wql.engine.replay;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Workflow;

/** Matches a log's activities to states: by name, or else ignoring letter case and spacing. */
public final class ActivityMatcher {
  private static final Pattern SPACES = Pattern.compile("[\\p{Z}\\s]+");

  private final Map<String, List<State>> exact = new HashMap<>();
  private final Map<String, List<State>> loose = new HashMap<>();

  private ActivityMatcher(Workflow workflow) {
    for (State state : workflow.states()) {
      if (state.name() != null || state.type() == StateType.SIMPLE) {
        exact.computeIfAbsent(state.label(), key -> new ArrayList<>(1)).add(state);
        loose.computeIfAbsent(loosened(state.label()), key -> new ArrayList<>(1)).add(state);
      }
    }
  }

  public static ActivityMatcher of(Workflow workflow) {
    return workflow.derived(ActivityMatcher.class, ActivityMatcher::new);
  }

  List<State> states(String activity) {
    List<State> named = exact.get(activity);
    return named != null ? named : loose.getOrDefault(loosened(activity), List.of());
  }

  public Set<String> names() {
    return exact.keySet();
  }

  private static String loosened(String name) {
    return SPACES
        .matcher(Normalizer.normalize(name, Normalizer.Form.NFC))
        .replaceAll(" ")
        .strip()
        .toLowerCase(Locale.ROOT);
  }
}
