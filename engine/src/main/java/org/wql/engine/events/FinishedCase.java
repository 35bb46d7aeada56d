package org.wql.engine.events;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Need;

/**
 * A case that has left a {@link LoadSimulation}. Times are seconds from the start of the
 * simulation. Read it only in the call that hands it over, since it draws its costs on demand.
 */
public interface FinishedCase {
  /**
   * A passage of a stored state or transition.
   *
   * @param element its position among the stored states, then transitions
   * @param scope the position of the visit around it in the case's list, or -1
   * @param start when it first had what it needs; NaN if it was cut while it waited
   * @param waiting the time from ready to end in which it lacked what it needs
   * @param work the rest of that time
   * @param costs without pay; a composite's include its inside
   * @param held null if it needs nothing or never started
   * @param unit which unit of the first resource it started with, from 1; else 0
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and made for every step of a run.
  record FinishedVisit(
      int element,
      int scope,
      double ready,
      double start,
      double end,
      double waiting,
      double work,
      double[] costs,
      Need.@Nullable Alternative held,
      int unit) {}

  /** Its place in the order of arrival, from 0. */
  long number();

  /** The position of its stream in the model. */
  int stream();

  CaseType type();

  /** False if it got stuck or deadlocked. It then gave back what it held. */
  boolean succeeded();

  double arrival();

  double end();

  /** The time during which any of its steps waited. */
  double waiting();

  /** The total of the cost at this position of {@link CaseType#costs}, without pay. */
  double cost(int position);

  /** In the order of becoming ready. */
  List<FinishedVisit> visits();
}
