package org.wql.engine.load;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Request;
import org.wql.engine.events.FinishedCase;
import org.wql.engine.model.Measure;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LoadQuery;

/** Adds finished cases to a tally. Used by one thread. */
final class CaseObserver {
  private final Observables wanted;
  private final PayRates rates;
  private final LocalClock clock;
  private final @Nullable ObservedSpan span;

  /** The position of the measure that pay adds to; -1 if there is nothing to add. */
  private final int paid;

  private final int[] thresholdMeasures;
  private final double[] amounts;

  CaseObserver(Observables wanted, Request request, PayRates rates, LocalClock clock) {
    this.wanted = wanted;
    this.rates = rates;
    this.clock = clock;
    span = ObservedSpan.applies(request) ? new ObservedSpan(request) : null;
    paid = rates.isAnyPaid() ? wanted.measures().indexOf(Measure.PAY) : -1;
    thresholdMeasures =
        wanted.thresholds().stream()
            .mapToInt(each -> wanted.measures().indexOf(each.measure()))
            .toArray();
    amounts = new double[wanted.measures().size()];
  }

  /** Whether it has to see the visits with no time, cost or need. */
  boolean wantsEveryVisit() {
    return span != null || paid >= 0 || wanted.grouping() == LoadQuery.Grouping.STATE;
  }

  void add(FinishedCase finished, Tally tally) {
    List<FinishedCase.FinishedVisit> visits =
        wantsEveryVisit() || wanted.resources() ? finished.visits() : List.of();
    double[] pay = paid < 0 ? null : rates.of(finished.stream(), visits);
    boolean reached = span == null ? finished.succeeded() : span.find(finished, visits);
    if (reached) {
      measure(finished, visits, pay);
    }
    count(tally.total, reached);
    if (wanted.isHourly()) {
      count(tally.groups.get(clock.hourOfWeek(finished.arrival())), reached);
    } else if (!tally.groups.isEmpty()) {
      Tally.CaseSums stream = tally.groups.get(finished.stream());
      count(stream, reached);
      stream.caseSeconds += finished.end() - finished.arrival();
    }
    for (int i = 0; i < visits.size(); i++) {
      FinishedCase.FinishedVisit visit = visits.get(i);
      if (wanted.resources()) {
        request(finished.stream(), visit, tally);
      }
      if (reached
          && visit.element() >= 0
          && visit.element() < tally.states.size()
          && (span == null || span.holds(i))) {
        Tally.StateSums state = tally.states.get(visit.element());
        state.visits++;
        state.cases += state.latestCase == tally.total.cases ? 0 : 1;
        state.latestCase = tally.total.cases;
        state.sums[Observables.TIME] += visit.end() - visit.ready();
        state.sums[Observables.WAITING] += visit.waiting();
        addCosts(visit, pay == null ? 0 : pay[i], state.sums);
      }
    }
  }

  private void measure(
      FinishedCase finished, List<FinishedCase.FinishedVisit> visits, double @Nullable [] pay) {
    if (span == null) {
      amounts[Observables.TIME] = finished.end() - finished.arrival();
      amounts[Observables.WAITING] = finished.waiting();
      for (int measure = Observables.FIRST_COST; measure < amounts.length; measure++) {
        amounts[measure] =
            finished.cost(measure - Observables.FIRST_COST)
                + (pay != null && measure == paid ? pay[visits.size()] : 0);
      }
      return;
    }
    Arrays.fill(amounts, 0);
    amounts[Observables.TIME] = span.time();
    amounts[Observables.WAITING] = span.waiting(visits);
    for (int i = 0; i < visits.size(); i++) {
      if (span.holds(i) && !span.holds(visits.get(i).scope())) {
        addCosts(visits.get(i), pay == null ? 0 : pay[i], amounts);
      }
    }
  }

  private void addCosts(FinishedCase.FinishedVisit visit, double pay, double[] sums) {
    for (int measure = Observables.FIRST_COST; measure < sums.length; measure++) {
      sums[measure] +=
          visit.costs()[measure - Observables.FIRST_COST] + (measure == paid ? pay : 0);
    }
  }

  private void count(Tally.CaseSums sums, boolean reached) {
    sums.finished++;
    sums.started += span == null || span.started() ? 1 : 0;
    if (!reached) {
      return;
    }
    sums.cases++;
    for (int measure = 0; measure < amounts.length; measure++) {
      sums.sums[measure] += amounts[measure];
      sums.squares[measure] += amounts[measure] * amounts[measure];
      ValueHistogram histogram = sums.histograms[measure];
      if (histogram != null) {
        histogram.add(amounts[measure]);
      }
    }
    for (int i = 0; i < thresholdMeasures.length; i++) {
      Expression.Chance chance = wanted.thresholds().get(i);
      sums.within[i] +=
          chance.comparison().holds(compare(thresholdMeasures[i], chance.bound())) ? 1 : 0;
    }
  }

  /** A time is a difference of two late instants, so it is only good to a microsecond. */
  private int compare(int measure, double bound) {
    return measure < Observables.FIRST_COST && Math.abs(amounts[measure] - bound) < 1e-6
        ? 0
        : Decimals.compare(amounts[measure], bound);
  }

  private void request(int stream, FinishedCase.FinishedVisit visit, Tally tally) {
    for (int pool : rates.requested(stream, visit)) {
      tally.pools.get(pool).requests++;
      tally.pools.get(pool).waiting += visit.waiting();
    }
    PayRates.Holding held = rates.held(stream, visit);
    for (int claim = 0; held != null && claim < held.pools().length; claim++) {
      tally.pools.get(held.pools()[claim]).pay +=
          held.perSecond()[claim] * rates.paidSeconds(stream, visit);
    }
  }
}
