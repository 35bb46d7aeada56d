package org.wql.engine.query.load;

import static java.util.Objects.requireNonNull;

import java.time.DateTimeException;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Request;
import org.wql.engine.events.FinishedCase;
import org.wql.engine.events.LoadSimulation;
import org.wql.engine.events.QueueingModel;
import org.wql.engine.load.LoadScenario;
import org.wql.engine.load.PayRates;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Horizon;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** {@code SIMULATE}: one replication as an event log, whose rows are made as they are read. */
final class SimulatedEvents implements Iterator<Row> {
  private static final int CASES_PER_STEP = 256;
  private static final int BYTES_PER_EVENT = 90;

  /** Cases that all begin at the start are simulated again for each so many rows. */
  private static final int EVENTS_PER_PASS = 500_000;

  private static final List<Measure> COSTS = List.of(Measure.PAY);

  private record SimulatedEvent(
      double start,
      long number,
      int position,
      int state,
      @Nullable String pool,
      int unit,
      double ready,
      double end,
      double cost) {}

  private static final Comparator<SimulatedEvent> ORDER =
      Comparator.comparingDouble(SimulatedEvent::start)
          .thenComparingLong(SimulatedEvent::number)
          .thenComparingInt(SimulatedEvent::position);

  private final Request request;
  private final Horizon horizon;
  private final long cases;
  private final QueueingModel model;
  private final PayRates rates;
  private final Collection<String> warnings;
  private final BitSet tasks = new BitSet();
  private final PriorityQueue<SimulatedEvent> known = new PriorityQueue<>(ORDER);

  /** Null where each case runs alone. */
  private final @Nullable LoadSimulation simulation;

  /** The arrivals of the cases that ended before an earlier one, by their numbers. */
  private final Map<Long, Double> overtaking = new HashMap<>();

  private long oldestOpen;

  /** No event that is not yet known starts before this. */
  private double complete;

  private @Nullable SimulatedEvent latest;
  private long unserved;
  private long failed;
  private long charged;

  SimulatedEvents(LoadScenario scenario, Horizon horizon, Collection<String> warnings) {
    this.horizon = horizon;
    this.warnings = warnings;
    request = scenario.scenario().request();
    cases = requireNonNull(horizon.cases());
    boolean alone = scenario.load().arrivals().isEmpty();
    if (!alone) {
      scenario.requireArrivals(horizon);
    }
    model = scenario.queueingModel(horizon, COSTS, true, LoadScenario.MOST_CASES);
    rates = new PayRates(scenario);
    Workflow workflow = request.workflow();
    for (int i = 0; i < workflow.states().size(); i++) {
      State state = workflow.states().get(i);
      tasks.set(i, state.bpmn().isActivity() && workflow.children(state.uri()).isEmpty());
    }
    simulation =
        alone
            ? null
            : LoadScenario.start(
                model,
                horizon,
                request.options().seed(),
                0,
                request.execution().watchdog(),
                this::arriveInOrder);
  }

  Result result() {
    // An error in the first cases fails the statement before it has any row.
    boolean unused = hasNext();
    return new Result(
        Heading.plain("case", "activity", "resource", "role", "ready", "start", "end", "cost"),
        this,
        this::info);
  }

  private Map<String, Object> info() {
    List<String> all = new ArrayList<>(warnings);
    if (known.isEmpty() && unserved > 0) {
      all.add(unserved + " steps were cut short before they started, and have no row.");
    }
    if (known.isEmpty() && failed > 0) {
      all.add(failed + " cases did not get to the end.");
    }
    return Map.of("method", Options.Method.SIMULATION.label(), "samples", cases, "warnings", all);
  }

  private void arriveInOrder(FinishedCase finished) {
    events(finished, finished.number(), known::add);
    overtaking.put(finished.number(), finished.arrival());
    for (Double arrival = overtaking.remove(oldestOpen);
        arrival != null;
        arrival = overtaking.remove(oldestOpen)) {
      complete = arrival;
      oldestOpen++;
    }
  }

  private void events(FinishedCase finished, long number, Consumer<SimulatedEvent> events) {
    List<FinishedCase.FinishedVisit> visits = finished.visits();
    double[] pay = rates.of(finished.stream(), visits);
    failed += finished.succeeded() ? 0 : 1;
    for (int i = 0; i < visits.size(); i++) {
      FinishedCase.FinishedVisit visit = visits.get(i);
      if (visit.element() < 0 || !tasks.get(visit.element())) {
        continue;
      } else if (Double.isNaN(visit.start())) {
        unserved++;
        continue;
      }
      String pool = visit.held() == null ? null : visit.held().claims().get(0).resource();
      events.accept(
          new SimulatedEvent(
              visit.start(),
              number,
              i,
              visit.element(),
              pool,
              visit.unit(),
              visit.ready(),
              visit.end(),
              visit.costs()[0] + pay[i]));
    }
  }

  @Override
  public boolean hasNext() {
    while (complete < Double.POSITIVE_INFINITY
        && (known.isEmpty() || (simulation != null && known.element().start() >= complete))) {
      if (simulation == null) {
        passAlone();
      } else {
        simulation.runCases(Math.min(cases, simulation.finished() + CASES_PER_STEP));
        complete = simulation.finished() >= cases ? Double.POSITIVE_INFINITY : complete;
      }
      charge(known.size() + overtaking.size());
    }
    return !known.isEmpty();
  }

  private void charge(long events) {
    request.execution().watchdog().check();
    request.execution().watchdog().charge(events * BYTES_PER_EVENT - charged);
    charged = events * BYTES_PER_EVENT;
  }

  /** Runs every case, and keeps the earliest events after those that were given out. */
  private void passAlone() {
    PriorityQueue<SimulatedEvent> earliest = new PriorityQueue<>(ORDER.reversed());
    Horizon one = new Horizon(1L, null, horizon.start(), horizon.offset());
    unserved = 0;
    failed = 0;
    Consumer<SimulatedEvent> keep =
        event -> {
          if ((latest == null || ORDER.compare(event, latest) > 0)
              && (earliest.size() < EVENTS_PER_PASS
                  || ORDER.compare(event, earliest.element()) < 0)) {
            earliest.add(event);
            if (earliest.size() > EVENTS_PER_PASS) {
              earliest.remove();
            }
          }
        };
    for (long i = 0; i < cases; i++) {
      long number = i;
      LoadSimulation alone =
          LoadScenario.start(
              model,
              one,
              request.options().seed(),
              number,
              request.execution().watchdog(),
              finished -> events(finished, number, keep));
      alone.drain();
      alone.releaseMemory();
      charge(earliest.size());
    }
    complete = earliest.size() < EVENTS_PER_PASS ? Double.POSITIVE_INFINITY : 0;
    known.addAll(earliest);
  }

  @Override
  public Row next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    SimulatedEvent event = known.remove();
    latest = event;
    return Row.of(
        event.number() + 1,
        request.workflow().states().get(event.state()).label(),
        event.pool() == null ? null : event.pool() + "-" + event.unit(),
        event.pool(),
        instant(event.ready()),
        instant(event.start()),
        instant(event.end()),
        event.cost());
  }

  private ZonedDateTime instant(double seconds) {
    try {
      return model.start().plus(Math.round(seconds * 1e6), ChronoUnit.MICROS).withFixedOffsetZone();
    } catch (DateTimeException e) {
      throw new WqlException(
          ErrorCode.LIMIT, "The simulation passes the last instant that a date can hold.");
    }
  }
}
