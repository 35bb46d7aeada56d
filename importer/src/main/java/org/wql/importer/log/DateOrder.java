package org.wql.importer.log;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The order of the three numbers of a date. */
enum DateOrder {
  DMY,
  MDY,
  YMD,
  YDM;

  /** The order that a pattern such as {@code dd/MM/yyyy}, {@code %m/%d/%Y} or {@code dmy} shows. */
  static @Nullable DateOrder of(String pattern) {
    String letters =
        pattern
            .replaceAll("'[^']*'", "")
            .toUpperCase(Locale.ROOT)
            .replaceAll("H+\\W*M+", "")
            .replace('U', 'Y')
            .replace('B', 'M')
            .replaceAll("[^DMY]", "")
            .replaceAll("(.)\\1+", "$1");
    return Arrays.stream(values())
        .filter(order -> letters.equals(order.name()))
        .findFirst()
        .orElse(null);
  }

  String option() {
    return name().toLowerCase(Locale.ROOT);
  }

  int year(int[] numbers) {
    return numbers[name().indexOf('Y')];
  }

  int month(int[] numbers) {
    return numbers[name().indexOf('M')];
  }

  int day(int[] numbers) {
    return numbers[name().indexOf('D')];
  }
}
