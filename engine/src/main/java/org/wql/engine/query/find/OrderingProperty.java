package org.wql.engine.query.find;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a run is watched for: one state, later another, and none of the avoided ones between. */
record OrderingProperty(String from, String to, Set<String> avoided) {
  /** What passing a stored state does; nothing for null. */
  MonitorTransition effectOf(@Nullable String state) {
    return state == null
        ? MonitorTransition.NONE
        : MonitorTransition.of(avoided.contains(state), from.equals(state));
  }
}
