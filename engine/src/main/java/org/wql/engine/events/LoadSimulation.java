package org.wql.engine.events;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.numbers.Ticks;

/**
 * One replication of cases that arrive and compete for resources, by event scheduling (Law,
 * "Simulation Modeling and Analysis", chapter 1). At each instant tokens move first, then shifts
 * change, then cases arrive, and last the free units are handed out. An event costs time
 * logarithmic in the cases in progress, and a case that has left takes no memory. For one thread.
 */
public final class LoadSimulation {
  /** More cases are in progress than the model allows. */
  public static final class Backlog extends WqlException {
    private static final long serialVersionUID = 1L;

    private final @Nullable String longestQueue;

    Backlog(int limit, @Nullable String longestQueue) {
      super(
          ErrorCode.LIMIT,
          "The run passed the limit of %d cases in progress.".formatted(limit)
              + (longestQueue == null
                  ? ""
                  : " The longest queue is for \"" + longestQueue + "\"."));
      this.longestQueue = longestQueue;
    }

    /** The name of a resource; null if no step waits. */
    public @Nullable String longestQueue() {
      return longestQueue;
    }
  }

  private static final Ticks TICKS = SimulationModel.MICROSECONDS;
  private static final int BYTES_PER_CASE = 2048;
  private static final int CASES_PER_CHARGE = 256;
  private static final int MOVES_PER_CHECK = 4096;

  /** The search for blocked cases runs after so many moves for each case, which keeps it cheap. */
  private static final int MOVES_PER_CASE_SEARCHED = 256;

  final QueueingModel model;
  final EventQueue clock = new EventQueue();
  final CaseRandom random = new CaseRandom();
  final ResourceDispatcher dispatcher;
  final Runnable progress = this::countMove;
  private final Watchdog watchdog;
  private final Consumer<FinishedCase> consumer;
  private final List<ResourcePool> pools;
  private final PriorityQueue<ResourcePool> shiftChanges;
  private final ArrivalSource[] sources;
  private final IdentityHashMap<CaseType, BoundCaseType> types = new IdentityHashMap<>();
  private final TimeIntegral inProgress = new TimeIntegral();
  private @Nullable BoundCaseType lastType;
  private @Nullable ArrivalSource nextSource;
  private long mostArrivals = Long.MAX_VALUE;
  private double closing = Double.POSITIVE_INFINITY;
  private final double firstArrival;
  private long arrived;
  private long moves;
  private long nextSearch;
  private int charged;

  /** The system starts empty. The consumer gets each case as it leaves. */
  public LoadSimulation(
      QueueingModel model, long seed, Watchdog watchdog, Consumer<FinishedCase> consumer) {
    this.model = model;
    this.watchdog = watchdog;
    this.consumer = consumer;
    dispatcher = new ResourceDispatcher(model, clock);
    pools = dispatcher.pools();
    shiftChanges =
        new PriorityQueue<>(
            Comparator.comparingDouble((ResourcePool pool) -> pool.shifts.end())
                .thenComparing(ResourcePool::name));
    shiftChanges.addAll(pools);
    sources = new ArrivalSource[model.streams().size()];
    Arrays.setAll(sources, position -> new ArrivalSource(model, position, seed, watchdog));
    findNextSource();
    firstArrival = nextSource == null ? Double.NaN : TICKS.value(nextSource.next());
  }

  /** Lets no more than so many cases arrive in all. */
  public void closeAfter(long cases) {
    mostArrivals = cases;
    findNextSource();
  }

  /** Lets no case arrive at this time or later. */
  public void closeAt(double seconds) {
    closing = seconds * TICKS.perUnit();
    findNextSource();
  }

  /** Runs all that happens before this time, and moves the clock to it. */
  public void runUntil(double seconds) {
    double until = Math.max(clock.now(), Math.rint(seconds * TICKS.perUnit()));
    run(until, Long.MAX_VALUE, false);
    clock.advanceTo(until);
  }

  /** Likewise, but the clock stops when the last case leaves, if that is sooner. */
  public void drainUntil(double seconds) {
    run(Math.rint(seconds * TICKS.perUnit()), Long.MAX_VALUE, true);
    if (!isOver()) {
      runUntil(seconds);
    }
  }

  /** Whether every case has left, and none is to come. */
  public boolean isOver() {
    return nextSource == null && inProgress() == 0;
  }

  /** Infinite if no case is to come. */
  public double nextArrival() {
    return nextSource == null ? Double.POSITIVE_INFINITY : TICKS.value(nextSource.next());
  }

  /** Runs until so many cases have left in all, or none is left to come. */
  public void runCases(long cases) {
    run(Double.POSITIVE_INFINITY, cases, true);
  }

  /** Runs until the last case has left. The arrivals must have been closed. */
  public void drain() {
    runCases(Long.MAX_VALUE);
  }

  /** Gives back the memory that was charged for cases in progress. */
  public void releaseMemory() {
    watchdog.charge(-(long) charged * BYTES_PER_CASE);
    charged = 0;
  }

  public double now() {
    return TICKS.value(clock.now());
  }

  /** When the first case comes or came; NaN if none ever does. */
  public double firstArrival() {
    return firstArrival;
  }

  public long arrived() {
    return arrived;
  }

  public long finished() {
    return arrived - inProgress.count();
  }

  public int inProgress() {
    return inProgress.count();
  }

  /** The integral over time of the number of cases in progress. */
  public double caseSeconds() {
    return inProgress.seconds(clock.now());
  }

  /** In the order of the model's resources. */
  public List<ResourcePool> pools() {
    return pools;
  }

  private void run(double until, long cases, boolean endsWithLastCase) {
    while (finished() < cases) {
      ArrivalSource source = nextSource;
      if (endsWithLastCase && isOver()) {
        return;
      }
      double arrival = source == null ? Double.POSITIVE_INFINITY : source.next();
      double shift = nextShiftChange();
      double move = clock.nextTime();
      double outer = shift < arrival ? shift : arrival;
      double time = move < outer ? move : outer;
      if ((time > clock.now() || clock.nextAwaitsGrants()) && dispatcher.grantNext()) {
        continue;
      } else if (time == Double.POSITIVE_INFINITY || (moves >= nextSearch && time > clock.now())) {
        BlockingDetector.check(dispatcher.waiting());
        nextSearch = moves + MOVES_PER_CASE_SEARCHED * (inProgress() + (long) CASES_PER_CHARGE);
      }
      if (time >= until) {
        return;
      } else if (move == time) {
        TimedToken token = clock.advance();
        token.run.fire(token);
      } else if (shift == time) {
        changeShifts(time);
      } else {
        admit(Objects.requireNonNull(source));
      }
    }
  }

  private double nextShiftChange() {
    ResourcePool pool = shiftChanges.peek();
    return pool == null ? Double.POSITIVE_INFINITY : pool.shifts.end();
  }

  private void changeShifts(double time) {
    countMove();
    clock.advanceTo(time);
    List<ResourcePool> due = new ArrayList<>();
    while (nextShiftChange() == time) {
      due.add(shiftChanges.remove());
    }
    dispatcher.changeShifts(due);
    shiftChanges.addAll(due);
  }

  private void admit(ArrivalSource source) {
    clock.advanceTo(source.next());

    if (inProgress() >= model.mostCases()) {
      BlockingDetector.check(dispatcher.waiting());
      throw new Backlog(
          model.mostCases(),
          pools.stream()
              .filter(pool -> pool.queueLength() > 0)
              .max(Comparator.comparingDouble(ResourcePool::queueLength))
              .map(ResourcePool::name)
              .orElse(null));
    } else if (inProgress() >= charged + CASES_PER_CHARGE) {
      watchdog.charge((long) CASES_PER_CHARGE * BYTES_PER_CASE);
      charged += CASES_PER_CHARGE;
    }
    inProgress.add(1, clock.now());
    random.state = source.advance();
    CaseType type = source.stream.types().apply(random);
    QueueingCase next = new QueueingCase(this, bound(type), source, arrived++);
    findNextSource();
    next.begin();
  }

  @SuppressWarnings("ReferenceEquality") // Comparing two models would take a walk over both.
  private BoundCaseType bound(CaseType type) {
    if (lastType == null || lastType.type != type) {
      lastType = types.computeIfAbsent(type, key -> new BoundCaseType(key, dispatcher, random));
    }
    return lastType;
  }

  private void findNextSource() {
    ArrivalSource first = null;
    for (ArrivalSource source : sources) {
      if (source.next() < (first == null ? closing : first.next())) {
        first = source;
      }
    }
    nextSource = arrived < mostArrivals ? first : null;
  }

  void leave(QueueingCase finished) {
    inProgress.add(-1, clock.now());
    consumer.accept(finished);
  }

  private void countMove() {
    if (++moves % MOVES_PER_CHECK == 0) {
      watchdog.check();
    }
  }
}
