package org.wql.engine.paths;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.wql.engine.compile.Amounts;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Outline;
import org.wql.engine.compile.Step;

/** One path: the runs that have the same states and transitions after cutting. */
public final class Route {
  /** Hears of each step. A block comes after its regions. */
  interface Listener {
    void step(Step step, long start, double seconds);
  }

  private final Net net;
  private final Piece piece;
  private final double probability;

  Route(Net net, Piece piece, double probability) {
    this.net = net;
    this.piece = piece;
    this.probability = probability;
  }

  /** Not divided by the reach. */
  public double probability() {
    return probability;
  }

  Route plus(Route twin) {
    return new Route(net, piece, probability + twin.probability);
  }

  /** The path's time, then its costs. */
  public double[] totals() {
    Amounts amounts = net.amounts();
    double[] totals = new double[amounts.measures().size()];
    totals[0] =
        walk(
            (step, start, seconds) -> {
              for (int measure = 1; measure < totals.length; measure++) {
                totals[measure] += amounts.addedBy(step, measure).mean();
              }
            });
    return totals;
  }

  /** The visits of the top level, each with those inside it. */
  public List<Visit> visits() {
    Visit.Builder builder = new Visit.Builder(net);
    walk(builder);
    return builder.topLevel();
  }

  /** The states in the order of their visits, each composite and region before its inside. */
  public IntArrayList states() {
    IntArrayList states = new IntArrayList(2 * piece.length());
    addStates(piece, states);
    return states;
  }

  private static void addStates(Piece strand, IntArrayList states) {
    for (Trace trace : traces(strand)) {
      for (Node node = trace.from();
          node != null;
          node = node.equals(trace.through()) ? null : node.next) {
        if (node.state != Outline.TOP) {
          states.add(node.state);
        }
      }
      if (trace.block() != null) {
        trace.block().regions().forEach(region -> addStates(region, states));
      }
    }
  }

  private static Deque<Trace> traces(Piece strand) {
    Deque<Trace> traces = new ArrayDeque<>();
    for (Trace trace = strand.trace(); trace != null; trace = trace.earlier()) {
      traces.push(trace);
    }
    return traces;
  }

  /** Returns the seconds that the path takes. */
  double walk(Listener listener) {
    return walk(piece, 0, listener);
  }

  private double walk(Piece strand, long origin, Listener listener) {
    long clock = 0;
    double total = 0;
    for (Trace trace : traces(strand)) {
      for (Node node = trace.from();
          node.kind != Node.Kind.FRONTIER;
          node = Objects.requireNonNull(node.next)) {
        Step step = node.point.step();
        long ticks = node.ticks;
        double seconds =
            step.isOffClock() || ticks == step.ticks()
                ? step.time().mean()
                : net.ticks().value((double) ticks);
        if (step.kind() == Step.Kind.STUCK) {
          seconds = net.ticks().value((double) ticks);
        } else if (node.kind == Node.Kind.BLOCK) {
          Piece block = Objects.requireNonNull(trace.block());
          ticks = step.isOffClock() ? 0 : block.ticks();
          for (Piece region : block.regions()) {
            seconds = Math.max(seconds, walk(region, origin + clock, listener));
          }
        }
        listener.step(step, origin + clock, seconds);
        clock += ticks;
        total += step.isOffClock() && step.kind() != Step.Kind.STUCK ? 0 : seconds;
        if (node.equals(trace.through())) {
          break;
        }
      }
    }
    return total;
  }
}
