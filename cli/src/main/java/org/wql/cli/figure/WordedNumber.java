package org.wql.cli.figure;

import org.jspecify.annotations.Nullable;
import org.wql.procedures.display.Quantities;

/** A number to draw, and the text to write beside it. */
record WordedNumber(double value, String text) {
  /** Null for anything but a number. */
  static @Nullable WordedNumber of(@Nullable Object value, String unit) {
    return value instanceof Number number
        ? new WordedNumber(number.doubleValue(), Quantities.shown(value, unit))
        : null;
  }
}
