package org.wql.importer.log;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Store;
import org.wql.engine.model.CaseRecord;

/** What an import of a log needs from storage. None of it holds all of a workflow's records. */
public interface LogStore {
  /** The batch size that leaves everything to the caller's transaction. */
  int UNBATCHED = Integer.MAX_VALUE;

  /** A store that has its own ways with logs. */
  interface Provider {
    LogStore logs();
  }

  /** Creates or replaces the records of one import. Readers see all of them or none. */
  interface CaseWriter extends AutoCloseable {
    void add(StoredCase changed);

    /**
     * Gives the records to their workflow, which exists by now.
     *
     * @return the number of transactions of their own in which they were written
     */
    long finish(String workflow);

    @Override
    default void close() {}
  }

  /** Locks a workflow, and tells whether it is made of direct successions. */
  boolean lockAsDirectlyFollows(String workflow);

  long recordCount(String workflow);

  Optional<StoredCase> storedCase(String workflow, String name);

  /** A workflow's records in any order, read one by one. */
  Iterable<CaseRecord> eachRecord(String workflow);

  /**
   * Starts writing.
   *
   * @param workflow null for one that is still to be created
   * @param batchSize the most cases that one transaction takes
   */
  CaseWriter writer(@Nullable String workflow, int batchSize);

  /** Whether the stored states of a discovered workflow lag behind its records. */
  boolean isOutdated(String workflow);

  /** Leaves it to readers to discover the workflow anew. False if this store cannot. */
  boolean markOutdated(String workflow, Set<String> endsWith);

  static LogStore of(Store store) {
    return store instanceof Provider provider ? provider.logs() : new PlainLogStore(store);
  }

  /** The value of the option {@code batchSize}, which may be absent. */
  static int batchSize(@Nullable String option) {
    if (option != null && !option.matches("[1-9]\\d{0,8}")) {
      throw new WqlException(
          ErrorCode.OPTION,
          "The option batchSize must be a number of cases, but is \"%s\".".formatted(option));
    }
    return option == null ? UNBATCHED : Integer.parseInt(option);
  }
}
