package org.wql.engine.records;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The built-in names in an expression about a log. */
public enum LogWord {
  START,
  END,
  TIME,
  LAST,
  ELAPSED,
  IDLE,
  ACTIVITY,
  RESOURCE,
  ROLE,
  WORK,
  WAITING,
  STEPS;

  private static final Map<String, LogWord> BY_NAME =
      Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(LogWord::written, each -> each));

  /** In any letter case; null if there is none. */
  public static @Nullable LogWord named(String name) {
    return BY_NAME.get(name.toLowerCase(Locale.ROOT));
  }

  public String written() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether a whole case has no value of it. */
  public boolean needsStep() {
    return this == ACTIVITY || this == RESOURCE || this == ROLE || measuresSteps();
  }

  public boolean measuresSteps() {
    return this == WORK || this == WAITING || this == STEPS;
  }

  /** Whether it tells how a case stands, and so is the same for all its steps. */
  public boolean isAboutProgress() {
    return this == LAST || this == ELAPSED || this == IDLE;
  }

  public boolean isDuration() {
    return this == TIME || this == ELAPSED || this == IDLE || this == WORK || this == WAITING;
  }

  public boolean isInstant() {
    return this == START || this == END;
  }
}
