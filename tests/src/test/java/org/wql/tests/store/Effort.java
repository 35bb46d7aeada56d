package org.wql.tests.store;

/** The build runs a quick slice of each stress test, and the profile {@code long} all of it. */
final class Effort {
  static final boolean LONG = Boolean.getBoolean("wql.long");

  private Effort() {}

  static int of(int quick, int full) {
    return LONG ? full : quick;
  }
}
