package org.wql.cli.shell;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.wql.cli.client.Client;
import org.wql.cli.database.FailureException;
import org.wql.cli.database.NoDatabaseException;
import org.wql.cli.terminal.Printable;
import org.wql.translator.Translator;

/** Offers keywords, and the names of the workflows, states and records that are stored now. */
record Completion(Client client) implements Completer {
  private static final String NAMES =
      """
      MATCH (n:Wql) WHERE (n:Workflow OR n:State OR n:Record) AND toLower(n.name) STARTS WITH $start
      RETURN DISTINCT n.name AS name LIMIT 1000
      """;

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    Set<String> words = new TreeSet<>(storedNames(line.word()));
    if (line instanceof TypedWord typed && typed.quote().isEmpty()) {
      words.addAll(Translator.keywords());
    }
    words.stream().map(Candidate::new).forEach(candidates::add);
  }

  private List<String> storedNames(String start) {
    try {
      return client.read(NAMES, Map.of("start", start.toLowerCase(Locale.ROOT))).stream()
          .map(record -> String.valueOf(record.get("name")))
          .filter(name -> name.equals(Printable.line(name)))
          .toList();
    } catch (FailureException | NoDatabaseException e) {
      // The statement will report it; until then the keywords still help.
      return List.of();
    }
  }
}
