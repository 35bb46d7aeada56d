package org.wql.engine.events;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.net.Arc;
import org.wql.engine.net.InitialMarking;
import org.wql.engine.net.NetElement;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.ScopeInstance;
import org.wql.engine.net.Token;

/** One run of a net, as a simulation of discrete events. */
public final class CaseRun {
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

  private static final int MOST_TOKENS = 10_000;

  private final SimulationModel board;
  private final VariateSource dice;
  private final int stepLimit;
  private final Runnable progress;
  private final int[] counts;
  private final List<TimedVisit> visits = new ArrayList<>();

  private final List<NetNode> stuck = new ArrayList<>(0);
  private final EventQueue clock = new EventQueue();
  private @Nullable ScopeInstance process;
  private boolean succeeded;

  public CaseRun(SimulationModel board, VariateSource dice, int stepLimit, Runnable progress) {
    this.board = board;
    this.dice = dice;
    this.stepLimit = stepLimit;
    this.progress = progress;
    this.counts = board.newCounts();
  }

  /** Whether the run gets to its end. */
  public boolean run() {
    InitialMarking resumption = board.course().resumption();
    if (resumption == null) {
      enter(place(board.course().start(), new HashMap<>()));
    } else {
      resume(resumption.stands());
    }
    drain(clock);
    return succeeded;
  }

  /** All tokens stand before any moves, since joins and scopes look at the others. */
  private void resume(List<InitialMarking.Stand> stands) {
    Map<NetNode, ScopeInstance> opened = new LinkedHashMap<>();
    open(board.course().net().root(), opened);
    List<Token> ready = new ArrayList<>();
    for (InitialMarking.Stand stand : stands) {
      switch (stand.kind()) {
        case BEFORE -> ready.add(place(stand.node(), opened));
        case WAITING -> place(stand.node(), opened).way = stand.way();
        case DONE -> open(stand.node(), opened);
        case AFTER -> {
          Token token = place(stand.node(), opened);
          begin(token, dice.step(stand.node()).past()).end = 0;
          schedule(token, Token.Next.FINISH, 0);
        }
      }
    }
    ready.forEach(this::enter);
    for (ScopeInstance instance : opened.values()) {
      if (instance.tokens.isEmpty()) {
        complete(instance, instance.visit);
      }
      fireJoins(instance);
    }
  }

  /** Every visit in the order of starting. The first is the process's. */
  public List<TimedVisit> visits() {
    return visits;
  }

  /** The nodes at which a token had no way to go, or none that leads to the end. */
  List<NetNode> stuck() {
    return stuck;
  }

  /** The joins at which tokens were left waiting. */
  Stream<NetNode> deadlocked() {
    return requireNonNull(process).waitingJoins();
  }

  /** Puts a token at a node where the run starts, and opens the scopes around it. */
  private Token place(NetNode node, Map<NetNode, ScopeInstance> opened) {
    ScopeInstance instance = open(requireNonNull(node.scope), opened);
    return new Token(instance, node, instance.visit);
  }

  private ScopeInstance open(NetNode scope, Map<NetNode, ScopeInstance> opened) {
    ScopeInstance known = opened.get(scope);
    if (known != null) {
      return known;
    }
    Token owner = null;
    if (scope.scope != null) {
      owner = place(scope, opened);
      begin(owner, dice.step(scope));
    } else {
      visits.add(new TimedVisit(dice.step(scope), null, 0, null));
    }
    ScopeInstance instance = new ScopeInstance(scope, visits.get(visits.size() - 1), clock, owner);
    opened.put(scope, instance);
    instance.skipped.addAll(board.skippedWays(scope));
    if (owner == null) {
      process = instance;
    } else {
      owner.inside = instance;
    }
    return instance;
  }

  private void drain(EventQueue timeline) {
    while (!succeeded && !timeline.isIdle()) {
      progress.run();
      Token token = timeline.advance();
      ScopeInstance instance = token.instance;
      if (visits.size() > stepLimit) {
        throw new Endless(token.node, stepLimit);
      }
      switch (token.next) {
        case FINISH -> finish(token);
        case DEPART -> depart(token);
        case ARRIVE -> arrive(token);
        case WAIT -> throw new IllegalStateException("A waiting token was due.");
      }
      fireJoins(instance);
    }
  }

  private TimedVisit begin(Token token, NetElement step) {
    EventQueue timeline = token.instance.timeline;
    TimedVisit visit = new TimedVisit(step, token.instance.visit, timeline.now(), token.visit);
    token.number = step.counter() >= 0 ? ++counts[step.counter()] : 1;
    visits.add(visit);
    timeline.started(visit);
    token.visit = visit;

    return visit;
  }

  private void enter(Token token) {
    NetNode node = token.node;
    EventQueue timeline = token.instance.timeline;
    token.way = null;
    token.next = Token.Next.WAIT;
    if (timeline == clock
        && clock.isIdle()
        && !board.course().choices().leadsToEnd(node)
        && isAlone(token)) {
      stuck.add(node);
      return;
    }
    NetElement step = dice.step(node);
    TimedVisit visit = begin(token, step);
    if (node.start == null || step.has(0)) {
      visit.end = visit.start + step.drawTime(timeline == clock && visit.start == 0);
    }
    if (node.start == null) {
      schedule(token, Token.Next.FINISH, visit.end);
      return;
    }
    visit.hasOwnTime = step.has(0);
    ScopeInstance inside =
        new ScopeInstance(node, visit, visit.hasOwnTime ? new EventQueue() : timeline, token);
    token.inside = inside;
    enter(new Token(inside, node.start, visit));
    if (visit.hasOwnTime) {
      drain(inside.timeline);
    }
  }

  private static boolean isAlone(Token token) {
    ScopeInstance instance = token.instance;
    return instance.tokens.size() == 1 && (instance.owner == null || isAlone(instance.owner));
  }

  private void schedule(Token token, Token.Next next, double time) {
    token.instance.timeline.schedule(token, next, time, board.rank(token.node));
  }

  private void finish(Token token) {
    NetNode node = token.node;
    token.next = Token.Next.WAIT;
    if (board.isEnd(node)) {
      succeed(token);
    } else if (node.halts) {
      cut(token.instance, token);
      complete(token.instance, token.visit);
    } else if (node.out.isEmpty()) {
      end(token);
    } else {
      branch(token, dice.ways(node, token.number));
    }
  }

  private void branch(Token token, List<Arc> ways) {
    if (ways.isEmpty()) {
      stuck.add(token.node);
    } else if (ways.size() == 1) {
      token.way = ways.get(0);
      depart(token);
    } else if (token.instance.tokens.size() > MOST_TOKENS + token.node.out.size()) {
      throw new Endless(token.node, visits.size());
    } else {
      EventQueue timeline = token.instance.timeline;
      for (int i = 0; i < ways.size(); i++) {
        Token own = i == 0 ? token : new Token(token.instance, token.node, token.visit);
        own.way = ways.get(i);
        int rank = board.rank(own.way.spawns ? token.node : own.way.target);
        timeline.schedule(own, Token.Next.DEPART, timeline.now(), rank);
      }
    }
  }

  /** Takes a token along its way, out of one scope after another. */
  private void depart(Token token) {
    Arc way = requireNonNull(token.way);
    ScopeInstance instance = token.instance;
    if (instance.scope == way.target.scope) {
      NetElement step = dice.step(way);
      TimedVisit visit = begin(token, step);
      visit.end = visit.start + step.drawTime(instance.timeline == clock && visit.start == 0);
      if (visit.end > visit.start) {
        schedule(token, Token.Next.ARRIVE, visit.end);
      } else {
        arrive(token);
      }
      return;
    }
    Token owner = requireNonNull(instance.owner);
    Token outside = way.spawns ? new Token(owner.instance, owner.node, owner.visit) : owner;
    if (way.spawns) {
      end(token);
    } else {
      cut(instance, token);
      outside.visit = instance.visit.hasOwnTime ? instance.visit : token.visit;
    }
    outside.way = way;
    if (!way.spawns && board.isEnd(instance.scope)) {
      schedule(outside, Token.Next.FINISH, instance.visit.end);
    } else {
      schedule(
          outside,
          Token.Next.DEPART,
          instance.visit.hasOwnTime ? instance.visit.end : instance.timeline.now());
    }
  }

  private void arrive(Token token) {
    token.node = requireNonNull(token.way).target;
    token.next = Token.Next.WAIT;
    if (!token.node.waits()) {
      enter(token);
    }
  }

  private void fireJoins(ScopeInstance instance) {
    for (Token token = instance.released(board); token != null; token = instance.released(board)) {
      for (Arc way : token.node.in) {
        Token other = instance.waitingOn(way);
        if (other == null) {
          instance.skipped.remove(way);
        } else if (other != token) {
          token.visit = TimedVisit.both(token.visit, other.visit, instance.timeline.now());
          instance.tokens.remove(other);
        }
      }
      enter(token);
    }
  }

  private void end(Token token) {
    ScopeInstance instance = token.instance;
    instance.tokens.remove(token);
    instance.ended = TimedVisit.both(instance.ended, token.visit, instance.timeline.now());
    if (instance.tokens.isEmpty()) {
      complete(instance, instance.ended);
    }
  }

  private void complete(ScopeInstance instance, TimedVisit last) {
    TimedVisit visit = instance.visit;
    if (!visit.hasOwnTime) {
      visit.end = instance.timeline.now();
    }
    if (instance.owner == null) {
      succeeded = board.course().to().isEmpty();
    } else {
      instance.owner.visit = visit.hasOwnTime ? visit : last;
      schedule(instance.owner, Token.Next.FINISH, visit.end);
    }
  }

  private void cut(ScopeInstance instance, Token exit) {
    instance.timeline.cut(instance, exit.visit, counts);
    if (!instance.visit.hasOwnTime) {
      instance.visit.end = instance.timeline.now();
    }
    instance.tokens.clear();
  }

  private void succeed(Token token) {
    cut(requireNonNull(process), token);
    succeeded = true;
  }
}
