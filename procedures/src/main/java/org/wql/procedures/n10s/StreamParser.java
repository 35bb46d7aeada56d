package org.wql.procedures.n10s;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.exceptions.Status;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.importer.rdf.Term;
import org.wql.importer.rdf.Triple;
import org.wql.importer.rdf.TripleParser;

/**
 * Parses with {@code n10s.rdf.stream.inline}, which writes nothing. It runs in a transaction of its
 * own, since a failed query would end the caller's before the error could be worded.
 */
public final class StreamParser implements TripleParser {
  private static final String CALL = "CALL n10s.rdf.stream.inline($text, $syntax, $options)";

  /** Without it, the parser stops silently after 1,000 triples. */
  private static final Map<String, Object> UNLIMITED = Map.of("limit", Long.MAX_VALUE);

  private final GraphDatabaseService database;
  private final Watchdog watchdog;

  public StreamParser(GraphDatabaseService database, Watchdog watchdog) {
    this.database = database;
    this.watchdog = watchdog;
  }

  @Override
  public List<Triple> parse(String text, String syntax) throws Malformed {
    AsciiArmour armour = new AsciiArmour(text, Charset.defaultCharset());
    Map<String, Object> arguments =
        Map.of("text", armour.put(text), "syntax", syntax, "options", UNLIMITED);
    Map<String, String> shared = new HashMap<>();
    Function<Object, String> plain =
        value -> shared.computeIfAbsent((String) value, armour::remove);
    List<Triple> triples = new ArrayList<>();
    try (Transaction own = database.beginTx();
        Result rows = own.execute(CALL, arguments)) {
      while (rows.hasNext()) {
        watchdog.check();
        triples.add(triple(rows.next(), plain));
      }
    } catch (QueryExecutionException e) {
      throw malformed(e, armour);
    }
    return triples;
  }

  private static Triple triple(Map<String, Object> row, Function<Object, String> plain) {
    String object = plain.apply(row.get("object"));
    Object language = row.get("literalLang");
    Term term;
    if (Objects.equals(row.get("isLiteral"), true)) {
      term =
          new Term.Literal(
              object, language == null ? plain.apply(row.get("literalType")) : "@" + language);
    } else {
      term = new Term.Resource(resource(object));
    }
    return new Triple(
        resource(plain.apply(row.get("subject"))), plain.apply(row.get("predicate")), term);
  }

  /** A blank node comes as a bare id. */
  private static String resource(String text) {
    return text.indexOf(':') < 0 || text.startsWith("genid-") ? "_:" + text : text;
  }

  private static Malformed malformed(QueryExecutionException failure, AsciiArmour armour) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (isStatus(failure, Status.Procedure.ProcedureNotFound)) {
      throw new WqlException(
          ErrorCode.SETUP,
          "RDF is read by Neosemantics (n10s), which this server lacks. Put the jar of"
              + " org.neo4j:neosemantics into its plugins folder, and restart it.");
    } else if (cause instanceof StackOverflowError) {
      throw new WqlException(ErrorCode.LIMIT, "It is past the RDF parser's limit on nesting.");
    } else if (cause instanceof OutOfMemoryError error) {
      throw error;
    } else if (!isStatus(failure, Status.Procedure.ProcedureCallFailed)) {
      throw failure;
    }
    return new Malformed(armour.remove(Objects.toString(cause.getMessage(), cause.toString())));
  }

  private static boolean isStatus(QueryExecutionException failure, Status status) {
    return failure.getStatusCode().equals(status.code().serialize());
  }
}
