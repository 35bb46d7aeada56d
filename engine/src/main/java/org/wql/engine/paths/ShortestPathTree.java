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
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ControlThread;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.blocks.ParallelBlock;
import org.wql.engine.blocks.ScopeTree;
import org.wql.engine.blocks.Successors;
import org.wql.engine.blocks.VisitCounts;
import org.wql.engine.exact.HiddenRuns;

/**
 * The most probable way from each state of one thread to one goal: to end by a given way, or to be
 * cut. It is Dijkstra's algorithm backwards from the goal, with −log p as the length of an edge, in
 * O(m log n). The tree grows as it is asked about new states.
 */
final class ShortestPathTree {
  /** The goal of a thread that is cut. Any other is the way by which it ends. */
  static final int CUT = -1;

  /**
   * Partial paths of a block, and the way that they leave it by.
   *
   * @param way {@link #CUT} for those that are still running at the cut
   * @param next where all of them lead, if that does not depend on the partial path
   */
  record BlockExit(RankedPaths partialPaths, int way, @Nullable SearchState next) {}

  private static final int LEAST_EXPLORED = 50_000;
  private static final int EXPLORED_PAST_FRONTIER = 4;

  /**
   * So many partial paths of a block tell the search where it leads; the others count as a guess.
   */
  private static final int PARTIAL_PATHS_PREVIEWED = 32;

  static final long PREVIEW_WORK = 20_000;

  private final RankedPathsCache rankings;
  private final BlockNet net;
  private final int goal;
  private final Map<SearchState, TreeNode> nodes = new HashMap<>();

  /** By step, where that alone tells the states apart. It spares a large model the hashing. */
  private final @Nullable TreeNode[] byStep;

  private final Map<BlockStep, Boolean> leadsToGoal = new HashMap<>();

  ShortestPathTree(RankedPathsCache rankings, ControlThread thread, int goal) {
    this.rankings = rankings;
    this.goal = goal;
    net = rankings.net();
    byStep =
        new TreeNode[thread.block() == null && net.counterCount() == 0 ? net.steps().size() : 0];
  }

  private @Nullable TreeNode known(SearchState point) {
    return byStep.length > 0 ? byStep[point.step().id()] : nodes.get(point);
  }

  boolean isCut() {
    return goal == CUT;
  }

  /**
   * The settled node of a point.
   *
   * @param pastFrontier whether the tree has proved too large to explore at once
   */
  TreeNode at(SearchState point, boolean pastFrontier) {
    TreeNode start = known(point);
    if (start != null) {
      return start;
    }
    List<TreeNode> fresh = new ArrayList<>();
    start = meet(point, fresh);
    // Counts can multiply the points beyond measure. Those that are likely to be needed come first.
    Queue<TreeNode> open =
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
    for (TreeNode frontier : open) {
      frontier.distance = 0;
      nodes.remove(frontier.point);
    }
    settle(fresh);
    return start;
  }

  private TreeNode meet(SearchState point, List<TreeNode> fresh) {
    TreeNode node = known(point);
    if (node == null) {
      rankings.budget().spend(4 + net.counterCount() / 16);
      node = new TreeNode(point);
      if (byStep.length > 0) {
        byStep[point.step().id()] = node;
      } else {
        nodes.put(point, node);
      }
      fresh.add(node);
    }
    return node;
  }

  private void explore(TreeNode node, List<TreeNode> fresh) {
    SearchState point = node.point;
    BlockStep step = point.step();
    node.kind = TreeNode.NodeKind.LAST;
    switch (step.kind()) {
      case END ->
          node.distance =
              step.way() == Math.max(goal, ParallelBlock.COMPLETION) ? 0 : RankedPaths.NONE;
      case STUCK -> {
        node.distance = isCut() ? 0 : RankedPaths.NONE;
        node.ticks = point.left();
      }
      case PARALLEL -> exploreBlock(node, fresh);
      default -> {
        node.length = step.kind() == BlockStep.StepKind.STATE && rankings.isShown(step) ? 1 : 0;
        node.state =
            step.kind() == BlockStep.StepKind.STATE || step.kind() == BlockStep.StepKind.ENTER
                ? step.element()
                : ScopeTree.TOP;
        boolean opening = point.opening() && step.keepsOpening();
        if (isCut() && !opening && step.ticks() >= point.left()) {
          node.distance = 0;
          node.ticks = point.left();
          return;
        }
        node.kind = TreeNode.NodeKind.PLAIN;
        node.ticks = step.ticks();
        VisitCounts counts = net.counted(point.chainState());
        BlockStep only = step.next();
        if (only != null) {
          node.out = new ArrayList<>(1);
          link(node, meet(following(point, only, counts, opening), fresh), 0, 1);
          return;
        }
        Successors moves = step.moves(counts);
        node.out = new ArrayList<>(moves.size());
        for (int move = 0; move < moves.size(); move++) {
          SearchState next = following(point, moves.step(move), counts, opening);
          link(
              node,
              meet(next, fresh),
              PartialPath.cost(moves.probability(move)),
              moves.probability(move));
        }
      }
    }
  }

  private SearchState following(
      SearchState point, BlockStep next, VisitCounts counts, boolean opening) {
    return new SearchState(
        net.chainState(next, counts), isCut() ? point.left() - point.step().ticks() : 0, opening);
  }

  private void exploreBlock(TreeNode node, List<TreeNode> fresh) {
    node.kind = TreeNode.NodeKind.BLOCK;
    node.out = new ArrayList<>();
    for (BlockExit blockExit : blockExits(node.point, HiddenRuns.NEVER)) {
      RankedPaths partialPaths = blockExit.partialPaths();
      SearchState next = blockExit.next();
      int rank = 0;
      if (blockExit.way() == CUT || next != null) {
        partialPaths.seek(0, PREVIEW_WORK);
      } else {
        for (; rank < PARTIAL_PATHS_PREVIEWED && partialPaths.seek(rank, PREVIEW_WORK); rank++) {
          link(
              node,
              meet(after(node.point, blockExit.way(), partialPaths.get(rank)), fresh),
              partialPaths.bound(rank),
              0);
        }
      }
      if (next == null) {
        node.distance = Math.min(node.distance, partialPaths.bound(rank));
      } else if (partialPaths.bound(0) != RankedPaths.NONE) {
        link(node, meet(next, fresh), partialPaths.bound(0), 0);
      }
    }
  }

  /**
   * @param deadline partial paths that last so long or longer are of no use
   */
  List<BlockExit> blockExits(SearchState point, long deadline) {
    ChainState chainState = point.chainState();
    ParallelBlock block = chainState.step().block();
    boolean timed = !chainState.step().isOffClock();
    List<BlockExit> blockExits = new ArrayList<>();
    for (int way = 0; way < block.ways().size(); way++) {
      if (isCut() || leadsToGoal.computeIfAbsent(block.ways().get(way), this::leadsToGoal)) {
        boolean fixed = !net.passesCountsOn(block) && !(isCut() && timed);
        RankedPaths partialPaths =
            rankings.block(
                chainState, way, !timed ? HiddenRuns.NEVER : isCut() ? point.left() : deadline);
        blockExits.add(
            new BlockExit(
                partialPaths, way, fixed ? after(point, way, PartialPath.NOTHING) : null));
      }
    }
    if (isCut() && timed) {
      blockExits.add(new BlockExit(rankings.running(chainState, point.left()), CUT, null));
    }
    return blockExits;
  }

  private boolean leadsToGoal(BlockStep start) {
    Set<BlockStep> seen = new HashSet<>(List.of(start));
    for (Deque<BlockStep> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
      BlockStep step = open.pop();
      if ((step.kind() == BlockStep.StepKind.END && step.way() == goal)
          || leadsToGoal.getOrDefault(step, false)) {
        return true;
      }
      step.successors().stream().filter(seen::add).forEach(open::push);
    }
    return false;
  }

  SearchState after(SearchState block, int way, PartialPath partialPath) {
    long left =
        isCut() && !block.step().isOffClock() ? block.left() - partialPath.ticks() : block.left();
    return new SearchState(
        net.after(block.chainState(), new ExitOutcome(way, partialPath.counts())),
        left,
        block.opening());
  }

  private static void link(TreeNode from, TreeNode to, long cost, double probability) {
    TreeNode.TreeEdge edge = new TreeNode.TreeEdge(from, to, cost, probability);
    from.out.add(edge);
    if (to.settled) {
      improve(edge);
    } else {
      to.costOfArrival = to.in.isEmpty() ? from.costOfArrival + cost : to.costOfArrival;
      to.in.add(edge);
    }
  }

  private static boolean improve(TreeNode.TreeEdge edge) {
    long through =
        edge.to().distance == RankedPaths.NONE
            ? RankedPaths.NONE
            : Math.addExact(edge.to().distance, edge.cost());
    if (through >= edge.from().distance) {
      return false;
    }
    edge.from().distance = through;
    edge.from().best = edge;
    return true;
  }

  /** Older nodes never lead to fresh ones, so they stay as they are. */
  private static void settle(List<TreeNode> fresh) {
    record Settled(long distance, TreeNode node) {}
    PriorityQueue<Settled> open = new PriorityQueue<>(Comparator.comparingLong(Settled::distance));
    for (TreeNode node : fresh) {
      if (node.distance != RankedPaths.NONE) {
        open.add(new Settled(node.distance, node));
      }
    }
    List<TreeNode> order = new ArrayList<>(fresh.size());
    while (!open.isEmpty()) {
      TreeNode node = open.remove().node();
      if (!node.settled) {
        node.settle();
        order.add(node);
        for (TreeNode.TreeEdge edge : node.in) {
          if (improve(edge)) {
            open.add(new Settled(edge.from().distance, edge.from()));
          }
        }
      }
    }
    order.forEach(TreeNode::collectSidetracks);
    fresh.forEach(node -> node.settled = true);
  }
}
