package org.wql.engine.paths;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.wql.engine.compile.Block;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Ending;
import org.wql.engine.compile.Fate;
import org.wql.engine.compile.Moves;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.compile.StepGraph;
import org.wql.engine.compile.Strand;
import org.wql.engine.exact.Ties;
import org.wql.engine.solution.Effort;
import org.wql.engine.solution.StoredElements;
import org.wql.engine.solution.Tally;

/** The rankings of one net's strands and blocks, each made once and shared by all that need it. */
final class Rankings {
  private record Goal(Strand strand, int way) {}

  private record Key(Spot spot, int way, long ticks) {}

  private final Net net;
  private final Tally tally;
  private final int maxLength;
  private final Effort effort;
  private final Ties ties;
  private final Ranking nothing;
  private final Map<Goal, Terrain> terrains = new HashMap<>();
  private final Map<Key, Ranking> strands = new HashMap<>();
  private final Map<Key, Ranking> blocks = new HashMap<>();
  private final Map<Key, Ranking> losers = new HashMap<>();
  private long @Nullable [] fewestTicks;
  private long @Nullable [] fewestStates;

  Rankings(Net net, int maxLength, Effort effort, Ties ties) {
    this.net = net;
    this.maxLength = maxLength;
    this.effort = effort;
    this.ties = ties;
    tally = Tally.of(net);
    nothing = new Ranking(effort);
    nothing.offer(Piece.NOTHING);
  }

  Net net() {
    return net;
  }

  int maxLength() {
    return maxLength;
  }

  Effort effort() {
    return effort;
  }

  boolean isShown(Step step) {
    return tally.stored(step.element()) != StoredElements.NONE;
  }

  /** No way from a step to an end of its strand is quicker. */
  long fewestTicks(Step from) {
    if (fewestTicks == null) {
      fewestTicks = leastToEnd(Step::ticks);
    }
    return fewestTicks[from.id()];
  }

  long fewestStates(Step from) {
    if (fewestStates == null) {
      fewestStates = leastToEnd(step -> step.kind() == Step.Kind.STATE && isShown(step) ? 1 : 0);
    }
    return fewestStates[from.id()];
  }

  private long[] leastToEnd(ToLongFunction<Step> size) {
    return new StepGraph(net.steps(), Step::successors)
        .distanceTo(step -> step.kind() == Step.Kind.END, size);
  }

  /** A lookup whose value may take other lookups to make. */
  private static Ranking known(Map<Key, Ranking> known, Key key, Supplier<Ranking> make) {
    Ranking ranking = known.get(key);
    if (ranking == null) {
      ranking = make.get();
      known.put(key, ranking);
    }
    return ranking;
  }

  /**
   * The runs of a strand that end by a way before a deadline, or that a cut at that time leaves.
   */
  Ranking strand(Spot start, int way, long ticks) {
    return known(
        strands,
        new Key(start, way, ticks),
        () -> {
          Terrain terrain =
              terrains.computeIfAbsent(
                  new Goal(start.step().strand(), way), goal -> new Terrain(this, way));
          return terrain.isCut()
              ? new StrandSearch(this, terrain, new Point(start, ticks, true), Ties.NEVER).ranking()
              : new StrandSearch(this, terrain, new Point(start, 0, false), ticks).ranking();
        });
  }

  private List<Spot> entries(Spot block) {
    return block.step().block().regions().stream()
        .map(region -> net.entry(region, block.counts()))
        .toList();
  }

  /** The runs of a block that end by a way before a deadline. */
  Ranking block(Spot block, int way, long deadline) {
    return known(
        blocks,
        new Key(new Spot(block.step(), net.inside(block)), way, deadline),
        () ->
            way == Block.COMPLETION
                ? product(
                    entries(block).stream().map(entry -> strand(entry, way, deadline)).toList())
                : exits(block, way, deadline));
  }

  /** The runs of a block that have not ended before a cut from outside. */
  Ranking running(Spot block, long ticks) {
    return known(
        blocks,
        new Key(new Spot(block.step(), net.inside(block)), Terrain.CUT, ticks),
        () -> {
          Ranking running = new Ranking(effort);
          running.follow(
              product(
                  entries(block).stream().map(entry -> strand(entry, Terrain.CUT, ticks)).toList()),
              0,
              piece -> {
                if (piece.fates().keySet().stream().anyMatch(fate -> fate.way() != Fate.DONE)) {
                  running.offer(piece);
                }
              });
          return running;
        });
  }

  private Ranking exits(Spot block, int way, long deadline) {
    List<Spot> entries = entries(block);
    Ranking exits = new Ranking(effort);
    for (int region = entries.size() - 1; region >= 0; region--) {
      int winner = region;
      long inTime = deadline;
      for (int other = 0; other < entries.size(); other++) {
        long latest =
            other == winner || !entries.get(other).step().strand().mayExit()
                ? Ties.NEVER
                : ties.latestExit(entries.get(other));
        inTime = Math.min(inTime, latest == Ties.NEVER || other < winner ? latest : latest + 1);
      }
      exits.follow(
          strand(entries.get(winner), way, inTime),
          0,
          exit ->
              exits.follow(
                  losers(block, winner, exit.ticks()),
                  exit.cost(),
                  cut -> offer(exits, cut.with(winner, exit))));
    }
    return exits;
  }

  /** What an exit at the given time leaves of all other regions, where none beats it. */
  private Ranking losers(Spot block, int winner, long ticks) {
    return known(
        losers,
        new Key(new Spot(block.step(), net.inside(block)), winner, ticks),
        () -> {
          List<Spot> entries = entries(block);
          List<Ranking> cuts = new ArrayList<>();
          for (int other = 0; other < entries.size(); other++) {
            if (other != winner) {
              Ranking cut = strand(entries.get(other), Terrain.CUT, ticks);
              cuts.add(
                  other < winner && entries.get(other).step().strand().mayExit()
                      ? withoutTie(cut)
                      : cut);
            }
          }
          return product(cuts);
        });
  }

  private Ranking withoutTie(Ranking cut) {
    Ranking beaten = new Ranking(effort);
    beaten.follow(
        cut,
        0,
        piece -> {
          double share =
              piece.fates().entrySet().stream()
                  .filter(each -> !each.getKey().exits())
                  .mapToDouble(Map.Entry::getValue)
                  .sum();
          if (share > 0) {
            beaten.offer(piece.scaled(share));
          }
        });
    return beaten;
  }

  /** Every combination of one piece from each ranking. */
  private Ranking product(List<Ranking> regions) {
    Ranking product = nothing;
    for (Ranking region : regions) {
      Ranking longer = new Ranking(effort);
      if (region.bound(0) != Ranking.NONE) {
        // Without the region's best cost, every earlier combination would look as good as the
        // first.
        region.seek(0, Terrain.PREVIEW_WORK);
      }
      if (region.bound(0) != Ranking.NONE) {
        longer.follow(
            product,
            region.bound(0),
            sofar ->
                longer.follow(
                    region,
                    sofar.cost(),
                    piece -> offer(longer, sofar.with(sofar.regions().size(), piece))));
      }
      product = longer;
    }
    return product;
  }

  private void offer(Ranking ranking, Piece piece) {
    if (piece.length() <= maxLength) {
      ranking.offer(piece);
    }
  }

  /** The counts that a piece passes on if this is its last step. */
  Counts kept(Spot last) {
    return last.step().strand().outliving(net.counted(last));
  }

  Map<Fate, Double> fatesOfStep(Point last, boolean isCut) {
    Step step = last.step();
    if (!isCut) {
      return Map.of();
    }
    Counts kept = kept(last.spot());
    if (step.kind() == Step.Kind.END) {
      return Map.of(Fate.done(kept), 1.0);
    } else if (step.kind() == Step.Kind.STUCK || step.ticks() > last.left()) {
      return Map.of(Fate.running(kept), 1.0);
    }
    Map<Fate, Double> fates = new LinkedHashMap<>();
    Counts counts = net.counted(last.spot());
    Moves moves = step.moves(counts);
    for (int move = 0; move < moves.size(); move++) {
      add(ties.from(net.spot(moves.step(move), counts), kept), moves.probability(move), fates);
    }
    return fates;
  }

  Map<Fate, Double> fatesOfBlock(Spot block, Piece running) {
    Counts kept = block.step().strand().outliving(net.replaceInside(block, running.counts()));
    Map<Fate, Double> fates = new LinkedHashMap<>();
    running
        .fates()
        .forEach(
            (inner, chance) ->
                add(
                    inner.way() == Fate.RUNNING
                        ? Map.of(Fate.running(kept), 1.0)
                        : ties.from(net.after(block, new Ending(inner.way(), inner.after())), kept),
                    chance,
                    fates));
    return fates;
  }

  private static void add(Map<Fate, Double> some, double share, Map<Fate, Double> all) {
    some.forEach((fate, chance) -> all.merge(fate, share * chance, Double::sum));
  }
}
