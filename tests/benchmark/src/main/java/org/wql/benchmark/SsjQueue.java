package org.wql.benchmark;

import java.util.ArrayDeque;
import java.util.Deque;
import umontreal.ssj.randvar.ExponentialGen;
import umontreal.ssj.randvar.RandomVariateGen;
import umontreal.ssj.rng.MRG32k3a;
import umontreal.ssj.simevents.Event;
import umontreal.ssj.simevents.Simulator;
import umontreal.ssj.stat.Tally;

/**
 * An M/M/c queue on SSJ's event scheduler, with the generator and event list that it defaults to.
 */
final class SsjQueue {
  private final Simulator simulator = new Simulator();
  private final RandomVariateGen gaps;
  private final RandomVariateGen services;
  private final Deque<Double> waiting = new ArrayDeque<>();
  private final Tally times = new Tally();
  private int idle;
  private long toCome;

  private SsjQueue(double rate, double service, int servers, long cases) {
    gaps = new ExponentialGen(new MRG32k3a(), rate);
    services = new ExponentialGen(new MRG32k3a(), 1 / service);
    idle = servers;
    toCome = cases;
  }

  /** The mean time from arrival to departure. The rate is per second. */
  static double meanTime(double rate, double service, int servers, long cases) {
    SsjQueue queue = new SsjQueue(rate, service, servers, cases);
    queue.simulator.init();
    queue.new Arrival().schedule(queue.gaps.nextDouble());
    queue.simulator.start();
    return queue.times.average();
  }

  private final class Arrival extends Event {
    Arrival() {
      super(simulator);
    }

    @Override
    public void actions() {
      if (--toCome > 0) {
        schedule(gaps.nextDouble());
      }
      if (idle > 0) {
        idle--;
        new Departure(simulator.time()).schedule(services.nextDouble());
      } else {
        waiting.add(simulator.time());
      }
    }
  }

  private final class Departure extends Event {
    private final double arrival;

    Departure(double arrival) {
      super(simulator);
      this.arrival = arrival;
    }

    @Override
    public void actions() {
      times.add(simulator.time() - arrival);
      if (waiting.isEmpty()) {
        idle++;
      } else {
        new Departure(waiting.remove()).schedule(services.nextDouble());
      }
    }
  }
}
