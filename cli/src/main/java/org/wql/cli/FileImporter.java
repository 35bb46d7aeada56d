package org.wql.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import org.wql.cli.client.Client;
import org.wql.cli.client.Imported;
import org.wql.cli.database.FailureException;
import org.wql.cli.terminal.Environment;
import org.wql.cli.terminal.Printable;
import org.wql.cli.terminal.ProgressBar;

/** Imports files one by one, each in its own transaction, and shows the progress. */
final class FileImporter {
  private final WqlCommand wql;
  private final Client client;
  private final Map<String, Object> options;

  private final List<Imported> imported = new ArrayList<>();

  FileImporter(WqlCommand wql, Client client, Map<String, Object> options) {
    this.wql = wql;
    this.client = client;
    this.options = options;
  }

  /** Reports on standard error, and returns whether every file was imported. */
  boolean run(List<Path> files, boolean keepGoing) {
    Environment environment = wql.environment();
    return run(
        files,
        keepGoing,
        stored ->
            stored.stream()
                .flatMap(imported -> imported.lines().stream())
                .forEach(line -> environment.tell(Printable.line(line))),
        failure -> environment.tell(failure.text()));
  }

  boolean run(
      List<Path> files,
      boolean keepGoing,
      Consumer<List<Imported>> stored,
      Consumer<FailureException> failed) {
    boolean succeeded = true;
    for (int done = 0; done < files.size() && (succeeded || keepGoing); done++) {
      try {
        List<Imported> workflows = importOne(files.get(done), done, files.size());
        imported.addAll(workflows);
        stored.accept(workflows);
      } catch (FailureException e) {
        failed.accept(e);
        wql.trace(e);
        succeeded = false;
      }
    }
    return succeeded;
  }

  /** All that it has stored so far. */
  List<Imported> imported() {
    return List.copyOf(imported);
  }

  private List<Imported> importOne(Path file, int done, int total) {
    String name = String.valueOf(file.getFileName());
    try (ProgressBar unused = ProgressBar.start(wql.environment(), name, done, total)) {
      return client.importFile(file, options);
    } catch (FailureException e) {
      throw e.reworded(
          text ->
              text.contains(name)
                  ? text
                  : text.replaceFirst("] ", "] " + Matcher.quoteReplacement(name) + ": "));
    }
  }
}
