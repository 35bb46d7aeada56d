package org.wql.engine.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.Watchdog;
import org.wql.engine.net.Token.Phase;

/** The moves of tokens on small nets that are built node by node. */
class FiringRulesTest {
  private static final class Plain extends Token<Plain> {
    Plain(Plain parent, NetNode node) {
      super(parent, node);
    }
  }

  /** Makes every move at once, except that a token stays at a leaf until it is told to leave. */
  private static final class Game extends FiringRules<Plain> {
    final Plain process;
    final Deque<Plain> departing = new ArrayDeque<>();
    boolean over;

    Game(TokenNet net) {
      net.seal();
      process = new Plain(null, net.root());
      open(process);
    }

    List<NetNode> at(Phase phase) {
      return process.descendants().stream()
          .filter(token -> token.phase == phase)
          .map(token -> token.node)
          .toList();
    }

    Game leave(NetNode node, NetNode... targets) {
      Plain token =
          process.descendants().stream()
              .filter(each -> each.node == node && each.phase == Phase.FINISH)
              .findFirst()
              .orElseThrow();
      finish(
          token,
          node.out.stream()
              .filter(arc -> targets.length == 0 || List.of(targets).contains(arc.target))
              .toList());
      fireJoins(token.scope());
      while (!departing.isEmpty()) {
        Plain next = departing.remove();
        depart(next);
        fireJoins(next.scope());
      }
      return this;
    }

    @Override
    protected Plain newToken(Plain scope, NetNode node, Plain origin) {
      return new Plain(scope, node);
    }

    @Override
    protected void ready(Plain token) {
      if (token.node.start == null) {
        token.phase = Phase.FINISH;
      } else {
        open(token);
      }
    }

    @Override
    protected void forked(Plain token, Arc arc) {
      departing.add(token);
    }

    @Override
    protected void travelling(Plain token, Arc arc) {
      arrive(token);
    }

    @Override
    protected void joined(Plain token, Plain other) {}

    @Override
    protected void ended(Plain token) {}

    @Override
    protected void cancelling(Plain scope, Plain exit) {}

    @Override
    protected void completed(Plain scope) {
      over = scope == process;
      scope.phase = Phase.FINISH;
    }

    @Override
    protected void exited(Plain scope, Plain exit, Plain outside, Arc arc) {
      departing.add(outside);
    }
  }

  private final TokenNet net = new TokenNet(Watchdog.NONE);
  private final NetNode root = net.root();

  private NetNode node(NetNode scope, NetNode... sources) {
    NetNode node = net.add(scope, null);
    Stream.of(sources).forEach(source -> source.arcTo(node));
    if (scope.start == null) {
      scope.start = node;
    }
    return node;
  }

  private NetNode fork(NetNode scope, NetNode.Split split) {
    NetNode fork = node(scope);
    fork.split = split;
    return fork;
  }

  @Test
  void aParallelJoinWaitsForEveryArcAndFiresOnce() {
    NetNode fork = fork(root, NetNode.Split.ALL);
    NetNode left = node(root, fork);
    NetNode right = node(root, fork);
    NetNode join = node(root, left, right);
    join.gate = NetNode.Gate.ALL_ARCS;

    Game game = new Game(net).leave(fork).leave(left);
    assertThat(game.at(Phase.JOIN)).containsExactly(join);
    assertThat(game.leave(right).at(Phase.FINISH)).containsExactly(join);
    assertThat(game.over).isFalse();
    assertThat(game.leave(join).over).isTrue();
  }

  @Test
  void anInclusiveJoinWaitsOnlyWhileATokenCanStillCome() {
    NetNode fork = fork(root, NetNode.Split.SOME);
    NetNode left = node(root, fork);
    NetNode right = node(root, fork);
    NetNode join = node(root, left, right);
    NetNode elsewhere = node(root, right);
    join.gate = NetNode.Gate.ALL_THAT_CAN_COME;

    assertThat(new Game(net).leave(fork, left).leave(left).at(Phase.FINISH)).containsExactly(join);
    Game both = new Game(net).leave(fork).leave(left);
    assertThat(both.at(Phase.JOIN)).containsExactly(join);
    assertThat(both.leave(right, elsewhere).at(Phase.FINISH))
        .containsExactlyInAnyOrder(join, elsewhere);
  }

  @Test
  void aScopeCompletesWithItsLastTokenOrWhenOneHalts() {
    NetNode scope = node(root);
    NetNode fork = fork(scope, NetNode.Split.ALL);
    NetNode plain = node(scope, fork);
    NetNode other = node(scope, fork);

    Game game = new Game(net).leave(fork).leave(plain);
    assertThat(game.at(Phase.FINISH)).containsExactly(other);
    assertThat(game.leave(other).at(Phase.FINISH)).containsExactly(scope);
    other.halts = true;
    assertThat(new Game(net).leave(fork).leave(other).at(Phase.FINISH)).containsExactly(scope);
  }

  @Test
  void anExitEndsTheScopesThatItLeavesUnlessItSpawns() {
    NetNode outer = node(root);
    NetNode outerFork = fork(outer, NetNode.Split.ALL);
    NetNode beside = node(outer, outerFork);
    NetNode inner = node(outer, outerFork);
    NetNode innerFork = fork(inner, NetNode.Split.ALL);
    NetNode busy = node(inner, innerFork);
    NetNode thrower = node(inner, innerFork);
    NetNode handler = node(root, thrower);

    assertThat(new Game(net).leave(outerFork).leave(innerFork).leave(thrower).at(Phase.FINISH))
        .containsExactly(handler);
    thrower.out.get(0).spawns = true;
    assertThat(new Game(net).leave(outerFork).leave(innerFork).leave(thrower).at(Phase.FINISH))
        .containsExactlyInAnyOrder(handler, beside, busy);
  }

  @Test
  void anArcIntoAScopeSkipsItsStart() {
    NetNode first = node(root);
    NetNode scope = node(root);
    NetNode later = node(scope, node(scope), first);

    Game game = new Game(net).leave(first);
    assertThat(game.at(Phase.WAIT)).containsExactly(scope);
    assertThat(game.at(Phase.FINISH)).containsExactly(later);
  }

  @Test
  void aDeadEndKeepsTheCaseFromEnding() {
    NetNode only = node(root);
    assertThat(new Game(net).leave(only).over).isTrue();
    only.deadEnd = true;
    assertThat(new Game(net).leave(only).over).isFalse();
  }
}
