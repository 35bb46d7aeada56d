package org.wql.procedures.graph;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.schema.IndexDefinition;
import org.neo4j.graphdb.schema.IndexType;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** Our indexes and our constraint. All are on the label Wql, so they leave other data alone. */
public final class Indexes {
  /** Neo4j's range indexes take keys of a little more than this. */
  private static final int LONGEST_KEY_BYTES = 8000;

  /** One of them. A uniqueness constraint has an index of its own. */
  public record Definition(String name, boolean unique, List<String> properties) {}

  private static final List<Definition> ALL =
      List.of(
          new Definition("wql_name", false, List.of(GraphSchema.NAME)),
          new Definition("wql_uri", false, List.of(GraphSchema.URI)),
          new Definition("wql_workflow", true, List.of(GraphSchema.URI, GraphSchema.FORMAT)));

  private Indexes() {}

  /** Creates those that are missing, and returns them. */
  static List<Definition> create(Transaction transaction) {
    List<Definition> missing = missing(transaction);
    for (Definition definition : missing) {
      String first = definition.properties().get(0);
      if (definition.unique()) {
        transaction
            .schema()
            .constraintFor(GraphSchema.WQL)
            .assertPropertyIsUnique(first)
            .assertPropertyIsUnique(definition.properties().get(1))
            .withName(definition.name())
            .create();
      } else {
        transaction
            .schema()
            .indexFor(GraphSchema.WQL)
            .on(first)
            .withName(definition.name())
            .create();
      }
    }
    return missing;
  }

  static void require(Transaction transaction) {
    if (!missing(transaction).isEmpty()) {
      throw new WqlException(
          ErrorCode.SETUP,
          "This database lacks WQL's indexes. Run CALL wql.setup() once, in a transaction of its"
              + " own.");
    }
  }

  static List<Definition> missing(Transaction transaction) {
    Set<List<String>> present = new HashSet<>();
    for (IndexDefinition index : transaction.schema().getIndexes(GraphSchema.WQL)) {
      if (index.getIndexType() == IndexType.RANGE) {
        List<String> properties = new ArrayList<>();
        index.getPropertyKeys().forEach(properties::add);
        present.add(properties);
      }
    }
    return ALL.stream().filter(wanted -> !present.contains(wanted.properties())).toList();
  }

  /** Refuses a name or URI that the index would refuse only at the commit. */
  static String key(String text) {
    if (text.length() > LONGEST_KEY_BYTES / 3
        && text.getBytes(StandardCharsets.UTF_8).length > LONGEST_KEY_BYTES) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "\"%s…\" is past the limit on the length of a name or URI, %d bytes."
              .formatted(text.substring(0, 60), LONGEST_KEY_BYTES));
    }
    return text;
  }
}
