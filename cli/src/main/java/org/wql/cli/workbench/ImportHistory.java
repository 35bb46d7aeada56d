package org.wql.cli.workbench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.wql.cli.client.Imported;

/** The imports since this server started, so that a page or a report can repeat their warnings. */
public final class ImportHistory {
  private static final Map<List<String>, Imported> LATEST = new LinkedHashMap<>();

  private ImportHistory() {}

  /** A file that is imported again replaces its earlier entry. */
  public static synchronized void add(List<Imported> imports) {
    imports.forEach(
        each -> LATEST.put(List.of(String.valueOf(each.workflow()), each.file()), each));
  }

  static synchronized List<Imported> of(Predicate<String> workflows) {
    return LATEST.values().stream()
        .filter(each -> workflows.test(String.valueOf(each.workflow())))
        .toList();
  }
}
