package org.wql.engine.events;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.Token.Phase;
import org.wql.engine.numbers.Ticks;

/** A case under load, whose steps wait for resources and can be interrupted by a shift's end. */
final class QueueingCase extends CaseRun implements FinishedCase {
  private static final Ticks TICKS = SimulationModel.MICROSECONDS;

  final int priority;
  private final LoadSimulation simulation;
  private final BoundCaseType type;
  private final long number;
  private final int stream;
  private long randomState;
  private int waitingSteps;
  private double waitingSince;
  private double waited;

  /** For each cost, the amount of each visit. The first visit's is the total. */
  private double @Nullable [][] costs;

  QueueingCase(LoadSimulation simulation, BoundCaseType type, ArrivalSource source, long number) {
    super(
        type.variates,
        simulation.clock,
        simulation.model.everyVisit(),
        MOST_STEPS,
        simulation.progress);
    this.simulation = simulation;
    this.type = type;
    this.number = number;
    this.stream = source.position;
    this.priority = source.stream.priority();
  }

  /** The simulation's random numbers must stand at this case's own. */
  void begin() {
    arrive();
    pause();
  }

  @Override
  void fire(TimedToken token) {
    simulation.random.state = randomState;
    super.fire(token);
    pause();
  }

  void granted(TimedToken token, @Nullable DoubleSupplier time) {
    simulation.random.state = randomState;
    start(token, time);
    moveOn();
    pause();
  }

  private void pause() {
    randomState = simulation.random.state;
    if (!hasEvents() && waitingSteps == 0) {
      if (!succeeded()) {
        removeInside(process);
        process.scopeVisit.end = simulation.clock.now();
      }
      simulation.leave(this);
    }
  }

  void interrupt(ResourceRequest request) {
    request.remaining = request.token.visit.end - simulation.clock.now();
    request.token.visit.end = Double.POSITIVE_INFINITY;
    unschedule(request.token);
  }

  void resume(ResourceRequest request) {
    work(request.token, request.remaining);
  }

  void countWaiting(int change) {
    double now = simulation.clock.now();
    waited += waitingSteps > 0 ? now - waitingSince : 0;
    waitingSince = now;
    waitingSteps += change;
  }

  /**
   * An earlier region wins a tie. If it has just asked for resources, it may still get them and
   * exit at this instant, so this exit waits until they have been handed out.
   */
  @Override
  protected boolean postponesExit(TimedToken exit) {
    if (exit.clock != simulation.clock || EventQueue.awaitsGrants(exit)) {
      return false;
    }
    SimulationModel model = type.variates.model();
    int rank = model.rank(exit.node);
    if (exit.scope().descendants().stream()
        .noneMatch(token -> mayStillMove(token) && model.rank(token.node) < rank)) {
      return false;
    }
    exit.phase = Phase.DEPART;
    enqueue(exit, exit.clock.now(), EventQueue.AFTER_GRANTS + rank);
    return true;
  }

  private boolean mayStillMove(TimedToken token) {
    ResourceRequest request = token.request;
    boolean justAsked =
        request != null && request.line != null && token.visit.ready == simulation.clock.now();
    return justAsked || EventQueue.awaitsGrants(token);
  }

  @Override
  boolean stopsWhenHopeless() {
    return false;
  }

  @Override
  boolean needsResources(NetNode node) {
    return type.need(node) != null;
  }

  @Override
  void request(TimedToken token) {
    BoundCaseType.NodeNeed need = type.need(token.node);
    // The inside of a scope with its own time takes none of the shared clock's.
    if (need == null || token.clock != simulation.clock) {
      super.request(token);
      return;
    }
    ResourceRequest request =
        new ResourceRequest(this, token, need.times(), simulation.dispatcher.nextSerial());
    token.request = request;
    token.visit.request = request;
    simulation.dispatcher.enqueue(request, need.line());
  }

  @Override
  void release(TimedToken token) {
    simulation.dispatcher.release(Objects.requireNonNull(token.request));
    token.request = null;
  }

  @Override
  public long number() {
    return number;
  }

  @Override
  public int stream() {
    return stream;
  }

  @Override
  public CaseType type() {
    return type.type;
  }

  @Override
  public double arrival() {
    return TICKS.value(process.scopeVisit.ready);
  }

  @Override
  public double end() {
    return TICKS.value(process.scopeVisit.end);
  }

  @Override
  public double waiting() {
    return TICKS.value(waited);
  }

  @Override
  public double cost(int position) {
    return costs()[position][0];
  }

  private double[][] costs() {
    if (costs == null) {
      log.settle();
      costs = new double[type().costs().size()][log.size()];
      for (int i = 0; i < costs.length; i++) {
        double[] amounts = costs[i];
        log.drawCosts(i, (visit, amount) -> amounts[visit] = amount);
      }
    }
    return costs;
  }

  @Override
  public List<FinishedVisit> visits() {
    double[][] amounts = costs();
    List<FinishedVisit> visits = new ArrayList<>(log.size());
    for (int i = 1; i < log.size(); i++) {
      TimedVisit visit = log.get(i);
      TimedVisit scope = Objects.requireNonNull(visit.scope);
      // A clock of a scope's own starts at 0 when the scope does.
      visit.offset = scope.offset + (scope.hasOwnTime ? startOf(scope) : 0);
      visit.listed = visit.element() >= 0 ? visits.size() : scope.listed;
      if (visit.element() >= 0) {
        double[] own = new double[amounts.length];
        for (int cost = 0; cost < own.length; cost++) {
          own[cost] = amounts[cost][i];
        }
        visits.add(report(visit, scope.listed, own));
      }
    }
    return visits;
  }

  private static double startOf(TimedVisit visit) {
    return visit.request == null ? visit.ready : visit.request.start;
  }

  private static FinishedVisit report(TimedVisit visit, int scope, double[] costs) {
    ResourceRequest request = visit.request;
    double ready = visit.offset + visit.ready;
    double work = request == null ? visit.length() : request.worked;
    return new FinishedVisit(
        visit.element(),
        scope,
        TICKS.value(ready),
        TICKS.value(visit.offset + startOf(visit)),
        TICKS.value(ready + visit.length()),
        TICKS.value(visit.length() - work),
        TICKS.value(work),
        costs,
        request == null || request.chosen == null ? null : request.chosen.alternative,
        request == null ? 0 : request.firstUnit);
  }
}
