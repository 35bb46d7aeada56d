package org.wql.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wql.cli.Workspace.Outcome;
import org.wql.cli.database.LocalDatabase;
import org.wql.cli.database.Neo4jHome;

class CommandLineTest {
  private static final String EXAMPLE = "examples/chest-pain.ttl";

  @TempDir Path directory;
  private Workspace workspace;

  @BeforeEach
  void createWorkspace() throws IOException {
    workspace = new Workspace(directory);
  }

  private static List<JsonNode> lines(Outcome outcome) throws IOException {
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(outcome.out())
        .readAll();
  }

  @Test
  void jsonHasOneLineForEachStatement() throws IOException {
    workspace.write(
        "script.wql",
        """
        \uFEFFCONTEXT <http://example.org/chest-pain#>;
        ESTIMATE time OF <:workflow> TO $step;
        ESTIMATE time OF;
        CREATE RECORD $id OF "chest pain" { troponin = $level };
        ESTIMATE time OF "chest pian";
        RETRIEVE RECORD "007"
        """);
    Outcome outcome =
        workspace.wql(
            "run",
            "--file",
            "script.wql",
            "--import",
            EXAMPLE,
            "--format",
            "json",
            "--keep-going",
            "--param",
            "step=Triage",
            "--param",
            "id=007",
            "--param",
            "level=9.5",
            "--set",
            "method=paths",
            "--set",
            "timezone=Europe/Berlin");

    List<JsonNode> lines = lines(outcome);
    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.out().lines()).hasSize(5);
    assertThat(lines.get(0).at("/rows/0/time").asDouble()).isEqualTo(480);
    assertThat(lines.get(0).at("/info/method").asText()).isEqualTo("paths");
    assertThat(lines.get(1).at("/error/code").asText()).isEqualTo("SYNTAX");
    assertThat(lines.get(3).at("/error/message").asText())
        .startsWith("[WQL-UNKNOWN_NAME] Line 5, column 18");
    assertThat(lines.get(4).at("/rows/0/value").doubleValue()).isEqualTo(9.5);
  }

  @Test
  void aKeptDatabaseHoldsWhatCameBeforeAFailure() {
    assertThat(workspace.wql("import", "--db", "my db", EXAMPLE).exitCode()).isZero();
    Outcome stopped =
        workspace.piping(
            "CREATE RECORD a OF 'chest pain' { x = 1 }; DELETE RECORD none; CREATE RECORD b OF 'chest pain' { x = 2 }",
            "run",
            "--db",
            "my db");
    assertThat(stopped.exitCode()).isEqualTo(1);
    assertThat(stopped.err()).contains("none").doesNotContain("\tat ");

    assertThat(
            workspace
                .wql(
                    "export",
                    "--db",
                    "my db",
                    "chest pain",
                    "--records",
                    "--output",
                    "copy 100%#é.ttl")
                .exitCode())
        .isZero();
    Outcome copied =
        workspace.wql(
            "run",
            "--import",
            "copy 100%#é.ttl",
            "--format",
            "csv",
            "SHOW RECORDS OF 'chest pain'");
    assertThat(copied.out().lines().skip(1)).singleElement().asString().startsWith("a,");
  }

  @Test
  void aFailedImportStopsTheRun() {
    Outcome outcome =
        workspace.wql("run", "--import", "missing.ttl", "--format", "json", "SHOW WORKFLOWS");
    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).startsWith("[WQL-IMPORT]").contains("missing.ttl", "no such file");
  }

  @Test
  void theShellReadsAPipe() {
    Outcome outcome =
        workspace.piping(
            """
            :import examples/chest-pain.ttl
            :param step=Triage
            CONTEXT <http://example.org/chest-pain#>;
            ESTIMATE nonsense;
            ESTIMATE time OF <:workflow>
              TO $step
            """,
            "shell");
    assertThat(outcome.err()).contains("[WQL-SYNTAX]");
    assertThat(outcome.out()).contains("8 min");
    assertThat(outcome.exitCode()).isEqualTo(1);
  }

  @Test
  void aDatabaseInUseIsNoDatabase() {
    try (LocalDatabase unused =
        LocalDatabase.open(Neo4jHome.kept(directory.resolve("busy")), Map.of())) {
      Outcome outcome = workspace.wql("run", "--db", "busy", "SHOW WORKFLOWS");
      assertThat(outcome.exitCode()).isEqualTo(3);
      assertThat(outcome.err()).contains("Another process");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 | run                                          | nothing to run
          2 | rnu                                          | run, import
          2 | run x --set methd=exact                      | Did you mean "method"?
          2 | run x --set method=quick                     | one of auto
          2 | run x --format xml                           | --format
          2 | run --file missing.wql                       | no such file
          2 | run x --report missing/out.html              | folder does not exist
          2 | run x --import examples/chest-pain.ttl --report examples/../examples/chest-pain.ttl | also uses
          2 | run --file cypher/examples.cypher --report cypher/examples.cypher | also uses
          2 | run x --import examples/bpmn/day-surgery.bpmn --output examples/bpmn/day-surgery.json | also uses
          2 | run x --output same --report same            | also uses
          2 | export w --import examples/chest-pain.ttl --output examples/chest-pain.ttl | also uses
          2 | export w --format pdf                        | one of ttl
          2 | run x --format xlsx                          | --output
          2 | shell --format xlsx                          | --output
          2 | run x --config dbms.wql.limits.nothing=1          | dbms.wql.limits.nothing
          2 | run x --uri http://localhost                 | neo4j://host
          2 | run x --uri bolt://localhost --db d          | Give one kind
          2 | serve --host 0.0.0.0                         | needs a password
          2 | serve --config server.bolt.listen_address=:1 | Use --host
          3 | run x --db examples/chest-pain.ttl           | needs a folder
          """)
  void refusesBeforeDoingAnything(int exitCode, String command, String message) {
    Outcome outcome = workspace.wql(command.split(" "));
    assertThat(outcome.err()).contains(message);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.exitCode()).isEqualTo(exitCode);
  }

  @Test
  void completionKnowsTheFlags() {
    assertThat(workspace.wql("completion").out()).contains("--keep-going", "complete -F");
  }

  /** Released flags keep working. Add new ones to the list, and never remove one. */
  @ParameterizedTest
  @CsvSource({
    "run, --output --file --import --param --set --format --keep-going --report --db --config --uri --user --password-file --database",
    "import, --set --format --keep-going --db --config --uri --user --password-file --database",
    "export, --format --records --output --import --set --db --config --uri --user --password-file --database",
    "shell, --import --param --set --format --db --config --uri --user --password-file --database",
    "serve, --import --set --host --http-port --bolt-port --password-file --db --config",
    "completion, --help"
  })
  void keepsAndDocumentsItsPublicFlags(String command, String released) throws IOException {
    Set<String> flags =
        Pattern.compile("(?m)^ +(?:-\\w, )?(--[a-z-]+)")
            .matcher(workspace.wql(command, "--help").out())
            .results()
            .map(flag -> flag.group(1))
            .collect(Collectors.toSet());
    assertThat(flags)
        .containsExactlyInAnyOrderElementsOf(
            Set.copyOf(List.of((released + " --help --version --verbose").split(" "))));
    assertThat(Files.readString(Workspace.PROJECT.resolve("docs/cli.md"))).contains(flags);
  }
}
