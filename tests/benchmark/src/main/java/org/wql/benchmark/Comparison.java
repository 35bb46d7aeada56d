package org.wql.benchmark;

import java.util.concurrent.Callable;

/**
 * One line of the table, from one run.
 *
 * @param target the least ratio of the peer's time to ours that we aim for
 * @param growth our time and memory at ten times the size
 */
record Comparison(
    String work, Timing<?> ours, String peerName, Timing<?> peer, double target, String growth) {
  /** Set in the runs after the first, which leave the tenfold jobs out. */
  static final String REPEAT = "wql.benchmark.repeat";

  double ratio() {
    return peer.seconds() / ours.seconds();
  }

  /** What the table needs of it, to pass between processes. */
  Comparison withoutAnswers() {
    return new Comparison(
        work, ours.withoutAnswer(), peerName, peer.withoutAnswer(), target, growth);
  }

  /** Runs a tenfold job, in the first run only. */
  static String growth(Callable<String> tenfold) throws Exception {
    return Boolean.getBoolean(REPEAT) ? "" : tenfold.call();
  }

  static String growth(Timing<?> small, Timing<?> tenfold) {
    boolean ranOnce = tenfold.seconds() == tenfold.firstSeconds();
    return "%s × %s, memory × %s"
        .formatted(
            ranOnce ? "first call" : "time",
            ResultTable.digits(
                tenfold.seconds() / (ranOnce ? small.firstSeconds() : small.seconds()), 2),
            ResultTable.digits((double) tenfold.bytes() / small.bytes(), 2));
  }

  /** Ends the job unless both sides give the same number, within this relative tolerance. */
  static void requireSame(String what, double ours, double peers, double tolerance) {
    if (!(Math.abs(ours - peers) <= tolerance * Math.abs(peers))) {
      throw new IllegalStateException(what + ": WQL says " + ours + ", the peer " + peers);
    }
  }
}
