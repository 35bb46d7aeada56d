package org.wql.engine.replay;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Trace;

/**
 * A case's way through a workflow. It holds all of the case's steps. Of a case that is open or does
 * not fit, it holds only those other states and transitions that a step proves.
 *
 * @param misfit why the case does not fit; null if it does
 */
public record TimedReplay(List<Visit> visits, @Nullable String misfit) {
  /**
   * One visit of a state or transition. Instants and lengths are in microseconds.
   *
   * @param element null for a step that no state stands for
   * @param own its share of the case's time; a composite's includes its inside
   * @param evidence what the visit says about the element's time
   */
  public record Visit(
      @Nullable Element element,
      Trace.@Nullable Step step,
      long start,
      long end,
      long own,
      Evidence evidence) {
    public Map<String, Double> costs() {
      return step == null ? Map.of() : step.costs();
    }

    public String label() {
      return element != null ? element.label() : requireNonNull(step).activity();
    }

    /** As in {@code compact(path)}. */
    public String token() {
      StateType type = step == null && element instanceof State state ? state.type() : null;
      return type == StateType.INITIAL ? "•" : type == StateType.FINAL ? "⊙" : label();
    }
  }

  public boolean hasUnknownStep() {
    return visits.stream().anyMatch(visit -> visit.element() == null);
  }

  /** What a log knows about the time of a visit. */
  public enum Evidence {
    /** It is a step, or the wait before one. */
    TIMED,
    /** Whatever time it took is part of a later wait. */
    ABSORBED,
    NONE
  }
}
