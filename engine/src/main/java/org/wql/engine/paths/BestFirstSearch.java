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

/** Fills a ranking with the pieces of one strand, from one point to its terrain's goal. */
final class BestFirstSearch {
  /** What a piece has done before it gets to a node. */
  private record Prefix(
      @Nullable SharedPrefix trace, long cost, double probability, long ticks, int length) {}

  /** Below this a quotient of two products loses digits, and the costs know better. */
  private static final double TINY = 1e-280;

  private final RankedPathsCache rankings;
  private final ShortestPathTree terrain;
  private final long deadline;
  private final RankedPaths ranking;

  /**
   * @param deadline pieces that last so long or longer are left out
   */
  BestFirstSearch(
      RankedPathsCache rankings, ShortestPathTree terrain, SearchState start, long deadline) {
    this.rankings = rankings;
    this.terrain = terrain;
    this.deadline = deadline;
    ranking = new RankedPaths(rankings.effort());
    goTo(new Prefix(null, 0, 1, 0, 0), start, false);
  }

  RankedPaths ranking() {
    return ranking;
  }

  private void goTo(Prefix prefix, SearchState point, boolean pastFrontier) {
    TreeNode node = terrain.at(point, pastFrontier);
    if (node.distance != RankedPaths.NONE) {
      ranking.plan(prefix.cost() + node.distance, () -> arrive(prefix, node));
    }
  }

  private void arrive(Prefix prefix, TreeNode node) {
    if (exceedsLimits(prefix.ticks() + node.ticksToStop, prefix.length() + node.lengthToStop)
        || node.stop.kind != TreeNode.NodeKind.LAST) {
      BlockStep step = node.point.step();
      if (terrain.isCut()
          ? exceedsLimits(0, prefix.length())
          : exceedsLimits(
              prefix.ticks() + (deadline == HiddenRuns.NEVER ? 0 : rankings.fewestTicks(step)),
              prefix.length() + rankings.fewestStates(step))) {
        return;
      }
    }
    planDetours(prefix, node, node.detours);
    TreeNode stop = node.stop;
    Prefix whole = along(prefix, node, stop, 0, 1);
    if (exceedsLimits(whole.ticks(), whole.length())) {
      return;
    }
    switch (stop.kind) {
      case LAST ->
          finish(
              whole,
              rankings.fatesOfStep(stop.point, terrain.isCut()),
              rankings.kept(stop.point.spot()));
      case BLOCK -> enter(whole, node, stop);
      default -> goTo(whole, stop.point, true);
    }
  }

  private boolean exceedsLimits(long ticks, long length) {
    return ticks >= deadline || length > rankings.maxLength();
  }

  private void planDetours(Prefix prefix, TreeNode from, @Nullable SidetrackHeap detours) {
    if (detours != null) {
      ranking.plan(
          prefix.cost() + from.distance + detours.extra(),
          () -> {
            planDetours(prefix, from, detours.right());
            planDetours(prefix, from, detours.left());
            TreeNode.TreeEdge edge = detours.edge();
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
        Math.addExact(prefix.ticks(), from.ticksToStop - through.ticksToStop + through.ticks),
        prefix.length() + from.lengthToStop - through.lengthToStop + through.length);
  }

  private void enter(Prefix prefix, TreeNode from, TreeNode block) {
    SharedPrefix earlier = Objects.requireNonNull(prefix.trace()).earlier();
    for (ShortestPathTree.Passage passage :
        terrain.passages(
            block.point, deadline == HiddenRuns.NEVER ? deadline : deadline - prefix.ticks())) {
      SearchState next = passage.next();
      long ahead =
          next == null || passage.pieces().bound(0) == RankedPaths.NONE
              ? 0
              : terrain.at(next, false).distance;
      if (ahead == RankedPaths.NONE) {
        continue;
      }
      ranking.follow(
          passage.pieces(),
          prefix.cost() + ahead,
          piece -> {
            Prefix longer =
                new Prefix(
                    new SharedPrefix(earlier, from, block, piece),
                    prefix.cost() + piece.cost(),
                    prefix.probability() * piece.probability(),
                    Math.addExact(
                        prefix.ticks(), block.point.step().isOffClock() ? 0 : piece.ticks()),
                    prefix.length() + piece.length());
            if (passage.way() != ShortestPathTree.CUT) {
              goTo(longer, terrain.after(block.point, passage.way(), piece), false);
            } else if (!exceedsLimits(0, longer.length())) {
              ChainState spot = block.point.spot();
              finish(
                  longer,
                  rankings.fatesOfBlock(spot, piece),
                  spot.step()
                      .strand()
                      .outliving(rankings.net().replaceInside(spot, piece.counts())));
            }
          });
    }
  }

  private void finish(Prefix prefix, Map<PreemptionOutcome, Double> fates, VisitCounts counts) {
    ranking.offer(
        new PartialPath(
            prefix.cost(),
            prefix.probability(),
            prefix.ticks(),
            prefix.length(),
            counts,
            fates,
            prefix.trace(),
            List.of()));
  }
}
