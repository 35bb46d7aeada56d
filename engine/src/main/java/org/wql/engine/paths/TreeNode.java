package org.wql.engine.paths;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.ScopeTree;

/**
 * A state in a {@link ShortestPathTree}: its edge towards the goal, and the sums along that way.
 */
final class TreeNode {
  /** A way on is followed as far as the first node that is not plain. */
  enum NodeKind {
    PLAIN,
    /** The last step of a partial path. */
    LAST,
    BLOCK,
    /** Not explored; it stands for a node that will be. */
    FRONTIER
  }

  /** A move from one node to another. */
  record TreeEdge(TreeNode from, TreeNode to, long cost, double probability) {}

  final SearchState point;
  NodeKind kind = NodeKind.FRONTIER;
  List<TreeEdge> out = List.of();
  final List<TreeEdge> in = new ArrayList<>(1);

  /** What its own step adds. */
  long ticks;

  int length;

  /** No partial path from here costs less. */
  long distance = RankedPaths.NONE;

  /** By the way on which it was first met. */
  long costOfArrival;

  boolean settled;
  @Nullable TreeEdge best;
  @Nullable TreeNode next;

  /** The state that its step visits, or {@link ScopeTree#TOP}. */
  int state = ScopeTree.TOP;

  /** Where the best way stops, and what it adds up to before that node's own step. */
  TreeNode stop = this;

  long ticksToStop;
  int lengthToStop;
  double probabilityToStop = 1;

  /** The edges that leave the best way between here and its stop. */
  @Nullable SidetrackHeap sidetracks;

  TreeNode(SearchState point) {
    this.point = point;
  }

  /**
   * What some ticks at this node add to the clock that decides races. The top level races with
   * nothing, so its clock stands still, and no length of a path can overflow it.
   */
  long racingTicks(long own) {
    return point.step().thread().block() == null ? 0 : own;
  }

  /** Takes the best edge as final. The node that it leads to is settled already. */
  void settle() {
    settled = true;
    TreeEdge edge = best;
    if (kind == NodeKind.PLAIN && edge != null) {
      next = edge.to();
      stop = next.stop;
      ticksToStop = Math.addExact(racingTicks(ticks), next.ticksToStop);
      lengthToStop = length + next.lengthToStop;
      probabilityToStop = edge.probability() * next.probabilityToStop;
    }
  }

  /** Once all distances are known, and those of the next node's sidetracks too. */
  void collectSidetracks() {
    TreeEdge edge = best;
    if (kind == NodeKind.PLAIN && edge != null) {
      sidetracks = edge.to().sidetracks;
      for (TreeEdge other : out) {
        if (!other.to().equals(edge.to()) && other.to().distance != RankedPaths.NONE) {
          sidetracks =
              SidetrackHeap.add(sidetracks, other, other.cost() + other.to().distance - distance);
        }
      }
    }
  }
}
