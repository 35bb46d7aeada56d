package org.wql.engine.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.InstantText;

/**
 * The records that a query takes values from.
 *
 * @param record {@code USING RECORD}
 * @param named {@code USING RECORDS a, b}
 * @param filter {@code USING RECORDS WHERE}
 * @param all {@code USING ALL RECORDS}
 * @param open {@code USING OPEN RECORDS}
 * @param asOf {@code AS OF}: the log is read as it stood then
 */
public record Sources(
    @Nullable Ref record,
    List<Ref> named,
    @Nullable Guard filter,
    boolean all,
    boolean open,
    @Nullable InstantText asOf,
    boolean learnProbabilities) {
  public static final Sources NONE = new Sources(null, List.of(), null, false, false, null, false);

  public Sources {
    named = List.copyOf(named);
  }

  public boolean choosesRecords() {
    return all || open || filter != null || !named.isEmpty();
  }
}
