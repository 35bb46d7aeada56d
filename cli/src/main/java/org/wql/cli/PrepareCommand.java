package org.wql.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.wql.cli.client.Client;
import org.wql.cli.database.LocalDatabase;
import org.wql.cli.database.Neo4jHome;
import org.wql.cli.terminal.Environment;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * Run once by bin/wql to make later starts quick. It leaves an empty store to copy, and does a
 * typical run so that the JVM can archive the classes that one loads.
 */
@Command(name = "prepare", hidden = true)
final class PrepareCommand extends Subcommand {
  private static final String WORKFLOW =
      """
      @prefix w: <http://www6.cs.fau.de/prohta/workflow#> .
      @prefix fsm: <http://www6.cs.fau.de/prohta/fsm#> .
      @prefix fd: <http://www6.cs.fau.de/prohta/fsmdata#> .
      @prefix : <urn:wql:rehearsal#> .
      :w a w:Workflow ; w:name "w" ; w:hasStateMachineElement :start, :step, :end .
      :start a fsm:Initial . :end a fsm:Final .
      :step a fsm:Simple ; fsm:StateName "step" ; fd:time 60 .
      :in a fsm:Transition ; fsm:Source :start ; fsm:Target :step .
      :again a fsm:Transition ; fsm:Source :step ; fsm:Target :step ; fsm:Condition "x > 1" .
      :out a fsm:Transition ; fsm:Source :step ; fsm:Target :end .
      """;
  private static final String SCRIPT =
      """
      CREATE RECORD r OF w { x = 2, time(step) = exponential(1 min) };
      ESTIMATE time, cost, percentile(time, 90) OF w USING RECORD r;
      ESTIMATE node, time OF w;
      ESTIMATE path, probability OF w LIMIT 2;
      SHOW WORKFLOWS
      """;

  @Parameters(paramLabel = "DIR")
  Path store = Path.of("");

  @Override
  public Integer call() throws IOException {
    try (Client client = new Client(LocalDatabase.open(Neo4jHome.kept(store), Map.of()))) {
      client.setUp();
    }
    try (Neo4jHome scratch = Neo4jHome.createTemporary()) {
      Path workflow = Files.writeString(scratch.directory().resolve("w.ttl"), WORKFLOW);
      Environment silent =
          new Environment(
              InputStream.nullInputStream(),
              new PrintWriter(Writer.nullWriter()),
              environment().err(),
              Map.of("WQL_EMPTY_STORE", store.toString()),
              environment().directory());
      Main.run(silent, "run", "--keep-going", "--import", workflow.toString(), SCRIPT);
    }
    return ExitCode.DONE;
  }
}
