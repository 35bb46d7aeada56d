package org.wql.engine.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WorkBudget;

class GthFactorizationTest {
  private static final int NODES = 12;

  /** Dense rows, each with its leak last. */
  private static GthFactorization factors(double[]... rows) {
    int size = rows.length;
    return new GthFactorization(
        new TransitionMatrix(
            IntStream.rangeClosed(0, size)
                .map(
                    node ->
                        (int)
                            IntStream.range(0, node * size)
                                .filter(at -> rows[at / size][at % size] > 0)
                                .count())
                .toArray(),
            IntStream.range(0, size * size)
                .filter(at -> rows[at / size][at % size] > 0)
                .map(at -> at % size)
                .toArray(),
            Arrays.stream(rows)
                .flatMapToDouble(row -> Arrays.stream(row, 0, size))
                .filter(each -> each > 0)
                .toArray(),
            Arrays.stream(rows).mapToDouble(row -> row[size]).toArray()),
        WorkBudget.unlimited(Watchdog.NONE));
  }

  private static double[][] randomChain(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] rows = new double[NODES][NODES + 1];
    for (int node = 0; node < NODES; node++) {
      double[] row = rows[node];
      // Each node leads to the one before, so the order is a postorder.
      row[node == 0 ? NODES : node - 1] = 1;
      row[random.nextInt(NODES)] += random.nextDouble();
      row[random.nextInt(NODES + 1)] += random.nextDouble();
      double sum = Arrays.stream(row).sum();
      Arrays.setAll(row, at -> row[at] / sum);
    }
    return rows;
  }

  /** The expected visits from a start, by following the chain step by step. */
  private static double[] visitsByIteration(double[][] rows, int start) {
    double[] visits = new double[NODES];
    double[] now = new double[NODES];
    now[start] = 1;
    while (Arrays.stream(now).sum() > 1e-15) {
      double[] next = new double[NODES];
      for (int node = 0; node < NODES; node++) {
        visits[node] += now[node];
        for (int to = 0; to < NODES; to++) {
          next[to] += now[node] * rows[node][to];
        }
      }
      now = next;
    }
    return visits;
  }

  @Test
  void agreesWithFollowingTheChain() {
    for (long seed = 0; seed < 30; seed++) {
      double[][] rows = randomChain(seed);
      GthFactorization factors = factors(rows);
      double[] rewards = factors.expected(IntStream.range(0, NODES).asDoubleStream().toArray());
      for (int start = 0; start < NODES; start++) {
        double[] visits = visitsByIteration(rows, start);
        assertThat(rewards[start])
            .isCloseTo(
                IntStream.range(0, NODES).mapToDouble(node -> node * visits[node]).sum(),
                withinPercentage(1e-8));
        for (int node = 0; node < NODES; node++) {
          if (rows[node][start] > 0 || node == start) {
            assertThat(factors.selectedInverse().visits(start, node))
                .isCloseTo(visits[node], Offset.offset(1e-8));
          }
        }
        assertThat(factors.visitsFromItself(start))
            .isCloseTo(visits[start], withinPercentage(1e-8));
      }
      assertThat(factors.visits())
          .containsExactly(visitsByIteration(rows, NODES - 1), Offset.offset(1e-8));
    }
  }

  @Test
  void aLoopThatAlmostNeverExitsKeepsItsDigits() {
    GthFactorization factors = factors(new double[] {0, 1, 1e-18}, new double[] {1, 0, 0});
    assertThat(factors.visits()[1]).isCloseTo(1e18, withinPercentage(1e-12));
    assertThat(factors.traps().isEmpty()).isTrue();
  }

  @Test
  void findsOneNodeOfALoopWithNoWayOut() {
    GthFactorization factors =
        factors(
            new double[] {0, 1, 0, 0}, new double[] {1, 0, 0, 0}, new double[] {0, 0.25, 0, 0.75});
    assertThat(factors.traps().stream()).containsExactly(1);
    assertThat(factors.liesOnLoop(0)).isTrue();
    assertThat(factors.liesOnLoop(2)).isFalse();
  }
}
