package org.wql.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neo4j.graphdb.Entity;
import org.wql.cli.Workspace;
import org.wql.cli.client.Client;
import org.wql.cli.client.ScriptRunner;
import org.wql.cli.database.Database;
import org.wql.cli.database.FailureException;
import org.wql.cli.output.Format;
import org.wql.cli.output.Printer;
import org.wql.cli.terminal.Environment;
import org.wql.engine.base.Limits;
import org.wql.procedures.display.Answer;
import org.wql.translator.Part;

/**
 * Runs the examples of one Markdown page, in order, on an empty database.
 *
 * <ul>
 *   <li>A {@code wql} or {@code cypher} block runs. A {@code text} block right after it is what it
 *       prints. It may fail only if that block shows an error code.
 *   <li>{@code <!-- import: FILE key=value -->} imports, and {@code <!-- param: name=text -->} sets
 *       a parameter.
 *   <li>A {@code console} block holds {@code $ ./wql} commands, each followed by what it prints.
 *       They run in a folder of the page's own, each with the database that it names.
 * </ul>
 */
final class PageRun implements ScriptRunner.Listener {
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "^<!-- (?<directive>import|param): (?<arguments>[^\\n]*?) -->$"
              + "|^```(?<language>\\w*)\\n(?<code>.*?)^```$(\\n+```text\\n(?<result>.*?)^```$)?",
          Pattern.MULTILINE | Pattern.DOTALL);
  private static final Pattern ERROR_CODE = Pattern.compile("\\[(WQL-|Neo\\.)");

  private final Database database;
  private final Workspace workspace;
  private final Client client;
  private final ScriptRunner conversation;
  private final Map<String, Object> parameters = new HashMap<>();
  private final StringWriter printed = new StringWriter();
  private Printer printer;

  PageRun(Database database, Workspace workspace) {
    this.database = database;
    this.workspace = workspace;
    database.cypher(Database.Access.WRITE, "MATCH (n) DETACH DELETE n", Map.of());
    client = new Client(database);
    client.setUp();
    conversation = new ScriptRunner(client, Limits.DEFAULTS, Map.of(), Map.of());
  }

  /** The page as it should be. */
  String withActualResults(String page) {
    StringBuilder actual = new StringBuilder();
    int copied = 0;
    for (Matcher example = EXAMPLE.matcher(page); example.find(); ) {
      String language = Objects.toString(example.group("language"), "");
      if (example.group("directive") != null) {
        obey(example.group("directive"), ShellWords.of(example.group("arguments")));
      } else if (language.equals("console")) {
        actual.append(page, copied, example.start("code")).append(console(example.group("code")));
        copied = example.end("code");
      } else if (language.equals("wql") || language.equals("cypher")) {
        String result = statements(language, example.group("code"), example.group("result"));
        if (example.group("result") != null) {
          actual.append(page, copied, example.start("result")).append(result);
          copied = example.end("result");
        }
      }
    }
    return actual.append(page, copied, page.length()).toString();
  }

  private void obey(String directive, List<String> words) {
    boolean imports = directive.equals("import");
    Map<String, Object> values = new HashMap<>();
    words.stream()
        .skip(imports ? 1 : 0)
        .map(word -> word.split("=", 2))
        .forEach(sides -> values.put(sides[0], sides[1]));
    if (imports) {
      client.importFile(Workspace.PROJECT.resolve(words.get(0)), values);
    } else {
      parameters.putAll(values);
      conversation.setParameters(values);
    }
  }

  private String statements(String language, String code, String shown) {
    printed.getBuffer().setLength(0);
    PrintWriter writer = new PrintWriter(printed);
    printer =
        Format.TABLE.printer(
            new Environment(InputStream.nullInputStream(), writer, writer, Map.of(), Path.of("")));
    boolean succeeded = language.equals("wql") ? conversation.run(code, false, this) : cypher(code);
    checkFailure(succeeded, code, printed.toString(), shown);
    return printed.toString();
  }

  private boolean cypher(String code) {
    try {
      for (String query : code.strip().split("(?m);$", 0)) {
        List<Map<String, Object>> records =
            database.cypher(Database.Access.WRITE, query, parameters);
        if (!records.isEmpty()) {
          records.forEach(record -> record.replaceAll((column, value) -> withoutIds(value)));
          printer.print(new Answer(List.copyOf(records.get(0).keySet()), records, Map.of()));
        }
      }
      return true;
    } catch (FailureException e) {
      printer.print(e);
      return false;
    }
  }

  /** Nodes and paths print their ids, which differ from run to run. */
  private static Object withoutIds(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(PageRun::withoutIds).toList();
    }
    return value instanceof Entity || value instanceof org.neo4j.graphdb.Path ? "(graph)" : value;
  }

  private String console(String block) {
    StringBuilder actual = new StringBuilder();
    for (String entry : block.split("(?m)^(?=\\$ )", -1)) {
      String command = ShellWords.firstCommand(entry);
      assertThat(command).as("A console block holds only wql commands").startsWith("$ ./wql ");
      Workspace.Outcome outcome =
          workspace.wql(ShellWords.of(command).stream().skip(2).toArray(String[]::new));
      checkFailure(outcome.exitCode() == 0, command, outcome.both(), entry);
      actual.append(command).append(outcome.both());
      if (entry.endsWith("\n\n") && !outcome.both().endsWith("\n\n")) {
        actual.append('\n');
      }
    }
    return actual.toString();
  }

  private static void checkFailure(boolean succeeded, String code, String actual, String shown) {
    boolean failureShown = shown != null && ERROR_CODE.matcher(shown).find();
    assertThat(succeeded || failureShown)
        .withFailMessage("%s\nfailed with\n%s", code, actual)
        .isTrue();
  }

  @Override
  public void answered(Part statement, Answer answer) {
    printer.print(answer);
  }

  @Override
  public void failed(String statement, FailureException failure) {
    printer.print(failure);
  }
}
