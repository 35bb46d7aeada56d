package org.wql.benchmark;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One line of the table.
 *
 * @param target the least ratio of the peer's time to ours that we aim for
 * @param growth our time and memory at ten times the size
 */
record Comparison(
    String work, Timing<?> ours, String peerName, Timing<?> peer, double target, String growth) {
  static final String HEADING =
      """
      | Work | WQL | First call | Memory | Peer | Its time | Its memory | Peer ÷ WQL | Target | Ten times the size |
      |---|--:|--:|--:|---|--:|--:|--:|--:|---|""";

  String markdown() {
    double ratio = peer.seconds() / ours.seconds();
    return Stream.of(
            work,
            time(ours.seconds()),
            time(ours.firstSeconds()),
            memory(ours.bytes()),
            peerName,
            time(peer.seconds()),
            memory(peer.bytes()),
            "**" + digits(ratio, 3) + "**",
            digits(target, 3) + (ratio >= target ? "" : ", missed"),
            growth)
        .collect(Collectors.joining(" | ", "| ", " |"));
  }

  static String growth(Timing<?> small, Timing<?> tenfold) {
    boolean ranOnce = tenfold.seconds() == tenfold.firstSeconds();
    return "%s × %s, memory × %s"
        .formatted(
            ranOnce ? "first call" : "time",
            digits(tenfold.seconds() / (ranOnce ? small.firstSeconds() : small.seconds()), 2),
            digits((double) tenfold.bytes() / small.bytes(), 2));
  }

  /** Ends the job unless both sides give the same number, within this relative tolerance. */
  static void requireSame(String what, double ours, double peers, double tolerance) {
    if (!(Math.abs(ours - peers) <= tolerance * Math.abs(peers))) {
      throw new IllegalStateException(what + ": WQL says " + ours + ", the peer " + peers);
    }
  }

  private static String time(double seconds) {
    return seconds < 1 ? digits(seconds * 1e3, 3) + " ms" : digits(seconds, 3) + " s";
  }

  private static String memory(long bytes) {
    return bytes == 0 ? "" : digits(bytes / 1e6, 2) + " MB";
  }

  private static String digits(double value, int significant) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(significant))
        .stripTrailingZeros()
        .toPlainString();
  }
}
