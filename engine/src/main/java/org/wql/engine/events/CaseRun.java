package org.wql.engine.events;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.net.Arc;
import org.wql.engine.net.BoundNet;
import org.wql.engine.net.FiringRules;
import org.wql.engine.net.InitialMarking;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.Token.Phase;

/**
 * The life of one case in a discrete-event simulation. It moves tokens by the {@link FiringRules},
 * draws their times and choices, and logs their visits. The clock is handed in, so that cases can
 * share one. On its own, a step starts as soon as it is ready.
 */
public class CaseRun extends FiringRules<TimedToken> {
  /** A run that goes on for longer than it may. */
  static final class Endless extends WqlException {
    private static final long serialVersionUID = 1L;

    Endless(NetNode node, int limit) {
      super(
          ErrorCode.LIMIT,
          "A simulated run passed the limit of %d steps at %s. A loop there does not end, or makes ever more tokens."
              .formatted(limit, node.quoted()));
    }
  }

  public static final int MOST_STEPS = 2_000_000;
  private static final int MOST_TOKENS = 10_000;

  final TimedToken process;
  final VisitLog log = new VisitLog();
  private final SimulationModel model;
  private final VariateSource variates;
  private final EventQueue clock;
  private final boolean everyVisit;
  private final int stepLimit;
  private final Runnable progress;
  private final int[] counts;
  private List<NetNode> stuck = List.of();
  private int steps = 1;
  private boolean succeeded;

  /** How many of its tokens are in the queue of the clock. */
  private int due;

  /** The token that moves next at this instant, which need not pass through the queue. */
  private @Nullable TimedToken next;

  /**
   * A case that runs alone.
   *
   * @param everyVisit whether to log also the visits that add nothing to the totals
   */
  public CaseRun(VariateSource variates, boolean everyVisit, int stepLimit, Runnable progress) {
    this(variates, new EventQueue(), everyVisit, stepLimit, progress);
  }

  CaseRun(
      VariateSource variates,
      EventQueue clock,
      boolean everyVisit,
      int stepLimit,
      Runnable progress) {
    this.model = variates.model();
    this.variates = variates;
    this.clock = clock;
    this.everyVisit = everyVisit;
    this.stepLimit = stepLimit;
    this.progress = progress;
    this.counts = model.newCounts();
    NetNode root = model.bound().net().root();
    log.add(new TimedVisit(variates.sampler(root), clock, null, null));
    process = new TimedToken(this, null, root, clock, log.get(0));
  }

  /** Runs the case with the clock to itself, and says whether it gets to its end. */
  public boolean run() {
    arrive();
    while (!succeeded && !clock.isIdle()) {
      fire(clock.advance());
    }
    log.settle();
    return succeeded;
  }

  public VisitLog log() {
    return log;
  }

  public boolean succeeded() {
    return succeeded;
  }

  /** The nodes at which a token had no arc to take, or none that leads to the end. */
  List<NetNode> stuck() {
    return stuck;
  }

  /** The joins at which tokens were left waiting. */
  Stream<NetNode> deadlocked() {
    return process.descendants().stream()
        .filter(token -> token.phase == Phase.JOIN)
        .map(token -> token.node);
  }

  /** Whether any of its tokens will move with no resource being granted. */
  boolean hasEvents() {
    return due > 0;
  }

  /** Whether a token has to {@link #request} resources before it starts this node. */
  boolean needsResources(NetNode node) {
    return false;
  }

  /** Leads to {@link #start}, once the token has what it needs. */
  void request(TimedToken token) {
    start(token, token.visit.sampler.time(token.clock == clock && token.visit.ready == 0));
  }

  /** The token leaves its node, or is removed there. */
  void release(TimedToken token) {}

  /** Whether the case stops as soon as it cannot succeed, since nothing else depends on it. */
  boolean stopsWhenHopeless() {
    return true;
  }

  /** Puts the first tokens on the net. */
  final void arrive() {
    BoundNet bound = model.bound();
    if (bound.resumption() != null) {
      resume(bound.resumption().positions());
    } else if (bound.from() != null) {
      process.skipped = model.skippedArcs(process.node);
      enter(place(bound.from(), new HashMap<>(Map.of(process.node, process))));
    } else {
      open(process);
    }
    moveOn();
  }

  /** All tokens stand before any moves, since joins and scopes look at the others. */
  private void resume(List<InitialMarking.Position> positions) {
    Map<NetNode, TimedToken> scopes = new HashMap<>(Map.of(process.node, process));
    List<TimedToken> ready = new ArrayList<>();
    for (InitialMarking.Position position : positions) {
      TimedToken token = place(position.node(), scopes);
      switch (position.kind()) {
        case BEFORE -> ready.add(token);
        case ALONG -> {
          token.arc = position.arc();
          schedule(token, Phase.DEPART, 0);
        }
        case AFTER -> {
          begin(token, variates.sampler(position.node()).past()).end = 0;
          schedule(token, Phase.FINISH, 0);
        }
      }
    }
    ready.forEach(this::enter);
    if (positions.isEmpty()) {
      completed(process);
    }
  }

  @Override
  protected void placed(TimedToken scope) {
    scope.scopeVisit = begin(scope, variates.sampler(scope.node));
    scope.skipped = model.skippedArcs(scope.node);
  }

  /** Moves a token that the clock has given, and all that follow it at once. */
  void fire(TimedToken token) {
    due--;
    move(token);
    moveOn();
  }

  final void moveOn() {
    for (TimedToken token = next; token != null; token = next) {
      next = null;
      move(token);
    }
  }

  private void move(TimedToken token) {
    progress.run();
    if (steps > stepLimit) {
      throw new Endless(token.node, stepLimit);
    }
    if (token.request != null) {
      release(token);
    }
    switch (token.phase) {
      case FINISH -> leave(token);
      case DEPART -> depart(token);
      case ARRIVE -> arrive(token);
      case ENTER, JOIN, WAIT -> throw new IllegalStateException("A waiting token was due.");
    }
    fireJoins(token.scope());
  }

  private void leave(TimedToken token) {
    if (model.isEnd(token.node)) {
      cancel(process, token);
      succeeded = true;
      return;
    }
    List<Arc> arcs = variates.arcs(token.node, token.number);
    if (arcs.isEmpty() && !token.node.isLast()) {
      markStuck(token);
    } else if (arcs.size() > 1
        && token.scope().inside.size() > MOST_TOKENS + token.node.out.size()) {
      throw new Endless(token.node, steps);
    } else {
      finish(token, arcs);
    }
  }

  private void markStuck(TimedToken token) {
    token.phase = Phase.WAIT;
    stuck = Stream.concat(stuck.stream(), Stream.of(token.node)).distinct().toList();
  }

  private TimedVisit begin(TimedToken token, VisitSampler sampler) {
    TimedVisit visit = new TimedVisit(sampler, token.clock, token.scope().scopeVisit, token.visit);
    token.number = sampler.counter() >= 0 ? ++counts[sampler.counter()] : 1;
    token.visit = visit;
    log.add(visit);
    return visit;
  }

  private boolean isLogged(VisitSampler sampler) {
    return sampler.affectsTotals() || (everyVisit && sampler.element() >= 0);
  }

  @Override
  protected TimedToken newToken(TimedToken scope, NetNode node, TimedToken origin) {
    return new TimedToken(this, scope, node, scope.innerClock, origin.visit);
  }

  @Override
  protected void ready(TimedToken token) {
    NetNode node = token.node;
    boolean shared = token.clock == clock;
    if (shared
        && stopsWhenHopeless()
        && !model.bound().routing().leadsToEnd(token.destination != null ? token.destination : node)
        && token.isAlone()) {
      markStuck(token);
      return;
    }
    steps++;
    VisitSampler sampler = variates.sampler(node);
    if (isLogged(sampler) || needsResources(node)) {
      begin(token, sampler);
      request(token);
    } else {
      token.number = 1;
      schedule(token, Phase.FINISH, token.clock.now());
    }
  }

  /**
   * Starts the work at a node. The inside of a scope with its own time runs at once, on a clock of
   * its own.
   */
  final void start(TimedToken token, @Nullable DoubleSupplier time) {
    TimedVisit visit = token.visit;
    if (token.node.start == null) {
      work(token, time == null ? 0 : time.getAsDouble());
      return;
    }
    token.scopeVisit = visit;
    token.ended = null;
    token.innerClock = time == null ? token.clock : new EventQueue();
    if (time != null) {
      visit.hasOwnTime = true;
      visit.end = token.clock.now() + time.getAsDouble();
    }
    open(token);
    while (time != null && !succeeded && !token.innerClock.isIdle()) {
      move(token.innerClock.advance());
    }
  }

  final void work(TimedToken token, double ticks) {
    token.visit.end = token.clock.now() + ticks;
    schedule(token, Phase.FINISH, token.visit.end);
  }

  @Override
  protected void forked(TimedToken token, Arc arc) {
    enqueue(token, token.clock.now(), model.rank(arc.spawns ? token.node : arc.target));
  }

  @Override
  protected void travelling(TimedToken token, Arc arc) {
    steps++;
    VisitSampler sampler = variates.sampler(arc);
    if (isLogged(sampler)) {
      TimedVisit visit = begin(token, sampler);
      DoubleSupplier time = sampler.time(token.clock == clock && visit.ready == 0);
      visit.end = visit.ready + (time == null ? 0 : time.getAsDouble());
      if (visit.end > visit.ready) {
        schedule(token, Phase.ARRIVE, visit.end);
        return;
      }
    }
    arrive(token);
  }

  @Override
  protected void joined(TimedToken token, TimedToken other) {
    token.visit = TimedVisit.both(token.visit, other.visit, token.clock);
  }

  @Override
  protected void ended(TimedToken token) {
    TimedToken scope = token.scope();
    scope.ended = TimedVisit.both(scope.ended, token.visit, token.clock);
  }

  @Override
  protected void cancelling(TimedToken scope, TimedToken exit) {
    removeInside(scope);
    log.cut(scope.scopeVisit, scope.innerClock, exit.visit, counts);
    scope.ended = exit.visit;
    close(scope);
  }

  /** Takes the tokens inside a scope off their clocks and out of their queues. */
  final void removeInside(TimedToken scope) {
    for (TimedToken token : scope.inside) {
      unschedule(token);
      if (token.request != null) {
        release(token);
      }
      removeInside(token);
    }
  }

  private static void close(TimedToken scope) {
    if (!scope.scopeVisit.hasOwnTime) {
      scope.scopeVisit.end = scope.clock.now();
    }
    scope.visit =
        scope.scopeVisit.hasOwnTime || scope.ended == null ? scope.scopeVisit : scope.ended;
  }

  @Override
  protected void completed(TimedToken scope) {
    close(scope);
    if (scope == process) {
      succeeded = model.bound().to().isEmpty();
    } else {
      schedule(scope, Phase.FINISH, scope.scopeVisit.end);
    }
  }

  @Override
  protected void exited(TimedToken scope, TimedToken exit, TimedToken outside, Arc arc) {
    TimedVisit visit = scope.scopeVisit;
    boolean endsRun = !arc.spawns && model.isEnd(scope.node);
    schedule(
        outside,
        endsRun ? Phase.FINISH : Phase.DEPART,
        visit.hasOwnTime ? visit.end : scope.clock.now());
  }

  private void schedule(TimedToken token, Phase phase, double time) {
    token.phase = phase;
    if (token.clock == clock
        && next == null
        && time == clock.now()
        && (due == 0 || clock.nextTime() > time)) {
      next = token;
    } else {
      enqueue(token, time, model.rank(token.node));
    }
  }

  final void enqueue(TimedToken token, double time, int rank) {
    TimedToken first = next;
    if (first != null) {
      next = null;
      enqueue(first, clock.now(), model.rank(first.node));
    }
    token.clock.schedule(token, time, rank);
    due += token.clock == clock ? 1 : 0;
  }

  final void unschedule(TimedToken token) {
    if (token == next) {
      next = null;
    } else if (token.heapPosition != TimedToken.NOT_DUE) {
      token.clock.cancel(token);
      due -= token.clock == clock ? 1 : 0;
    }
  }
}
