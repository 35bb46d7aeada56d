package org.wql.engine.paths;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.PreemptionOutcome;
import org.wql.engine.blocks.VisitCounts;
import org.wql.engine.exact.HiddenRuns;

/**
 * Lists the paths of one thread from one state, most probable first, by Eppstein's algorithm
 * (1998): each path is the best one with some sidetracks, and leads to at most three further
 * candidates. A path costs O(log k) once the {@link ShortestPathTree} is built.
 */
final class BestFirstSearch {
  /** What a partial path has done before it gets to a node. */
  private record Prefix(
      @Nullable SharedPrefix trace, long cost, double probability, long ticks, int length) {}

  /** Below this a quotient of two products loses digits, and the costs know better. */
  private static final double TINY = 1e-280;

  private final RankedPathsCache rankings;
  private final ShortestPathTree tree;
  private final long deadline;
  private final RankedPaths ranking;

  /**
   * @param deadline partial paths that last so long or longer are left out
   */
  BestFirstSearch(
      RankedPathsCache rankings, ShortestPathTree tree, SearchState start, long deadline) {
    this.rankings = rankings;
    this.tree = tree;
    this.deadline = deadline;
    ranking = new RankedPaths(rankings.budget());
    goTo(new Prefix(null, 0, 1, 0, 0), start, false);
  }

  RankedPaths ranking() {
    return ranking;
  }

  private void goTo(Prefix prefix, SearchState point, boolean pastFrontier) {
    TreeNode node = tree.at(point, pastFrontier);
    if (node.distance != RankedPaths.NONE) {
      ranking.plan(prefix.cost() + node.distance, () -> arrive(prefix, node));
    }
  }

  private void arrive(Prefix prefix, TreeNode node) {
    if (exceedsLimits(
            Math.addExact(prefix.ticks(), node.ticksToStop), prefix.length() + node.lengthToStop)
        || node.stop.kind != TreeNode.NodeKind.LAST) {
      BlockStep step = node.point.step();
      if (tree.isCut()
          ? exceedsLimits(0, prefix.length())
          : exceedsLimits(
              deadline == HiddenRuns.NEVER || rankings.fewestTicks(step) < deadline - prefix.ticks()
                  ? 0
                  : deadline,
              prefix.length() + rankings.fewestStates(step))) {
        return;
      }
    }
    planSidetracks(prefix, node, node.sidetracks);
    TreeNode stop = node.stop;
    Prefix whole = along(prefix, node, stop, 0, 1);
    if (exceedsLimits(whole.ticks(), whole.length())) {
      return;
    }
    switch (stop.kind) {
      case LAST ->
          finish(
              whole,
              rankings.preemptionsOfStep(stop.point, tree.isCut()),
              rankings.kept(stop.point.chainState()));
      case BLOCK -> enter(whole, node, stop);
      default -> goTo(whole, stop.point, true);
    }
  }

  private boolean exceedsLimits(long ticks, long length) {
    return ticks >= deadline || length > rankings.maxLength();
  }

  private void planSidetracks(Prefix prefix, TreeNode from, @Nullable SidetrackHeap sidetracks) {
    if (sidetracks != null) {
      ranking.plan(
          prefix.cost() + from.distance + sidetracks.extra(),
          () -> {
            planSidetracks(prefix, from, sidetracks.right());
            planSidetracks(prefix, from, sidetracks.left());
            TreeNode.TreeEdge edge = sidetracks.edge();
            arrive(along(prefix, from, edge.from(), edge.cost(), edge.probability()), edge.to());
          });
    }
  }

  /** Follows the best way from one node through another, and then a move of the given weight. */
  private static Prefix along(
      Prefix prefix, TreeNode from, TreeNode through, long moveCost, double moveProbability) {
    long cost = from.distance - through.distance;
    double probability =
        from.probabilityToStop > TINY
            ? from.probabilityToStop / through.probabilityToStop
            : Math.exp((double) -cost / PartialPath.COST_UNIT);
    return new Prefix(
        new SharedPrefix(prefix.trace(), from, through, null),
        prefix.cost() + cost + moveCost,
        prefix.probability() * probability * moveProbability,
        Math.addExact(
            Math.addExact(prefix.ticks(), from.ticksToStop - through.ticksToStop),
            through.racingTicks(through.ticks)),
        prefix.length() + from.lengthToStop - through.lengthToStop + through.length);
  }

  private void enter(Prefix prefix, TreeNode from, TreeNode block) {
    SharedPrefix earlier = Objects.requireNonNull(prefix.trace()).earlier();
    for (ShortestPathTree.BlockExit blockExit :
        tree.blockExits(
            block.point, deadline == HiddenRuns.NEVER ? deadline : deadline - prefix.ticks())) {
      SearchState next = blockExit.next();
      long ahead =
          next == null || blockExit.partialPaths().bound(0) == RankedPaths.NONE
              ? 0
              : tree.at(next, false).distance;
      if (ahead == RankedPaths.NONE) {
        continue;
      }
      ranking.follow(
          blockExit.partialPaths(),
          prefix.cost() + ahead,
          partialPath -> {
            Prefix longer =
                new Prefix(
                    new SharedPrefix(earlier, from, block, partialPath),
                    prefix.cost() + partialPath.cost(),
                    prefix.probability() * partialPath.probability(),
                    Math.addExact(
                        prefix.ticks(),
                        block.point.step().isOffClock()
                            ? 0
                            : block.racingTicks(partialPath.ticks())),
                    prefix.length() + partialPath.length());
            if (blockExit.way() != ShortestPathTree.CUT) {
              goTo(longer, tree.after(block.point, blockExit.way(), partialPath), false);
            } else if (!exceedsLimits(0, longer.length())) {
              ChainState chainState = block.point.chainState();
              finish(
                  longer,
                  rankings.preemptionsOfBlock(chainState, partialPath),
                  chainState
                      .step()
                      .thread()
                      .outliving(rankings.net().replaceInside(chainState, partialPath.counts())));
            }
          });
    }
  }

  private void finish(
      Prefix prefix, Map<PreemptionOutcome, Double> preemptions, VisitCounts counts) {
    ranking.offer(
        new PartialPath(
            prefix.cost(),
            prefix.probability(),
            prefix.ticks(),
            prefix.length(),
            counts,
            preemptions,
            prefix.trace(),
            List.of()));
  }
}
