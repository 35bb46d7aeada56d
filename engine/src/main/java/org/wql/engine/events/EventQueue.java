package org.wql.engine.events;

import java.util.Arrays;

/**
 * A clock and its future event list: a binary heap of tokens by time, then rank, then the order of
 * scheduling. Tokens know their position, so that scheduling, advancing and cancelling each take
 * logarithmic time. Any number of cases may share one.
 */
final class EventQueue {
  private static final int SERIAL_BITS = 40;

  /** Added to a rank, it puts an event after the handing out of resources at its instant. */
  static final int AFTER_GRANTS = 1 << 22;

  private TimedToken[] heap = new TimedToken[4];
  private int size;
  private long serial;
  private double now;

  double now() {
    return now;
  }

  /** Infinite if nothing is due. */
  double nextTime() {
    return size == 0 ? Double.POSITIVE_INFINITY : heap[0].time;
  }

  boolean nextAwaitsGrants() {
    return size > 0 && awaitsGrants(heap[0]);
  }

  /** Whether the token was last scheduled {@link #AFTER_GRANTS}. */
  static boolean awaitsGrants(TimedToken token) {
    return token.order >>> SERIAL_BITS >= AFTER_GRANTS;
  }

  boolean isIdle() {
    return size == 0;
  }

  /** Moves the clock on to an instant that is not after the next event. */
  void advanceTo(double time) {
    now = time;
  }

  void schedule(TimedToken token, double time, int rank) {
    token.time = time;
    token.order = (long) rank << SERIAL_BITS | serial++;
    if (size == heap.length) {
      heap = Arrays.copyOf(heap, 2 * size);
    }
    siftUp(token, size++);
  }

  /** Removes the next event, and moves the clock to it. */
  TimedToken advance() {
    TimedToken token = heap[0];
    now = token.time;
    cancel(token);
    return token;
  }

  @SuppressWarnings(
      "NullAway") // Slots past the size are never read, and must not keep cases alive.
  void cancel(TimedToken token) {
    int hole = token.heapPosition;
    token.heapPosition = TimedToken.NOT_DUE;
    TimedToken last = heap[--size];
    heap[size] = null;
    if (last == token) {
      return;
    }
    for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && isBefore(heap[child + 1], heap[child])) {
        child++;
      }
      if (isBefore(last, heap[child])) {
        break;
      }
      put(heap[child], hole);
      hole = child;
    }
    siftUp(last, hole);
  }

  private void siftUp(TimedToken token, int from) {
    int hole = from;
    while (hole > 0 && isBefore(token, heap[(hole - 1) / 2])) {
      put(heap[(hole - 1) / 2], hole);
      hole = (hole - 1) / 2;
    }
    put(token, hole);
  }

  private void put(TimedToken token, int position) {
    heap[position] = token;
    token.heapPosition = position;
  }

  private static boolean isBefore(TimedToken first, TimedToken second) {
    return first.time < second.time || (first.time == second.time && first.order < second.order);
  }
}
