package org.wql.procedures.cache;

import org.neo4j.kernel.api.exceptions.Status;

/**
 * Another transaction changed what a statement was reading. The statement is run again if it can
 * be; otherwise this reaches the caller as a transient error, which drivers retry.
 */
public final class ConflictException extends RuntimeException implements Status.HasStatus {
  private static final long serialVersionUID = 1L;

  private final transient CacheScope area;

  public ConflictException(CacheScope area) {
    super("Another transaction changed a workflow while WQL was using it. Try again.");
    this.area = area;
  }

  CacheScope area() {
    return area;
  }

  @Override
  public Status status() {
    return Status.Transaction.Outdated;
  }
}
