package org.wql.cli.database;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.kernel.api.exceptions.Status;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.importer.OptionChoices;

/** A statement or an import failed, and changed nothing. */
public final class FailureException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final Pattern CODE = Pattern.compile("\\[WQL-([A-Z_]+)]");
  private static final String NO_PROCEDURE = Status.Procedure.ProcedureNotFound.code().serialize();
  private static final String TERMINATED = Status.Transaction.Terminated.code().serialize();

  private static final String HEAP = "server.memory.heap.max_size";

  private final String code;
  private final transient Map<String, List<String>> choices;

  private FailureException(String code, String message, @Nullable Throwable cause) {
    super(OptionChoices.removed(message), cause);
    choices = OptionChoices.of(message);
    this.code = code;
  }

  public static FailureException of(ErrorCode code, String detail) {
    return of(new WqlException(code, detail));
  }

  static FailureException cancelled() {
    return new FailureException(TERMINATED, "[" + TERMINATED + "] Cancelled.", null);
  }

  /** The WQL error among these causes, or else Neo4j's own error with its status code. */
  public static FailureException of(Throwable thrown) {
    String status = "";
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      Matcher coded = CODE.matcher(message);
      if (coded.find()) {
        return new FailureException(coded.group(1), message.substring(coded.start()), thrown);
      }
      if (status.isEmpty()) {
        status = statusOf(cause);
      }
    }
    String message = Objects.toString(thrown.getMessage(), thrown.toString());
    if (status.contains("Memory") && !message.contains(HEAP)) {
      message += " Raise " + HEAP + " (for the command line: WQL_JAVA_OPTS=-Xmx8g).";
    }
    if (status.equals(NO_PROCEDURE)) {
      return of(ErrorCode.SETUP, "Is the WQL plugin in this server's plugins folder? " + message);
    }
    return status.isEmpty()
        ? new FailureException("INTERNAL", "[WQL-INTERNAL] " + message, thrown)
        : new FailureException(status, "[" + status + "] " + message, thrown);
  }

  private static String statusOf(Throwable cause) {
    if (cause instanceof QueryExecutionException failed) {
      return failed.getStatusCode();
    } else if (cause instanceof Neo4jException failed) {
      return failed.code().startsWith("Neo.") ? failed.code() : "";
    }
    return cause instanceof Status.HasStatus failed ? failed.status().code().serialize() : "";
  }

  /** A WQL code such as {@code SYNTAX}, or a Neo4j status code. */
  public String code() {
    return code;
  }

  /**
   * The options that would settle an ambiguous file, each with values that it could have. Other
   * values may do too. Empty for any other failure.
   */
  public Map<String, List<String>> choices() {
    return choices;
  }

  public boolean wasCancelled() {
    return code.equals(TERMINATED);
  }

  public String text() {
    return requireNonNull(getMessage());
  }

  /** This failure with its message rewritten. */
  public FailureException reworded(UnaryOperator<String> rewording) {
    return new FailureException(
        code, OptionChoices.appended(rewording.apply(text()), choices), getCause());
  }
}
