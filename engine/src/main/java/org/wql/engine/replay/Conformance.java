package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;

/**
 * How well recorded cases fit a workflow.
 *
 * @param explanations sentences for the user, the most frequent cause first
 */
public record Conformance(long fits, long misfits, List<String> explanations) {
  private static final int MOST_CAUSES = 10;
  private static final int MOST_EXAMPLES = 3;
  private static final int MOST_NAMES = 30;

  public static Conformance of(Workflow workflow, Iterable<CaseRecord> records, Watchdog watchdog) {
    Replayer replayer = new Replayer(workflow, watchdog);
    Map<String, List<String>> byCause = new TreeMap<>();
    Set<String> activities = new TreeSet<>();
    long cases = 0;
    for (CaseRecord record : records) {
      watchdog.check();
      if (SpanAllocation.wasSeen(record)) {
        cases++;
        record.trace().steps().forEach(step -> activities.add(step.activity()));
        String misfit = replayer.misfit(record.trace());
        if (misfit != null) {
          byCause.computeIfAbsent(misfit, cause -> new ArrayList<>()).add(record.name());
        }
      }
    }
    long misfits = byCause.values().stream().mapToLong(List::size).sum();
    List<String> explanations = new ArrayList<>();
    if (misfits > 0) {
      explanations.add(
          "Cases that do not fit \"%s\": %d of %d. They are kept, and USING RECORDS WHERE fits() leaves them out."
              .formatted(workflow.label(), misfits, cases));
      explainNames(workflow, activities, replayer, explanations);
      explainCauses(byCause, explanations);
    }
    return new Conformance(cases - misfits, misfits, explanations);
  }

  private static void explainNames(
      Workflow workflow, Set<String> activities, Replayer replayer, List<String> explanations) {
    List<String> lacking = activities.stream().filter(a -> replayer.states(a).isEmpty()).toList();
    Set<String> shown =
        activities.stream()
            .flatMap(a -> replayer.states(a).stream())
            .map(State::uri)
            .collect(Collectors.toSet());
    List<String> unseen =
        workflow.states().stream()
            .filter(state -> workflow.isStep(state) && !shown.contains(state.uri()))
            .map(State::label)
            .distinct()
            .toList();
    if (!lacking.isEmpty()) {
      explanations.add(
          "The workflow lacks these activities: %s. The option map renames them."
              .formatted(listed(lacking, MOST_NAMES)));
    }
    if (!unseen.isEmpty()) {
      explanations.add("No case has these steps: " + listed(unseen, MOST_NAMES) + ".");
    }
  }

  private static void explainCauses(Map<String, List<String>> byCause, List<String> explanations) {
    byCause.entrySet().stream()
        .sorted(Comparator.comparingInt(cause -> -cause.getValue().size()))
        .limit(MOST_CAUSES)
        .forEach(
            cause ->
                explanations.add(
                    "In %d %s, %s: %s."
                        .formatted(
                            cause.getValue().size(),
                            cause.getValue().size() == 1 ? "case" : "cases",
                            cause.getKey(),
                            listed(cause.getValue(), MOST_EXAMPLES))));
    if (byCause.size() > MOST_CAUSES) {
      explanations.add("Rarer causes that are not listed: " + (byCause.size() - MOST_CAUSES) + ".");
    }
  }

  static String listed(List<String> names, int most) {
    return names.stream().limit(most).collect(Collectors.joining("\", \"", "\"", "\""))
        + (names.size() > most ? " and " + (names.size() - most) + " more" : "");
  }
}
