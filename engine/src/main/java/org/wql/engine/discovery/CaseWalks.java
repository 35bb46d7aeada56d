package org.wql.engine.discovery;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The states and transitions that each case passed, and where its steps and waits lie on them. */
final class CaseWalks {
  static final int NONE = -1;

  /**
   * The visit of a transition into a parallel composite, and those that leave its regions' starts.
   */
  private record Fork(int entry, List<Integer> firsts) {}

  /** For each step, when all that it follows had ended. An overlapping step starts before that. */
  final double[] ready;

  private final int[] stateVisit;
  private final int[] entryVisit;
  private final IntArrayList elements = new IntArrayList();
  private final DoubleArrayList amounts = new DoubleArrayList();
  private final IntArrayList firstVisit = IntArrayList.from(0);
  private final List<Fork> forks = new ArrayList<>();
  private final List<String> uris = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();

  CaseWalks(StepTable table) {
    ready = table.start.clone();
    stateVisit = new int[table.size()];
    Arrays.fill(stateVisit, NONE);
    entryVisit = stateVisit.clone();
  }

  /** The number by which visits name an element. */
  int number(String uri) {
    if (numbers.putIfAbsent(uri, uris.size()) == null) {
      uris.add(uri);
    }
    return requireNonNull(numbers.get(uri));
  }

  /** The URIs of the elements, by their numbers. */
  List<String> uris() {
    return uris;
  }

  /** Adds a visit to the present case. Its seconds are NaN where the log says nothing of them. */
  int visit(int element, double seconds) {
    elements.add(element);
    amounts.add(seconds);
    return elements.size() - 1;
  }

  /** Adds the visit of a step's state. Its wait lies on the entry, which may be {@link #NONE}. */
  void step(int step, int element, int entry, double readyAt) {
    stateVisit[step] = visit(element, 0);
    entryVisit[step] = entry;
    ready[step] = readyAt;
  }

  /**
   * The delay that these first visits have in common is to lie on the entry. Inner forks go first.
   */
  void fork(int entry, List<Integer> firsts) {
    forks.add(new Fork(entry, firsts));
  }

  void endCase() {
    firstVisit.add(elements.size());
  }

  int cases() {
    return firstVisit.size() - 1;
  }

  /** The visits of a case run from its first to the first of the next. */
  int firstVisit(int caseIndex) {
    return firstVisit.get(caseIndex);
  }

  int element(int visit) {
    return elements.get(visit);
  }

  /** The state of a step, or {@link #NONE}. */
  int stateOf(int step) {
    return stateVisit[step] == NONE ? NONE : elements.get(stateVisit[step]);
  }

  /** The transition on which a step's wait lies, or {@link #NONE}. */
  int entryOf(int step) {
    return entryVisit[step] == NONE ? NONE : elements.get(entryVisit[step]);
  }

  /** The seconds of each visit, given each step's work and delay. */
  double[] seconds(double[] work, double[] delay) {
    double[] seconds = amounts.toArray();
    for (int step = 0; step < work.length; step++) {
      if (stateVisit[step] != NONE) {
        seconds[stateVisit[step]] = work[step];
      }
      if (entryVisit[step] != NONE) {
        seconds[entryVisit[step]] = delay[step];
      }
    }
    for (Fork fork : forks) {
      double shared = fork.firsts().stream().mapToDouble(visit -> seconds[visit]).min().orElse(0);
      seconds[fork.entry()] += shared;
      fork.firsts().forEach(visit -> seconds[visit] -= shared);
    }
    return seconds;
  }
}
