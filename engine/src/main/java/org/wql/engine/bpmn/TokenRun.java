package org.wql.engine.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;

/** One run of a net, as a simulation of discrete events. */
final class TokenRun {
  /** A run that goes on for longer than it may. */
  static final class Endless extends WqlException {
    private static final long serialVersionUID = 1L;

    Endless(Node node, int limit) {
      super(
          ErrorCode.LIMIT,
          "A simulated run passed the limit of %d steps at %s. A loop there does not end, or makes ever more tokens."
              .formatted(limit, node.quoted()));
    }
  }

  private static final int MOST_TOKENS = 10_000;

  private final Board board;
  private final Dice dice;
  private final int stepLimit;
  private final Runnable progress;
  private final int[] counts;
  private final List<Visit> visits = new ArrayList<>();

  private final List<Node> stuck = new ArrayList<>(0);
  private final Timeline clock = new Timeline();
  private @Nullable Instance process;
  private boolean succeeded;

  TokenRun(Board board, Dice dice, int stepLimit, Runnable progress) {
    this.board = board;
    this.dice = dice;
    this.stepLimit = stepLimit;
    this.progress = progress;
    this.counts = board.newCounts();
  }

  /** Whether the run gets to its end. */
  boolean run() {
    Resumption resumption = board.course().resumption();
    if (resumption == null) {
      enter(place(board.course().start(), new HashMap<>()));
    } else {
      resume(resumption.stands());
    }
    drain(clock);
    return succeeded;
  }

  /** All tokens stand before any moves, since joins and scopes look at the others. */
  private void resume(List<Resumption.Stand> stands) {
    Map<Node, Instance> opened = new LinkedHashMap<>();
    open(board.course().net().root(), opened);
    List<Token> ready = new ArrayList<>();
    for (Resumption.Stand stand : stands) {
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
    for (Instance instance : opened.values()) {
      if (instance.tokens.isEmpty()) {
        complete(instance, instance.visit);
      }
      fireJoins(instance);
    }
  }

  /** Every visit in the order of starting. The first is the process's. */
  List<Visit> visits() {
    return visits;
  }

  /** The nodes at which a token had no way to go, or none that leads to the end. */
  List<Node> stuck() {
    return stuck;
  }

  /** The joins at which tokens were left waiting. */
  Stream<Node> deadlocked() {
    return requireNonNull(process).waitingJoins();
  }

  /** Puts a token at a node where the run starts, and opens the scopes around it. */
  private Token place(Node node, Map<Node, Instance> opened) {
    Instance instance = open(requireNonNull(node.scope), opened);
    return new Token(instance, node, instance.visit);
  }

  private Instance open(Node scope, Map<Node, Instance> opened) {
    Instance known = opened.get(scope);
    if (known != null) {
      return known;
    }
    Token owner = null;
    if (scope.scope != null) {
      owner = place(scope, opened);
      begin(owner, dice.step(scope));
    } else {
      visits.add(new Visit(dice.step(scope), null, 0, null));
    }
    Instance instance = new Instance(scope, visits.get(visits.size() - 1), clock, owner);
    opened.put(scope, instance);
    instance.skipped.addAll(board.skippedWays(scope));
    if (owner == null) {
      process = instance;
    } else {
      owner.inside = instance;
    }
    return instance;
  }

  private void drain(Timeline timeline) {
    while (!succeeded && !timeline.isIdle()) {
      progress.run();
      Token token = timeline.advance();
      Instance instance = token.instance;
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

  private Visit begin(Token token, Step step) {
    Timeline timeline = token.instance.timeline;
    Visit visit = new Visit(step, token.instance.visit, timeline.now(), token.visit);
    token.number = step.counter() >= 0 ? ++counts[step.counter()] : 1;
    visits.add(visit);
    timeline.started(visit);
    token.visit = visit;

    return visit;
  }

  private void enter(Token token) {
    Node node = token.node;
    Timeline timeline = token.instance.timeline;
    token.way = null;
    token.next = Token.Next.WAIT;
    if (timeline == clock
        && clock.isIdle()
        && !board.course().choices().leadsToEnd(node)
        && isAlone(token)) {
      stuck.add(node);
      return;
    }
    Step step = dice.step(node);
    Visit visit = begin(token, step);
    if (node.start == null || step.has(0)) {
      visit.end = visit.start + step.drawTime(timeline == clock && visit.start == 0);
    }
    if (node.start == null) {
      schedule(token, Token.Next.FINISH, visit.end);
      return;
    }
    visit.hasOwnTime = step.has(0);
    Instance inside =
        new Instance(node, visit, visit.hasOwnTime ? new Timeline() : timeline, token);
    token.inside = inside;
    enter(new Token(inside, node.start, visit));
    if (visit.hasOwnTime) {
      drain(inside.timeline);
    }
  }

  private static boolean isAlone(Token token) {
    Instance instance = token.instance;
    return instance.tokens.size() == 1 && (instance.owner == null || isAlone(instance.owner));
  }

  private void schedule(Token token, Token.Next next, double time) {
    token.instance.timeline.schedule(token, next, time, board.rank(token.node));
  }

  private void finish(Token token) {
    Node node = token.node;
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

  private void branch(Token token, List<Way> ways) {
    if (ways.isEmpty()) {
      stuck.add(token.node);
    } else if (ways.size() == 1) {
      token.way = ways.get(0);
      depart(token);
    } else if (token.instance.tokens.size() > MOST_TOKENS + token.node.out.size()) {
      throw new Endless(token.node, visits.size());
    } else {
      Timeline timeline = token.instance.timeline;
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
    Way way = requireNonNull(token.way);
    Instance instance = token.instance;
    if (instance.scope == way.target.scope) {
      Step step = dice.step(way);
      Visit visit = begin(token, step);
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

  private void fireJoins(Instance instance) {
    for (Token token = instance.released(board); token != null; token = instance.released(board)) {
      for (Way way : token.node.in) {
        Token other = instance.waitingOn(way);
        if (other == null) {
          instance.skipped.remove(way);
        } else if (other != token) {
          token.visit = Visit.both(token.visit, other.visit, instance.timeline.now());
          instance.tokens.remove(other);
        }
      }
      enter(token);
    }
  }

  private void end(Token token) {
    Instance instance = token.instance;
    instance.tokens.remove(token);
    instance.ended = Visit.both(instance.ended, token.visit, instance.timeline.now());
    if (instance.tokens.isEmpty()) {
      complete(instance, instance.ended);
    }
  }

  private void complete(Instance instance, Visit last) {
    Visit visit = instance.visit;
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

  private void cut(Instance instance, Token exit) {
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
