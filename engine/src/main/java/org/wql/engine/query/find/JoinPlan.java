package org.wql.engine.query.find;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.wql.engine.base.SearchBudget;

/** The order in which a conjunction's variables are bound, with the tests after each. */
final class JoinPlan {
  /** Binds one variable. */
  record Stage(int slot, Function<Match, ValueCursor> values, List<Predicate<Match>> tests) {}

  private final List<Predicate<Match>> first;
  private final Stage[] stages;
  private final SearchBudget budget;

  JoinPlan(List<Predicate<Match>> first, List<Stage> stages, SearchBudget budget) {
    this.first = first;
    this.stages = stages.toArray(Stage[]::new);
    this.budget = budget;
  }

  /** This plan after a stage that binds the variable which it was given. */
  JoinPlan after(int slot, Function<Match, ValueCursor> values) {
    return new JoinPlan(
        List.of(),
        Stream.concat(Stream.of(new Stage(slot, values, first)), Arrays.stream(stages)).toList(),
        budget);
  }

  /** With a test before anything is bound. */
  JoinPlan onlyIn(Predicate<Match> test) {
    return new JoinPlan(
        Stream.concat(Stream.of(test), first.stream()).toList(), List.of(stages), budget);
  }

  /** With a test after the last stage. */
  JoinPlan onlyIf(Predicate<Match> test) {
    Stage[] tested = stages.clone();
    Stage last = tested[tested.length - 1];
    tested[tested.length - 1] =
        new Stage(
            last.slot(),
            last.values(),
            Stream.concat(last.tests().stream(), Stream.of(test)).toList());
    return new JoinPlan(first, List.of(tested), budget);
  }

  Run start(Match match) {
    return new Run(match);
  }

  /** Backtracks through the stages. It holds no match but the current one. */
  final class Run {
    private final Match match;
    private final ValueCursor[] cursors = new ValueCursor[stages.length];
    private boolean started;
    private int depth = -1;

    private Run(Match match) {
      this.match = match;
    }

    /** Puts the next match in place, if there is one. */
    boolean advance() {
      if (!started) {
        started = true;
        if (passes(first) && descend()) {
          return true;
        }
      }
      while (depth >= 0) {
        Object value = cursors[depth].next();
        if (value == null) {
          depth--;
          continue;
        }
        match.set(stages[depth].slot(), value);
        if (passes(stages[depth].tests()) && descend()) {
          return true;
        }
      }
      return false;
    }

    /** Opens the next stage; true if there is none. */
    private boolean descend() {
      if (depth + 1 == stages.length) {
        return true;
      }
      depth++;
      cursors[depth] = stages[depth].values().apply(match);
      return false;
    }

    private boolean passes(List<Predicate<Match>> tests) {
      budget.spend(1 + tests.size());
      for (int i = 0; i < tests.size(); i++) {
        if (!tests.get(i).test(match)) {
          return false;
        }
      }
      return true;
    }
  }
}
