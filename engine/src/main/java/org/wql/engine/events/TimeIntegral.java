package org.wql.engine.events;

/** A count that changes over simulated time, and its integral. */
final class TimeIntegral {
  private int count;
  private double since;
  private double area;

  int count() {
    return count;
  }

  void add(int change, double now) {
    area += count * (now - since);
    since = now;
    count += change;
  }

  double seconds(double now) {
    return SimulationModel.MICROSECONDS.value(area + count * (now - since));
  }
}
