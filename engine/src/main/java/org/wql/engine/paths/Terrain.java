package org.wql.engine.paths;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.compile.Block;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Ending;
import org.wql.engine.compile.Moves;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Outline;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.exact.Ties;

/**
 * The points of one strand on the way to one goal: to end by a given way, or to be cut. It grows as
 * it is asked about new points, and knows each node's best way on by Dijkstra's algorithm.
 */
final class Terrain {
  /** The goal of a strand that is cut. Any other is the way by which it ends. */
  static final int CUT = -1;

  /**
   * Pieces of a block, and the way that they leave it by.
   *
   * @param way {@link #CUT} for those that are still running at the cut
   * @param next where all of them lead, if that does not depend on the piece
   */
  record Passage(Ranking pieces, int way, @Nullable Point next) {}

  private static final int LEAST_EXPLORED = 50_000;
  private static final int EXPLORED_PAST_FRONTIER = 4;

  /** So many pieces of a block tell the search where it leads; the others count as a guess. */
  private static final int PIECES_PREVIEWED = 32;

  static final long PREVIEW_WORK = 20_000;

  private final Rankings rankings;
  private final Net net;
  private final int goal;
  private final Map<Point, Node> nodes = new HashMap<>();
  private final Map<Step, Boolean> leadsToGoal = new HashMap<>();

  Terrain(Rankings rankings, int goal) {
    this.rankings = rankings;
    this.goal = goal;
    net = rankings.net();
  }

  boolean isCut() {
    return goal == CUT;
  }

  /**
   * The settled node of a point.
   *
   * @param pastFrontier whether the terrain has proved too large to explore at once
   */
  Node at(Point point, boolean pastFrontier) {
    Node start = nodes.get(point);
    if (start != null) {
      return start;
    }
    List<Node> fresh = new ArrayList<>();
    start = meet(point, fresh);
    // Counts can multiply the points beyond measure. Those that are likely to be needed come first.
    Queue<Node> open =
        net.counterCount() == 0
            ? new ArrayDeque<>()
            : new PriorityQueue<>(Comparator.comparingLong(node -> node.costOfArrival));
    open.add(start);
    for (int left =
            pastFrontier
                ? EXPLORED_PAST_FRONTIER
                : Math.max(LEAST_EXPLORED, 2 * net.steps().size());
        left > 0 && !open.isEmpty();
        left--) {
      int known = fresh.size();
      explore(open.remove(), fresh);
      for (; known < fresh.size(); known++) {
        open.add(fresh.get(known));
      }
    }
    for (Node frontier : open) {
      frontier.distance = 0;
      nodes.remove(frontier.point);
    }
    settle(fresh);
    return start;
  }

  private Node meet(Point point, List<Node> fresh) {
    Node node = nodes.get(point);
    if (node == null) {
      rankings.effort().spend(4 + net.counterCount() / 16);
      node = new Node(point);
      nodes.put(point, node);
      fresh.add(node);
    }
    return node;
  }

  private void explore(Node node, List<Node> fresh) {
    Point point = node.point;
    Step step = point.step();
    node.kind = Node.Kind.LAST;
    switch (step.kind()) {
      case END -> node.distance = step.way() == Math.max(goal, Block.COMPLETION) ? 0 : Ranking.NONE;
      case STUCK -> {
        node.distance = isCut() ? 0 : Ranking.NONE;
        node.ticks = point.left();
      }
      case PARALLEL -> exploreBlock(node, fresh);
      default -> {
        node.length = step.kind() == Step.Kind.STATE && rankings.isShown(step) ? 1 : 0;
        node.state =
            step.kind() == Step.Kind.STATE || step.kind() == Step.Kind.ENTER
                ? step.element()
                : Outline.TOP;
        boolean opening = point.opening() && step.keepsOpening();
        if (isCut() && !opening && step.ticks() >= point.left()) {
          node.distance = 0;
          node.ticks = point.left();
          return;
        }
        node.kind = Node.Kind.PLAIN;
        node.ticks = step.ticks();
        Counts counts = net.counted(point.spot());
        Moves moves = step.moves(counts);
        node.out = new ArrayList<>(moves.size());
        for (int move = 0; move < moves.size(); move++) {
          Point next =
              new Point(
                  net.spot(moves.step(move), counts),
                  isCut() ? point.left() - step.ticks() : 0,
                  opening);
          link(
              node,
              meet(next, fresh),
              Piece.cost(moves.probability(move)),
              moves.probability(move));
        }
      }
    }
  }

  private void exploreBlock(Node node, List<Node> fresh) {
    node.kind = Node.Kind.BLOCK;
    node.out = new ArrayList<>();
    for (Passage passage : passages(node.point, Ties.NEVER)) {
      Ranking pieces = passage.pieces();
      Point next = passage.next();
      int rank = 0;
      if (passage.way() == CUT || next != null) {
        pieces.seek(0, PREVIEW_WORK);
      } else {
        for (; rank < PIECES_PREVIEWED && pieces.seek(rank, PREVIEW_WORK); rank++) {
          link(
              node,
              meet(after(node.point, passage.way(), pieces.get(rank)), fresh),
              pieces.bound(rank),
              0);
        }
      }
      if (next == null) {
        node.distance = Math.min(node.distance, pieces.bound(rank));
      } else if (pieces.bound(0) != Ranking.NONE) {
        link(node, meet(next, fresh), pieces.bound(0), 0);
      }
    }
  }

  /**
   * @param deadline pieces that last so long or longer are of no use
   */
  List<Passage> passages(Point point, long deadline) {
    Spot spot = point.spot();
    Block block = spot.step().block();
    boolean timed = !spot.step().isOffClock();
    List<Passage> passages = new ArrayList<>();
    for (int way = 0; way < block.ways().size(); way++) {
      if (isCut() || leadsToGoal.computeIfAbsent(block.ways().get(way), this::leadsToGoal)) {
        boolean fixed = !net.passesCountsOn(block) && !(isCut() && timed);
        Ranking pieces =
            rankings.block(spot, way, !timed ? Ties.NEVER : isCut() ? point.left() : deadline);
        passages.add(new Passage(pieces, way, fixed ? after(point, way, Piece.NOTHING) : null));
      }
    }
    if (isCut() && timed) {
      passages.add(new Passage(rankings.running(spot, point.left()), CUT, null));
    }
    return passages;
  }

  private boolean leadsToGoal(Step start) {
    Set<Step> seen = new HashSet<>(List.of(start));
    for (Deque<Step> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
      Step step = open.pop();
      if ((step.kind() == Step.Kind.END && step.way() == goal)
          || leadsToGoal.getOrDefault(step, false)) {
        return true;
      }
      step.successors().stream().filter(seen::add).forEach(open::push);
    }
    return false;
  }

  Point after(Point block, int way, Piece piece) {
    long left = isCut() && !block.step().isOffClock() ? block.left() - piece.ticks() : block.left();
    return new Point(
        net.after(block.spot(), new Ending(way, piece.counts())), left, block.opening());
  }

  private static void link(Node from, Node to, long cost, double probability) {
    Node.Edge edge = new Node.Edge(from, to, cost, probability);
    from.out.add(edge);
    if (to.settled) {
      improve(edge);
    } else {
      to.costOfArrival = to.in.isEmpty() ? from.costOfArrival + cost : to.costOfArrival;
      to.in.add(edge);
    }
  }

  private static boolean improve(Node.Edge edge) {
    long through =
        edge.to().distance == Ranking.NONE ? Ranking.NONE : edge.to().distance + edge.cost();
    if (through >= edge.from().distance) {
      return false;
    }
    edge.from().distance = through;
    edge.from().best = edge;
    return true;
  }

  /** Older nodes never lead to fresh ones, so they stay as they are. */
  private static void settle(List<Node> fresh) {
    record Reached(long distance, Node node) {}
    PriorityQueue<Reached> open = new PriorityQueue<>(Comparator.comparingLong(Reached::distance));
    for (Node node : fresh) {
      if (node.distance != Ranking.NONE) {
        open.add(new Reached(node.distance, node));
      }
    }
    List<Node> order = new ArrayList<>(fresh.size());
    while (!open.isEmpty()) {
      Node node = open.remove().node();
      if (!node.settled) {
        node.settle();
        order.add(node);
        for (Node.Edge edge : node.in) {
          if (improve(edge)) {
            open.add(new Reached(edge.from().distance, edge.from()));
          }
        }
      }
    }
    order.forEach(Node::collectDetours);
    fresh.forEach(node -> node.settled = true);
  }
}
