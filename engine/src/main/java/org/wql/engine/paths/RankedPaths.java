package org.wql.engine.paths;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.wql.engine.base.Declined;
import org.wql.engine.base.WorkBudget;

/**
 * A lazy list of partial paths, most probable first, filled from a priority queue one unit of work
 * at a time. It never blocks: a list may search long for a path that does not exist, and its user
 * must stay free to turn elsewhere.
 */
final class RankedPaths {
  /** The cost of a partial path that does not exist. */
  static final long NONE = Long.MAX_VALUE;

  private static final long BYTES_PER_TASK = 80;
  private static final long BYTES_PER_PARTIAL_PATH = 250;
  private static final long BYTES_PER_PREEMPTION = 120;

  /** Among equals the latest comes first, which finishes one path before it starts the next. */
  private record Task(long cost, long age, Runnable work) implements Comparable<Task> {
    @Override
    public int compareTo(Task other) {
      return cost != other.cost ? Long.compare(cost, other.cost) : Long.compare(other.age, age);
    }
  }

  private final WorkBudget budget;
  private final List<PartialPath> found = new ArrayList<>();
  private final PriorityQueue<Task> tasks = new PriorityQueue<>(4);
  private long age;

  RankedPaths(WorkBudget budget) {
    this.budget = budget;
  }

  boolean has(int rank) {
    return rank < found.size();
  }

  PartialPath get(int rank) {
    return found.get(rank);
  }

  /**
   * The cost of a partial path that is found; for any other, a cost that it does not fall below.
   */
  long bound(int rank) {
    return has(rank) ? found.get(rank).cost() : tasks.isEmpty() ? NONE : tasks.element().cost();
  }

  void work() {
    budget.spend(1);
    budget.keep(-BYTES_PER_TASK);
    tasks.remove().work().run();
  }

  /** Works until a partial path is found, is known not to exist, or the given units are used. */
  boolean seek(int rank, long units) {
    for (long until = budget.spent() + units;
        !has(rank) && !tasks.isEmpty() && budget.spent() < until; ) {
      work();
    }
    return has(rank);
  }

  /** Puts work off until it is the most promising. Nothing that it leads to may cost less. */
  void plan(long cost, Runnable work) {
    if (cost < 0) {
      throw new Declined("The paths are too improbable to be told apart.");
    }
    budget.keep(BYTES_PER_TASK);
    tasks.add(new Task(cost, age++, work));
  }

  void offer(PartialPath partialPath) {
    budget.keep(
        BYTES_PER_PARTIAL_PATH
            + BYTES_PER_PREEMPTION * partialPath.preemptions().size()
            + 4L * partialPath.regions().size());
    plan(partialPath.cost(), () -> found.add(partialPath));
  }

  /**
   * Takes each partial path of another ranking in its turn, which comes at its cost plus the
   * offset.
   */
  void follow(RankedPaths source, long offset, Consumer<PartialPath> each) {
    follow(source, 0, offset, each);
  }

  private void follow(RankedPaths source, int rank, long offset, Consumer<PartialPath> each) {
    long bound = source.bound(rank);
    if (bound == NONE) {
      return;
    }
    plan(
        offset + bound,
        () -> {
          if (source.bound(rank) > bound) {
            follow(source, rank, offset, each);
          } else if (source.has(rank)) {
            follow(source, rank + 1, offset, each);
            each.accept(source.get(rank));
          } else {
            source.work();
            follow(source, rank, offset, each);
          }
        });
  }
}
