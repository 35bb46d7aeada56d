package org.wql.engine.binding;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.base.Truth;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Visits;
import org.wql.engine.numbers.Decimals;

/**
 * How one state chooses among its transitions: weights, decisions, guards, steering, scaling. All
 * methods choose through this class. It is immutable, so threads may share it.
 */
public final class ChoiceRule {
  /** A transition with this attribute is dropped when another one's guard is true. */
  public static final String DEFAULT_FLOW = "default";

  record Branch(Transition transition, @Nullable Guard guard, @Nullable String storedTarget) {}

  /** What a true guard means for the other transitions. It always excludes the default flow. */
  enum Conditions {
    /** Nothing more. */
    EACH,
    /** It excludes those that come after it in a diagram's file. */
    FIRST_TRUE,
    /**
     * It excludes those with no guard. Where all are false and no flow is the default, none counts.
     */
    PROSIMOS
  }

  private final Conditions conditions;
  private final List<Branch> branches;
  private final Map<String, Object> variables;
  private final List<List<Setting.DecisionSetting>> decisions;
  private final double[] weights;

  /** Which transitions the guards leave at some visit; null until it is asked for. */
  @SuppressWarnings("VolatileArrayField") // It is filled before it is shared, and never changed.
  private volatile boolean @Nullable [] everLeft;

  ChoiceRule(
      Conditions conditions,
      List<Branch> branches,
      Map<String, Object> variables,
      List<List<Setting.DecisionSetting>> decisions) {
    this.conditions = conditions;
    this.branches = branches;
    this.variables = variables;
    this.decisions = decisions;
    List<@Nullable Double> given = new ArrayList<>(branches.size());
    for (Branch branch : branches) {
      given.add(branch.transition().probability());
    }
    weights = weights(given);
  }

  /** Transitions with no probability share equally what the others leave of 1. */
  public static double[] weights(List<@Nullable Double> probabilities) {
    int unset = Collections.frequency(probabilities, null);
    double rest = 1;
    if (unset > 0 && unset < probabilities.size()) {
      rest = Decimals.leftOver(probabilities.stream().filter(Objects::nonNull).mapToDouble(p -> p));
    }
    double[] weights = new double[probabilities.size()];
    for (int i = 0; i < weights.length; i++) {
      Double probability = probabilities.get(i);
      weights[i] = probability != null ? probability : Math.max(0, rest) / unset;
    }
    return weights;
  }

  public int size() {
    return branches.size();
  }

  public Transition transition(int index) {
    return branches.get(index).transition();
  }

  /**
   * Each transition's probability when the state finishes for the given time; all 0 if it is stuck.
   *
   * @param leadsToEnd for each transition, whether it does; null for no steering
   */
  public double[] probabilities(int visit, boolean @Nullable [] leadsToEnd) {
    boolean[] kept = allowed(visit);
    boolean steers = false;
    for (int i = 0; leadsToEnd != null && i < kept.length; i++) {
      steers |= leadsToEnd[i];
    }
    double sum = 0;
    int count = 0;
    for (int i = 0; i < kept.length; i++) {
      kept[i] &= !steers || (leadsToEnd != null && leadsToEnd[i]);
      sum += kept[i] ? weights[i] : 0;
      count += kept[i] ? 1 : 0;
    }
    double[] probabilities = new double[kept.length];
    for (int i = 0; i < kept.length; i++) {
      probabilities[i] = !kept[i] ? 0 : sum == 0 ? 1.0 / count : weights[i] / sum;
    }
    return probabilities;
  }

  /** Which transitions the decisions and guards leave at this visit. */
  public boolean[] allowed(int visit) {
    List<Setting.DecisionSetting> deciding = deciding(visit);
    boolean[] kept = leftByGuards(index -> truth(index, visit));
    for (int i = 0; i < kept.length; i++) {
      kept[i] &= deciding.isEmpty() || names(deciding, i);
    }
    return kept;
  }

  /** What a transition's guard says at this visit; unknown if it has none that counts. */
  public Truth truth(int index, int visit) {
    Guard guard = branches.get(index).guard();
    return guard == null ? Truth.UNKNOWN : GuardEvaluation.atVisit(variables, visit).truth(guard);
  }

  private boolean[] leftByGuards(IntFunction<Truth> evaluation) {
    Truth[] truths = new Truth[branches.size()];
    boolean[] kept = new boolean[truths.length];
    int guards = 0;
    int refuted = 0;
    int proven = 0;
    boolean hasDefault = false;
    long firstTrue = Long.MAX_VALUE;
    for (int i = 0; i < truths.length; i++) {
      truths[i] = evaluation.apply(i);
      guards += branches.get(i).guard() != null ? 1 : 0;
      refuted += truths[i] == Truth.FALSE ? 1 : 0;
      hasDefault |= isDefault(i);
      if (truths[i] == Truth.TRUE && !isDefault(i)) {
        proven++;
        firstTrue = Math.min(firstTrue, transition(i).bpmn().order());
      }
    }
    for (int i = 0; i < truths.length; i++) {
      kept[i] = truths[i] != Truth.FALSE && !(proven > 0 && isDefault(i));
      if (conditions == Conditions.FIRST_TRUE && proven > 0) {
        kept[i] &= firstTrue == 0 || transition(i).bpmn().order() <= firstTrue;
      } else if (conditions == Conditions.PROSIMOS && proven > 0) {
        kept[i] &= branches.get(i).guard() != null;
      } else if (conditions == Conditions.PROSIMOS && guards > 0 && refuted == guards) {
        kept[i] = !hasDefault || isDefault(i);
      }
    }
    return kept;
  }

  private boolean isDefault(int index) {
    return Boolean.TRUE.equals(transition(index).attributes().get(DEFAULT_FLOW));
  }

  private List<Setting.DecisionSetting> deciding(int visit) {
    for (List<Setting.DecisionSetting> source : decisions) {
      List<Setting.DecisionSetting> covering =
          source.stream().filter(each -> each.visits().covers(visit)).toList();
      if (!covering.isEmpty()) {
        return covering;
      }
    }
    return List.of();
  }

  private boolean names(List<Setting.DecisionSetting> some, int index) {
    return some.stream().anyMatch(each -> each.target().equals(branches.get(index).storedTarget()));
  }

  private boolean countsVisits(int index) {
    Guard guard = branches.get(index).guard();
    return guard != null && guard.countsVisits();
  }

  /** Whether the search for the end may follow this transition. */
  public boolean isOpen(int index) {
    return !isClosedByGuard(index) && !isClosedByDecision(index);
  }

  public boolean isClosedByGuard(int index) {
    boolean[] open = everLeft;
    if (open == null) {
      open = leftByGuards(each -> countsVisits(each) ? Truth.UNKNOWN : truth(each, 1));
      everLeft = open;
    }
    return !open[index];
  }

  private boolean isClosedByDecision(int index) {
    for (List<Setting.DecisionSetting> source : decisions) {
      if (names(source, index)) {
        return false;
      }
      if (source.stream().anyMatch(each -> each.visits().equals(Visits.ALL))) {
        return true;
      }
    }
    return false;
  }

  public boolean hasDecisions() {
    return !decisions.isEmpty();
  }

  /** Which visits this rule tells apart. */
  public VisitPeriodicity periodicity() {
    VisitPeriodicity periodicity = VisitPeriodicity.STEADY;
    for (List<Setting.DecisionSetting> source : decisions) {
      for (Setting.DecisionSetting decision : source) {
        Visits visits = decision.visits();
        periodicity =
            periodicity.and(
                VisitPeriodicity.steadyFrom(
                    visits.last() == Visits.UNBOUNDED ? visits.first() : visits.last() + 1.0));
      }
    }
    for (Branch branch : branches) {
      if (branch.guard() != null) {
        periodicity = periodicity.and(GuardPeriodicity.of(branch.guard(), variables));
      }
    }
    return periodicity;
  }
}
