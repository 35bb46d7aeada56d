package org.wql.engine.paths;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Fate;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.exact.Ties;

/** Fills a ranking with the pieces of one strand, from one point to its terrain's goal. */
final class StrandSearch {
  /** What a piece has done before it gets to a node. */
  private record Prefix(
      @Nullable Trace trace, long cost, double probability, long ticks, int length) {}

  /** Below this a quotient of two products loses digits, and the costs know better. */
  private static final double TINY = 1e-280;

  private final Rankings rankings;
  private final Terrain terrain;
  private final long deadline;
  private final Ranking ranking;

  /**
   * @param deadline pieces that last so long or longer are left out
   */
  StrandSearch(Rankings rankings, Terrain terrain, Point start, long deadline) {
    this.rankings = rankings;
    this.terrain = terrain;
    this.deadline = deadline;
    ranking = new Ranking(rankings.effort());
    goTo(new Prefix(null, 0, 1, 0, 0), start, false);
  }

  Ranking ranking() {
    return ranking;
  }

  private void goTo(Prefix prefix, Point point, boolean pastFrontier) {
    Node node = terrain.at(point, pastFrontier);
    if (node.distance != Ranking.NONE) {
      ranking.plan(prefix.cost() + node.distance, () -> arrive(prefix, node));
    }
  }

  private void arrive(Prefix prefix, Node node) {
    if (exceedsLimits(prefix.ticks() + node.ticksToStop, prefix.length() + node.lengthToStop)
        || node.stop.kind != Node.Kind.LAST) {
      Step step = node.point.step();
      if (terrain.isCut()
          ? exceedsLimits(0, prefix.length())
          : exceedsLimits(
              prefix.ticks() + (deadline == Ties.NEVER ? 0 : rankings.fewestTicks(step)),
              prefix.length() + rankings.fewestStates(step))) {
        return;
      }
    }
    planDetours(prefix, node, node.detours);
    Node stop = node.stop;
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

  private void planDetours(Prefix prefix, Node from, @Nullable Detours detours) {
    if (detours != null) {
      ranking.plan(
          prefix.cost() + from.distance + detours.extra(),
          () -> {
            planDetours(prefix, from, detours.right());
            planDetours(prefix, from, detours.left());
            Node.Edge edge = detours.edge();
            arrive(along(prefix, from, edge.from(), edge.cost(), edge.probability()), edge.to());
          });
    }
  }

  /** Follows the best way from one node through another, and then a move of the given weight. */
  private static Prefix along(
      Prefix prefix, Node from, Node through, long moveCost, double moveProbability) {
    long cost = from.distance - through.distance;
    double probability =
        from.probabilityToStop > TINY
            ? from.probabilityToStop / through.probabilityToStop
            : Math.exp((double) -cost / Piece.COST_UNIT);
    return new Prefix(
        new Trace(prefix.trace(), from, through, null),
        prefix.cost() + cost + moveCost,
        prefix.probability() * probability * moveProbability,
        Math.addExact(prefix.ticks(), from.ticksToStop - through.ticksToStop + through.ticks),
        prefix.length() + from.lengthToStop - through.lengthToStop + through.length);
  }

  private void enter(Prefix prefix, Node from, Node block) {
    Trace earlier = Objects.requireNonNull(prefix.trace()).earlier();
    for (Terrain.Passage passage :
        terrain.passages(
            block.point, deadline == Ties.NEVER ? deadline : deadline - prefix.ticks())) {
      Point next = passage.next();
      long ahead =
          next == null || passage.pieces().bound(0) == Ranking.NONE
              ? 0
              : terrain.at(next, false).distance;
      if (ahead == Ranking.NONE) {
        continue;
      }
      ranking.follow(
          passage.pieces(),
          prefix.cost() + ahead,
          piece -> {
            Prefix longer =
                new Prefix(
                    new Trace(earlier, from, block, piece),
                    prefix.cost() + piece.cost(),
                    prefix.probability() * piece.probability(),
                    Math.addExact(
                        prefix.ticks(), block.point.step().isOffClock() ? 0 : piece.ticks()),
                    prefix.length() + piece.length());
            if (passage.way() != Terrain.CUT) {
              goTo(longer, terrain.after(block.point, passage.way(), piece), false);
            } else if (!exceedsLimits(0, longer.length())) {
              Spot spot = block.point.spot();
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

  private void finish(Prefix prefix, Map<Fate, Double> fates, Counts counts) {
    ranking.offer(
        new Piece(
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
