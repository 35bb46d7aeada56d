package org.wql.engine.paths;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.blocks.Diagrams;
import org.wql.engine.model.Value;

class PathSearchTest {
  private static PathSearch search(int states, double skip) {
    return new PathSearch(
        Diagrams.fibonacci(states, skip, new Value.Constant(1)),
        Options.DEFAULTS,
        1,
        Limits.DEFAULTS,
        Watchdog.NONE);
  }

  @Test
  void findsTheMostProbablePathsOfAThousandStates() {
    PathSearch search = search(1000, 0.5);
    List<RunPath> routes = new ArrayList<>();
    search.forEachRemaining(routes::add);
    // One path gets to the last but one state by 499 choices. Many more need 500.
    assertThat(routes).hasSize(2000);
    assertThat(routes.get(0).probability()).isEqualTo(Math.pow(0.5, 499));
    assertThat(routes.subList(1, 2000))
        .allMatch(route -> route.probability() == Math.pow(0.5, 500));
    assertThat(
            routes.stream().map(route -> route.visits().stream().map(PathVisit::element).toList()))
        .doesNotHaveDuplicates();
    assertThat(search.warnings()).isEmpty();
  }

  @Test
  void eachFurtherPathTakesAConstantAmountOfWork() {
    PathSearch search = search(1000, 0.4);
    long prepared = search.work();
    for (int paths = 1; paths <= 2000; paths++) {
      search.next();
      assertThat(search.work() - prepared).isLessThanOrEqualTo(2L * (paths - 1));
    }
  }

  /** Such a time keeps 13 digits, so 105,000 of them add up to more ticks than a long holds. */
  @Test
  void listsAPathWhoseTicksWouldOverflow() {
    int states = 105_000;
    double time = 1 + Math.PI / 7;
    PathSearch search =
        new PathSearch(
            Diagrams.fibonacci(states, 0, new Value.Constant(time)),
            Options.DEFAULTS.with(Map.of("maxLength", states)),
            1,
            Limits.DEFAULTS,
            Watchdog.NONE);
    assertThat(search.next().totals()[0])
        .isCloseTo(states * time, org.assertj.core.data.Offset.offset(1e-4));
    assertThat(search.warnings()).isEmpty();
  }

  @Test
  void listsPathsWhoseProbabilityIsTooSmallForADouble() {
    assertThat(search(5000, 0.5).next().totals()).containsExactly(2501);
  }
}
