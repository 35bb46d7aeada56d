package org.wql.engine.blocks;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.numbers.Distribution;

/**
 * The time and costs that each element carries in one query. Measures are positions in a list that
 * starts with time.
 */
public final class ElementAmounts {
  private final ScopeTree scopeTree;
  private final List<Measure> measures;
  private final @Nullable Distribution[][] own;
  private final boolean[][] replaced;

  /**
   * @param partial the scopes of which only a part runs, whose own values are not used
   * @param meansOnly whether each distribution is replaced by its mean
   */
  ElementAmounts(
      Unfolding unfolding,
      ScopeTree scopeTree,
      List<Measure> measures,
      BitSet partial,
      boolean meansOnly) {
    this.scopeTree = scopeTree;
    this.measures = measures;
    own = new Distribution[measures.size()][scopeTree.size()];
    replaced = new boolean[measures.size()][scopeTree.size()];
    for (int measure = 0; measure < measures.size(); measure++) {
      // Equal values share one distribution, and with it whatever a solver works out for it.
      Map<Value, Distribution> known = new HashMap<>();
      for (int element = 0; element < scopeTree.size(); element++) {
        Value value = scopeTree.element(element).values().get(measures.get(measure));
        if (value != null && !partial.get(element)) {
          Distribution distribution = known.get(value);
          if (distribution == null) {
            distribution =
                distribution(unfolding, element, measures.get(measure), value, meansOnly);
            known.put(value, distribution);
          }
          own[measure][element] = distribution;
        }
        int scope = scopeTree.parent(element);
        replaced[measure][element] =
            scope != ScopeTree.TOP && (replaced[measure][scope] || has(scope, measure));
      }
    }
  }

  private Distribution distribution(
      Unfolding unfolding, int element, Measure measure, Value value, boolean meansOnly) {
    try {
      Distribution distribution = Distribution.of(value, measure);
      if (!Double.isFinite(distribution.meanSquare())) {
        throw new WqlException(
            ErrorCode.VALUE, "Its expectation is infinite, or too large to compute with.");
      }
      return meansOnly && !distribution.isConstant()
          ? Distribution.constant(distribution.mean())
          : distribution;
    } catch (WqlException e) {
      throw new WqlException(
          e.code(),
          "The "
              + measure.name()
              + " of "
              + unfolding.describe(scopeTree.element(element))
              + ": "
              + e.detail());
    }
  }

  public List<Measure> measures() {
    return measures;
  }

  public boolean has(int element, int measure) {
    return own[measure][element] != null;
  }

  /** The element's own value; 0 if it has none. */
  public Distribution own(int element, int measure) {
    Distribution distribution = own[measure][element];
    return distribution == null ? Distribution.ZERO : distribution;
  }

  /** Whether a composite or region around the element has a value of its own. */
  public boolean isReplaced(int element, int measure) {
    return replaced[measure][element];
  }

  /** What a visit adds to the run's total. */
  public Distribution inTotal(int element, int measure) {
    return replaced[measure][element] ? Distribution.ZERO : own(element, measure);
  }

  /** What a step adds to its thread's total. A block's regions add their own. */
  public Distribution addedBy(BlockStep step, int measure) {
    if (measure == 0) {
      return step.clockTime();
    }
    return step.isVisit() ? inTotal(step.element(), measure) : Distribution.ZERO;
  }

  /** Every distinct value of a measure. */
  public Set<Distribution> all(int measure) {
    Set<Distribution> all = new LinkedHashSet<>();
    for (Distribution distribution : own[measure]) {
      if (distribution != null) {
        all.add(distribution);
      }
    }
    return all;
  }

  /** The scope whose row includes this element's cost, or {@link ScopeTree#TOP} for none. */
  public int costOwner(int element, int measure) {
    int scope = scopeTree.parent(element);
    return scope == ScopeTree.TOP || has(scope, measure) ? ScopeTree.TOP : scope;
  }
}
