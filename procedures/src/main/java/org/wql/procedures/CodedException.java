package org.wql.procedures;

import java.util.function.Supplier;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.logging.Log;
import org.neo4j.memory.MemoryLimitExceededException;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/**
 * A WQL error on its way out. Bolt keeps the message only of an error with a status and no cause.
 */
final class CodedException extends RuntimeException implements Status.HasStatus {
  private static final long serialVersionUID = 1L;

  private static final String REMEDY =
      " Raise server.memory.heap.max_size (for the command line: WQL_JAVA_OPTS=-Xmx8g), or the"
          + " limit named here if it was set. A large log needs the option batchSize.";

  private final transient Status status;

  private CodedException(WqlException error) {
    this(String.valueOf(error.getMessage()), Status.Procedure.ProcedureCallFailed);
  }

  private CodedException(String message, Status status) {
    super(message);
    this.status = status;
  }

  @Override
  public Status status() {
    return status;
  }

  /** Runs the work, so that whatever it throws is either coded or one of Neo4j's own errors. */
  static <T> T guarding(Log log, Supplier<T> work) {
    try {
      return work.get();
    } catch (WqlException e) {
      throw new CodedException(e);
    } catch (StackOverflowError e) {
      throw coded(
          ErrorCode.LIMIT, "This is past the limit on nesting that the server's stack sets.");
    } catch (OutOfMemoryError e) {
      log.error("WQL ran out of memory", e);
      throw coded(ErrorCode.LIMIT, "This is past the limit on the heap." + REMEDY);
    } catch (RuntimeException e) {
      // A batch that is refused while it commits reports that as a cause.
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof MemoryLimitExceededException refused) {
          throw new CodedException(refused.getMessage() + "." + REMEDY, refused.status());
        }
      }
      if (e instanceof Status.HasStatus || e instanceof QueryExecutionException) {
        throw e;
      }
      log.error("WQL failed", e);
      throw coded(
          ErrorCode.INTERNAL, "WQL failed with " + e + ". The server's log has the details.");
    }
  }

  private static CodedException coded(ErrorCode code, String detail) {
    return new CodedException(new WqlException(code, detail));
  }
}
