package org.wql.tests.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Resource;
import org.wql.engine.model.WeeklyProfile;

/** A workflow is simulated and discovered from that log. Both must answer a change alike. */
class DiscoveryRoundTripTest {
  private static final String HORIZON = " UNDER LOAD FOR 1500 CASES ";

  private final Clinic clinic = new Clinic();

  static Stream<Arguments> models() {
    return LongStream.rangeClosed(1, Boolean.getBoolean("wql.long") ? 12 : 2)
        .mapToObj(
            seed -> Arguments.of(seed, seed % 2 == 0 ? "00:00-24:00" : "Mon-Fri 08:00-18:00"));
  }

  @ParameterizedTest
  @MethodSource("models")
  void answersAChangeInDemandAndInStaffAsTheOriginalDoes(long seed, String hours) {
    StaffedWorkflow model = new StaffedWorkflow(seed);
    String busiest = model.store(clinic, hours);
    importSimulation("w", 6000, seed);

    clinic.ask("DISCOVER twin FROM log");

    assertThat(clinic.session().workflow("urn:wql:discovered:twin").load().resources())
        .isEqualTo(clinic.session().workflow("urn:test:w").load().resources());
    String scenarios =
        "COMPARE today { }, busier { ARRIVALS *= 1.25 }, hired { ARRIVALS *= 1.25  RESOURCE %s += 1 } OPTIONS { precision = 0.03 }"
            .formatted(busiest);
    Map<String, Double> truth = times("w", HORIZON + scenarios);
    Map<String, Double> twin = times("twin", HORIZON + scenarios);
    truth.forEach(
        (scenario, time) ->
            assertThat(twin.get(scenario)).as(scenario).isCloseTo(time, withinPercentage(10)));
    assertThat(change(twin, "today", "busier"))
        .isCloseTo(change(truth, "today", "busier"), withinPercentage(30));
    assertThat(change(twin, "busier", "hired"))
        .isCloseTo(change(truth, "busier", "hired"), withinPercentage(30));
    for (String step : model.parallelSteps) {
      String slower = " COMPARE today { }, slower { time(%s) *= 2 }".formatted(step);
      assertThat(change(times("twin", slower), "today", "slower"))
          .as(step)
          .isCloseTo(change(times("w", slower), "today", "slower"), withinPercentage(15));
    }
  }

  @Test
  void findsShiftsOfDifferentSizesAndOvertime() {
    clinic.draw(
        "Simple \"Arrive\", \"See\", \"Bill\", edge(\"in\", Arrive), edge(Arrive, See), edge(See, Bill), edge(Bill, out)",
        """
        ALTER WORKFLOW w {
          ARRIVALS = 5 PER h DURING "07:00-22:00" + 1 PER h DURING "22:00-07:00"
          RESOURCE Nurse = 3 DURING "07:00-22:00" + 1 DURING "22:00-07:00"   See NEEDS Nurse
          RESOURCE Clerk = 2 DURING "09:00-17:00"   RESOURCE Clerk OVERTIME   Bill NEEDS Clerk
          time(Arrive) = 1 min   time(See) = gamma(25 min, 10 min)   time(Bill) = uniform(6 min, 12 min) }""");
    importSimulation("w", 3000, 1);

    clinic.ask("DISCOVER twin FROM log");

    LoadModel found = clinic.session().workflow("urn:wql:discovered:twin").load();
    for (Resource pool : clinic.session().workflow("urn:test:w").load().resources()) {
      assertThat(found.resource(pool.name()).profile()).isEqualTo(pool.profile());
      assertThat(found.resource(pool.name()).overtime()).isEqualTo(pool.overtime());
    }
    WeeklyProfile rates = ((ArrivalProcess.Poisson) found.arrivals().get(0).process()).profile();
    assertThat(rates.max()).isCloseTo(5, withinPercentage(8));
    assertThat(rates.mean()).isCloseTo(3.5, withinPercentage(5));
  }

  private Map<String, Double> times(String workflow, String clauses) {
    return clinic.ask("ESTIMATE scenario, time OF " + workflow + clauses).by("scenario", "time");
  }

  private static double change(Map<String, Double> times, String before, String after) {
    return times.get(after) - times.get(before);
  }

  /** The log has no role column, so the pools must be told from who does what. */
  private void importSimulation(String workflow, int cases, long seed) {
    List<String> columns = List.of("case", "activity", "resource", "start", "end");
    StringBuilder csv = new StringBuilder(String.join(",", columns));
    for (Map<String, Object> row :
        clinic
            .ask("SIMULATE %d CASES OF %s OPTIONS { seed = %d }".formatted(cases, workflow, seed))
            .rows()) {
      csv.append(
          columns.stream()
              .map(column -> Objects.toString(row.get(column), ""))
              .collect(Collectors.joining(",", "\n", "")));
    }
    clinic.session().load("log.csv", csv.toString().getBytes(StandardCharsets.UTF_8));
  }
}
