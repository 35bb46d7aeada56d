package org.wql.engine.paths;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.compile.Diagrams;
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

  @Test
  void listsPathsWhoseProbabilityIsTooSmallForADouble() {
    assertThat(search(5000, 0.5).next().totals()).containsExactly(2501);
  }
}
