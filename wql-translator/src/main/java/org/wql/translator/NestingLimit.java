package org.wql.translator;

import java.util.List;
import java.util.function.BiFunction;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.WqlException;

/** Keeps trees shallow enough for whatever walks them recursively. */
final class NestingLimit {
  private NestingLimit() {}

  static int check(int depth, Limits limits, SourcePosition place) {
    if (depth > limits.nesting()) {
      throw new WqlException(
          ErrorCode.LIMIT,
          place,
          "This is past the limit on nesting, %d levels (dbms.wql.limits.nesting). Each bracket and each arithmetic operator is one."
              .formatted(limits.nesting()));
    }
    return depth;
  }

  /** Joins by an associative operator, in a tree of logarithmic depth. */
  static <T> T balanced(List<T> operands, BiFunction<T, T, T> join) {
    int half = operands.size() / 2;
    return half == 0
        ? operands.get(0)
        : join.apply(
            balanced(operands.subList(0, half), join),
            balanced(operands.subList(half, operands.size()), join));
  }
}
