package org.wql.engine.patterns;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a run is watched for: one state, later another, and none of the avoided ones between. */
record Passage(String from, String to, Set<String> avoided) {
  /** What passing a stored state does; nothing for null. */
  Effect effectOf(@Nullable String state) {
    return state == null ? Effect.NONE : Effect.of(avoided.contains(state), from.equals(state));
  }
}
