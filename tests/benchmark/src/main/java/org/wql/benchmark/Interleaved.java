package org.wql.benchmark;

import java.util.concurrent.Callable;

/** Two sides that were warmed up and then took turns, so that a busy moment slows both. */
record Interleaved<A, B>(Timing<A> ours, Timing<B> peer) {
  private static final int TURNS = 5;
  private static final double LONG_TURNS_SECONDS = 4;

  static <A, B> Interleaved<A, B> of(Callable<A> ours, Callable<B> peer) throws Exception {
    return warmedFor(0, ours, peer);
  }

  static <A, B> Interleaved<A, B> warmedFor(double leastSeconds, Callable<A> ours, Callable<B> peer)
      throws Exception {
    Stopwatch<A> one = new Stopwatch<>(ours);
    one.warmUp(leastSeconds);
    Stopwatch<B> other = new Stopwatch<>(peer);
    other.warmUp(leastSeconds);
    long began = System.nanoTime();
    for (int turn = 0; turn < TURNS && Timing.since(began) < LONG_TURNS_SECONDS; turn++) {
      one.measure();
      other.measure();
    }
    return new Interleaved<>(one.result(), other.result());
  }

  /** With a peer in another process, which times itself between our turns. */
  static <A, B> Interleaved<A, B> around(Callable<A> ours, Callable<Timing<B>> peer)
      throws Exception {
    Stopwatch<A> one = new Stopwatch<>(ours);
    one.warmUp(0);
    one.measure();
    one.measure();
    Timing<B> other = peer.call();
    one.measure();
    one.measure();
    return new Interleaved<>(one.result(), other);
  }

  Comparison comparison(String work, String peerName, double target, String growth) {
    return new Comparison(work, ours, peerName, peer, target, growth);
  }

  /** Our growth from this work to the tenfold. */
  String growth(Callable<Callable<?>> tenfold) throws Exception {
    return Comparison.growth(() -> Comparison.growth(ours, Timing.of(tenfold.call())));
  }
}
