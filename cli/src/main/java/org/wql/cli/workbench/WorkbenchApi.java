package org.wql.cli.workbench;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.servlet.http.HttpServletResponse;
import javax.ws.rs.Consumes;
import javax.ws.rs.DefaultValue;
import javax.ws.rs.POST;
import javax.ws.rs.Path;
import javax.ws.rs.PathParam;
import javax.ws.rs.QueryParam;
import javax.ws.rs.core.Context;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.wql.cli.client.Imported;
import org.wql.cli.figure.PageJson;
import org.wql.cli.output.Format;
import org.wql.translator.Translator;

/**
 * What the page may ask. Each route answers with an {@link EventStream}. None takes a content type
 * that a form could send, and where the server has a password, Neo4j asks for it first.
 */
@Path("api")
@Consumes("application/json")
public final class WorkbenchApi {
  private static final String NAMES =
      """
      MATCH (n:Wql) WHERE (n:Workflow OR n:State) AND n.name IS NOT NULL
      RETURN DISTINCT n.name AS name LIMIT 5000
      """;
  private static final String VARIABLES =
      """
      MATCH (r:Wql:Record)-[:OF]->(:Wql:Workflow {uri: $uri}) WITH r LIMIT 2000
      UNWIND [key IN keys(r) WHERE key STARTS WITH 'var_'] AS key
      RETURN substring(key, 4) AS name, collect(DISTINCT r[key])[..30] AS values ORDER BY name
      """;

  /** The options are those of {@code wql.import.inline}. */
  record ImportOrder(String name, Map<String, Object> options) {}

  private final GraphDatabaseService graph;
  private final HttpServletResponse response;

  public WorkbenchApi(
      @Context DatabaseManagementService service, @Context HttpServletResponse response) {
    graph = service.database(GraphDatabaseSettings.DEFAULT_DATABASE_NAME);
    this.response = response;
  }

  @POST
  @Path("run")
  public void run(String body) throws InterruptedException {
    converse(conversation -> conversation.run(PageJson.read(body, Conversation.Script.class)));
  }

  @POST
  @Path("report")
  public void report(String body) throws InterruptedException {
    converse(
        conversation -> conversation.report(PageJson.read(body, Conversation.ReportOrder.class)));
  }

  @POST
  @Path("download/{format: CSV|JSON|XLSX}")
  public void download(@PathParam("format") Format format, String body)
      throws InterruptedException {
    converse(
        conversation ->
            conversation.download(PageJson.read(body, Conversation.Script.class), format));
  }

  /** The words that the editor completes. */
  @POST
  @Path("words")
  public void words() throws InterruptedException {
    EventStream.respond(
        response,
        graph,
        (client, events) ->
            events.send(
                "words",
                Map.of(
                    "keywords", Translator.keywords(),
                    "names",
                        client.read(NAMES, Map.of()).stream()
                            .map(row -> row.get("name"))
                            .toList())));
  }

  /** The variables that a workflow's records can be filtered by, with some of their values. */
  @POST
  @Path("variables")
  public void variables(@QueryParam("uri") @DefaultValue("") String uri)
      throws InterruptedException {
    EventStream.respond(
        response,
        graph,
        (client, events) -> events.send("variables", client.read(VARIABLES, Map.of("uri", uri))));
  }

  @POST
  @Path("imports")
  public void imports(@QueryParam("workflow") @DefaultValue("") String workflow)
      throws InterruptedException {
    EventStream.respond(
        response,
        graph,
        (client, events) -> events.send("imported", ImportHistory.of(workflow::equals)));
  }

  /** The body is an {@link ImportOrder} on one line, and then the file. */
  @POST
  @Path("import")
  @Consumes("application/octet-stream")
  public void importFile(InputStream body) throws IOException, InterruptedException {
    InputStream content = new BufferedInputStream(body);
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = content.read(); next >= 0 && next != '\n'; next = content.read()) {
      line.write(next);
    }
    ImportOrder order = PageJson.read(line.toString(StandardCharsets.UTF_8), ImportOrder.class);
    try (Upload upload = Upload.receive(order.name(), content)) {
      EventStream.respond(
          response,
          graph,
          (client, events) -> {
            List<Imported> imported = client.importFile(upload.file(), order.options());
            ImportHistory.add(imported);
            events.send("imported", imported);
          });
    }
  }

  private void converse(Consumer<Conversation> work) throws InterruptedException {
    EventStream.respond(
        response, graph, (client, events) -> work.accept(new Conversation(client, events)));
  }
}
