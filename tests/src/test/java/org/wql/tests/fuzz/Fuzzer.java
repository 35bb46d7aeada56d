package org.wql.tests.fuzz;

import java.util.Locale;

/** Jazzer's entry point. See the profile {@code fuzz}. */
public final class Fuzzer {
  private static final Target TARGET =
      Target.valueOf(System.getProperty("fuzz.target", "wql").toUpperCase(Locale.ROOT));

  private Fuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    TARGET.accepts(input);
  }
}
