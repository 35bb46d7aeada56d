package org.wql.importer.log;

import java.util.Arrays;
import java.util.Set;
import org.wql.engine.model.CaseRecord;

/** A record, with the events behind its steps. */
public final class StoredCase {
  private final CaseRecord record;
  private final byte[] events;

  /** There are no bytes where the steps tell all, or where the events are not known. */
  public StoredCase(CaseRecord record, byte[] events) {
    this.record = record;
    this.events = events;
  }

  public CaseRecord record() {
    return record;
  }

  /** Bytes that only an import reads. */
  public byte[] events() {
    return events;
  }

  boolean hasSameContent(StoredCase other) {
    return record.trace().equals(other.record.trace())
        && Set.copyOf(record.settings()).equals(Set.copyOf(other.record.settings()))
        && (events.length == 0 || Arrays.equals(events, other.events));
  }
}
