package org.wql.engine.load;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.events.FinishedCase;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;

/** What the visits of a scenario's cases hold, and what they pay for it. Immutable. */
public final class PayRates {
  /** One alternative of one state: the positions of its resources, and their pay for a second. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Holding(Need.Alternative alternative, int[] pools, double[] perSecond) {}

  /** What one stream has at one state. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Site(List<Holding> holdings, int[] pools, boolean composite) {}

  private final @Nullable Site[][] sites;
  private final BitSet[] ownCosts;

  public PayRates(LoadScenario scenario) {
    LoadModel load = scenario.load();
    List<StreamModel> streams = scenario.streams();
    sites = new Site[streams.size()][];
    ownCosts = new BitSet[streams.size()];
    for (int stream = 0; stream < sites.length; stream++) {
      Workflow workflow = streams.get(stream).valued;
      sites[stream] = new Site[workflow.states().size()];
      ownCosts[stream] = new BitSet();
      for (int i = 0; i < sites[stream].length; i++) {
        State state = workflow.states().get(i);
        Need need = streams.get(stream).needs.get(state.uri());
        ownCosts[stream].set(i, state.values().get(Measure.PAY) != null);
        if (need != null) {
          sites[stream][i] =
              new Site(
                  need.alternatives().stream().map(each -> holding(need, each, load)).toList(),
                  need.resources().stream().mapToInt(load::indexOf).toArray(),
                  !workflow.children(state.uri()).isEmpty());
        }
      }
    }
  }

  private static Holding holding(Need need, Need.Alternative alternative, LoadModel load) {
    return new Holding(
        alternative,
        alternative.claims().stream().mapToInt(claim -> load.indexOf(claim.resource())).toArray(),
        alternative.claims().stream()
            .mapToDouble(claim -> need.payPerHour(claim, load) / LocalClock.HOUR)
            .toArray());
  }

  private @Nullable Site site(int stream, FinishedCase.FinishedVisit visit) {
    return visit.element() >= 0 && visit.element() < sites[stream].length
        ? sites[stream][visit.element()]
        : null;
  }

  /** Null if the visit held nothing. */
  @Nullable Holding held(int stream, FinishedCase.FinishedVisit visit) {
    Site site = site(stream, visit);
    if (site == null || visit.held() == null) {
      return null;
    }
    return site.holdings().size() == 1
        ? site.holdings().get(0)
        : site.holdings().stream()
            .filter(each -> each.alternative().equals(visit.held()))
            .findFirst()
            .orElseThrow();
  }

  /** The resources that served a visit, or all that it waited for if none did. */
  int[] requested(int stream, FinishedCase.FinishedVisit visit) {
    Holding held = held(stream, visit);
    Site site = site(stream, visit);
    return held != null ? held.pools() : site == null ? new int[0] : site.pools();
  }

  /** A step pays while it works, and a composite for as long as it holds. */
  double paidSeconds(int stream, FinishedCase.FinishedVisit visit) {
    return requireNonNull(site(stream, visit)).composite()
        ? visit.end() - visit.start()
        : visit.work();
  }

  /**
   * The pay in each visit of a case, and last in the whole case. That of a composite includes its
   * inside, unless it has a cost of its own.
   *
   * @param visits must hold every visit around another
   */
  public double[] of(int stream, List<FinishedCase.FinishedVisit> visits) {
    double[] pay = new double[visits.size() + 1];
    for (int i = visits.size() - 1; i >= 0; i--) {
      FinishedCase.FinishedVisit visit = visits.get(i);
      Holding held = held(stream, visit);
      for (int claim = 0; held != null && claim < held.perSecond().length; claim++) {
        pay[i] += held.perSecond()[claim] * paidSeconds(stream, visit);
      }
      if (visit.scope() < 0) {
        pay[visits.size()] += pay[i];
      } else if (visits.get(visit.scope()).element() < 0
          || !ownCosts[stream].get(visits.get(visit.scope()).element())) {
        pay[visit.scope()] += pay[i];
      }
    }
    return pay;
  }

  boolean isAnyPaid() {
    return Arrays.stream(sites)
        .flatMap(Arrays::stream)
        .filter(Objects::nonNull)
        .flatMap(site -> site.holdings().stream())
        .flatMapToDouble(each -> Arrays.stream(each.perSecond()))
        .anyMatch(rate -> rate != 0);
  }
}
