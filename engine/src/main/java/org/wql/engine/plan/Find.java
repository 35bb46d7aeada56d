package org.wql.engine.plan;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * {@code FIND}. Its WHERE rule is a part of the pattern.
 *
 * @param workflows empty for every workflow
 * @param options the OPTIONS clause, already accepted by {@link org.wql.engine.base.Options#with}
 */
public record Find(
    boolean distinct,
    List<FindColumn> columns,
    List<Ref> workflows,
    Pattern pattern,
    List<FindOrder> order,
    @Nullable Long limit,
    Map<String, Object> options)
    implements Statement {
  public Find {
    columns = List.copyOf(columns);
    workflows = List.copyOf(workflows);
    order = List.copyOf(order);
    options = Map.copyOf(options);
  }

  /** A column with an empty name is hidden. */
  public record FindColumn(String name, Formula formula) {}

  public record FindOrder(Formula formula, boolean descending) {}
}
