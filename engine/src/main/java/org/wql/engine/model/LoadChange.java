package org.wql.engine.model;

import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one fact says about resources or arrivals. Resources and streams are given by name. */
public sealed interface LoadChange {
  /** Defines a resource, or gives it new shifts. */
  record Shifts(String resource, List<Resource.Shift> shifts) implements LoadChange {}

  /** So many units more. Without a name, it means the one resource that a state needs. */
  record Resize(@Nullable String resource, int change) implements LoadChange {}

  record Pay(String resource, double perHour) implements LoadChange {}

  record Overtime(String resource) implements LoadChange {}

  /** With no alternatives, a state needs nothing. */
  record Needs(List<Need.Alternative> alternatives) implements LoadChange {}

  /** A state's time with one resource. */
  record TimeWith(String resource, Value time) implements LoadChange {}

  record ScaleTimeWith(String resource, double factor) implements LoadChange {}

  /** Defines a stream, or replaces the one of that name. */
  record Arrivals(ArrivalStream stream) implements LoadChange {}

  /** Without a name, it means all streams. */
  record ScaleArrivals(@Nullable String stream, double factor) implements LoadChange {}

  record Zone(ZoneId zone) implements LoadChange {}
}
