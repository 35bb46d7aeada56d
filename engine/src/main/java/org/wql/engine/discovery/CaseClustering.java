package org.wql.engine.discovery;

import com.carrotsearch.hppc.sorting.IndirectSort;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/**
 * Sorts cases into classes within which steps are closer to independent. A case's time is mostly
 * one long wait, so a class starts as the cases of similar length that have it in the same place.
 * The classes may be refined as a mixture of Markov chains, by classification EM (Celeux and
 * Govaert, 1992), an iteration of which costs the visits times the classes.
 */
final class CaseClustering {
  private static final int ITERATIONS = 6;
  private static final int MOST_FITTED_CASES = 4000;

  /** A visit's time counts by its order of magnitude, in powers of 4 around the mean case's. */
  private static final int MAGNITUDES = 10;

  /**
   * The visits of the whole log's behaviour that are added to each class, so nothing is ruled out.
   */
  private static final double PRIOR = 1;

  private final CaseWalks walks;
  private final int[] symbols;
  private final int[] choiceOf;
  private final int[] byTotal;

  /** For each case, the element and the round of its longest visit, as one number. */
  private final int[] longest;

  CaseClustering(Workflow workflow, CaseWalks walks, double[] seconds) {
    this.walks = walks;
    int rounds = ElementTimes.rounds(workflow);
    byte[] round = ElementTimes.roundOfEachVisit(workflow, walks);
    longest = new int[walks.cases()];
    for (int c = 0; c < longest.length; c++) {
      double most = 0;
      for (int visit = walks.firstVisit(c); visit < walks.firstVisit(c + 1); visit++) {
        if (seconds[visit] > most) {
          most = seconds[visit];
          longest[c] = 1 + walks.element(visit) * rounds + round[visit];
        }
      }
    }
    double[] totals = new double[walks.cases()];
    Arrays.setAll(
        totals,
        c ->
            Arrays.stream(seconds, walks.firstVisit(c), walks.firstVisit(c + 1))
                .filter(x -> x > 0)
                .sum());
    byTotal =
        IndirectSort.mergesort(0, totals.length, (a, b) -> Double.compare(totals[a], totals[b]));
    double mean = Arrays.stream(totals).average().orElseThrow();
    symbols = new int[seconds.length];
    for (int visit = 0; visit < seconds.length; visit++) {
      int magnitude = seconds[visit] > 0 ? (Math.getExponent(seconds[visit] / mean) + 16) / 2 : 0;
      symbols[visit] =
          walks.element(visit) * MAGNITUDES + Math.max(0, Math.min(MAGNITUDES - 1, magnitude));
    }
    Map<String, Integer> choices = new HashMap<>();
    choiceOf =
        walks.uris().stream()
            .map(
                uri ->
                    workflow.element(uri) instanceof Transition way ? "from " + way.source() : uri)
            .mapToInt(choice -> choices.computeIfAbsent(choice, key -> choices.size()))
            .toArray();
  }

  /**
   * For each case its class, of at most so many. The commonest pairs of a stratum of total time and
   * a place of the longest visit each get one, and the rest of each stratum gets one.
   */
  int[] byLongestVisit(int classes) {
    int strata = (int) Math.ceil(Math.sqrt(classes));
    long[] cell = new long[byTotal.length];
    for (int rank = 0; rank < cell.length; rank++) {
      cell[byTotal[rank]] =
          (long) longest[byTotal[rank]] * strata + (long) rank * strata / cell.length;
    }
    List<Long> commonest =
        Arrays.stream(cell)
            .boxed()
            .collect(Collectors.groupingBy(each -> each, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .sorted(Map.Entry.<Long, Long>comparingByValue().reversed())
            .limit(classes - strata)
            .map(Map.Entry::getKey)
            .toList();
    return withoutGaps(
        Arrays.stream(cell)
            .mapToInt(
                each ->
                    commonest.contains(each)
                        ? strata + commonest.indexOf(each)
                        : (int) (each % strata))
            .toArray());
  }

  /** The classes, with each case moved to the one that makes its steps and times likeliest. */
  int[] refined(int[] start, Watchdog watchdog) {
    int[] classOf = start.clone();
    int classes = Arrays.stream(classOf).max().orElseThrow() + 1;
    int stride = 1 + classOf.length / MOST_FITTED_CASES;
    for (int iteration = 1; iteration <= ITERATIONS; iteration++) {
      double[] sizes = new double[classes];
      double[][] logOdds = logOdds(classOf, stride, sizes);
      Arrays.setAll(sizes, k -> Math.log(sizes[k]));
      for (int c = 0; c < classOf.length; c += iteration == ITERATIONS ? 1 : stride) {
        watchdog.check();
        classOf[c] = likeliest(c, logOdds, sizes);
      }
    }
    return withoutGaps(classOf);
  }

  private static int[] withoutGaps(int[] classOf) {
    int[] used = Arrays.stream(classOf).distinct().sorted().toArray();
    return Arrays.stream(classOf).map(k -> Arrays.binarySearch(used, k)).toArray();
  }

  /** By symbol and class. Fills in the classes' sizes. */
  private double[][] logOdds(int[] classOf, int stride, double[] sizes) {
    double[][] counts = new double[choiceOf.length * MAGNITUDES][sizes.length];
    double[][] departures = new double[choiceOf.length][sizes.length];
    for (int c = 0; c < classOf.length; c += stride) {
      sizes[classOf[c]]++;
      for (int visit = walks.firstVisit(c); visit < walks.firstVisit(c + 1); visit++) {
        counts[symbols[visit]][classOf[c]]++;
        departures[choiceOf[walks.element(visit)]][classOf[c]]++;
      }
    }
    for (int symbol = 0; symbol < counts.length; symbol++) {
      double[] own = counts[symbol];
      double[] all = departures[choiceOf[symbol / MAGNITUDES]];
      double share = (Arrays.stream(own).sum() + 0.5) / (Arrays.stream(all).sum() + 1);
      Arrays.setAll(own, k -> Math.log((own[k] + PRIOR * share) / (all[k] + PRIOR)));
    }
    return counts;
  }

  private int likeliest(int c, double[][] logOdds, double[] logSizes) {
    double[] scores = logSizes.clone();
    for (int visit = walks.firstVisit(c); visit < walks.firstVisit(c + 1); visit++) {
      double[] odds = logOdds[symbols[visit]];
      for (int k = 0; k < scores.length; k++) {
        scores[k] += odds[k];
      }
    }
    int best = 0;
    for (int k = 1; k < scores.length; k++) {
      best = scores[k] > scores[best] ? k : best;
    }
    return best;
  }
}
