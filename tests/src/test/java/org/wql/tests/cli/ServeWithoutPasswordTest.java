package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Record;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** One {@code wql serve} without a password: whom it lets in, and what a first visit shows. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ServeWithoutPasswordTest {
  private static final String UPGRADE =
      "Connection: Upgrade|Upgrade: websocket|Sec-WebSocket-Version: 13|Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";

  private Served server;
  private URI web;
  private URI bolt;
  private Driver driver;

  @BeforeAll
  void start() {
    server = Served.start(Map.of(), "--import", Launch.EXAMPLE);
    web = URI.create(server.browserUrl());
    bolt = URI.create(server.printed("bolt://"));
    driver =
        GraphDatabase.driver(
            bolt, AuthTokens.none(), Config.builder().withLogging(Logging.none()).build());
  }

  @AfterAll
  void stop() throws InterruptedException {
    if (server != null) {
      driver.close();
      server.stop();
    }
  }

  @Test
  void aFirstVisitInTheDarkGetsTheGuideAndReadableAnswersFromThisServerAlone() throws IOException {
    try (Chromium chromium = Chromium.start(1400, 1000)) {
      chromium
          .driver()
          .executeCdpCommand(
              "Emulation.setEmulatedMedia",
              Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "dark"))));
      chromium.driver().get(server.browserUrl());
      Neo4jBrowser browser = new Neo4jBrowser(chromium);
      browser.awaitGuide();
      chromium.photograph("browser-guide", "body");

      assertThat(
              browser.table("CALL wql.show('ESTIMATE time, cost OF \"chest pain\"')", "2 h 37 min"))
          .hasLineCount(4);
      assertThat(browser.table("CALL wql.show('FIND @a MATCH @a // Reveiw')", "(no rows)"))
          .contains("Warning", "Did you mean");
      chromium.photograph("browser-tables", "body");
      browser.run(server.printed("CALL"));
      assertThat(browser.drawnCaptions().values())
          .contains("Triage", "Discharge")
          .doesNotContain("Admit");
      browser.photograph("browser-dark");
      assertThat(browser.lowestContrast("g.relationship path.b-outline, g.relationship text"))
          .isGreaterThan(3);

      // This Chromium resolves no other name, and logs each request that it tried.
      assertThat(chromium.driver().manage().logs().get(LogType.BROWSER).getAll())
          .extracting(LogEntry::getMessage)
          .noneMatch(
              message -> message.matches("(?s).*(ERR_NAME_NOT_RESOLVED|segment\\.|canny\\.).*"));

      assertThat(connects(chromium)).isEqualTo("socket true, request true");
      HttpServer other =
          HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
      other.start();
      try {
        chromium.driver().get("http://localhost:" + other.getAddress().getPort() + "/");
        assertThat(connects(chromium)).isEqualTo("socket false, request false");
      } finally {
        other.stop(0);
      }
    }
  }

  /** Whether the open page gets through to each port. */
  private Object connects(Chromium chromium) {
    return chromium
        .driver()
        .executeAsyncScript(
            """
        const socket = new WebSocket(arguments[0]);
        Promise.all([
          new Promise(done => { socket.onopen = () => done(true); socket.onerror = () => done(false); }),
          fetch(arguments[1]).then(response => response.ok, () => false)
        ]).then(([opened, answered]) => arguments[2](`socket ${opened}, request ${answered}`));
        """,
            "ws://" + bolt.getAuthority(),
            web.resolve("/wql/guide.html").toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/",
        "/browser/",
        "/browser/manifest.json",
        "/wql/guide.html",
        "/workbench/",
        "/workbench/api/run"
      })
  void everyRouteRefusesForeignHostsAndOrigins(String path) throws IOException {
    String own = "Host: " + web.getAuthority();
    assertThat(status(web, path, own)).isNotEqualTo(403);
    assertThat(status(web, path, own + "|Origin: http://" + web.getAuthority())).isNotEqualTo(403);
    assertThat(status(web, path, own + "|Sec-Fetch-Site: cross-site|Sec-Fetch-Dest: document"))
        .as("A link")
        .isNotEqualTo(403);
    for (String foreign :
        List.of(
            "Host: clinic.invalid",
            "Host: localhost.clinic.invalid|X-Forwarded-Host: localhost",
            own + "|Origin: http://clinic.invalid",
            own + "|Origin: null",
            own + "|Sec-Fetch-Site: same-site|Sec-Fetch-Dest: script")) {
      assertThat(status(web, path, foreign)).as(foreign).isEqualTo(403);
    }
  }

  @Test
  void aWebSocketComesFromOurOwnPageOrFromAProgram() throws IOException {
    String own = UPGRADE + "|Host: " + bolt.getAuthority();
    assertThat(status(bolt, "/", own)).isEqualTo(101);
    assertThat(status(bolt, "/", own + "|Origin: http://127.0.0.1:" + web.getPort()))
        .isEqualTo(101);
    for (String foreign :
        List.of(
            UPGRADE + "|Host: clinic.invalid",
            own + "|Origin: null",
            own + "|Origin: http://clinic.invalid:" + web.getPort())) {
      assertThat(status(bolt, "/", foreign)).as(foreign).isEqualTo(403);
    }
  }

  private static int status(URI port, String path, String headers) throws IOException {
    try (Socket socket = new Socket(port.getHost(), port.getPort())) {
      socket.setSoTimeout((int) Launch.PATIENCE.toMillis());
      socket
          .getOutputStream()
          .write(
              ("GET " + path + " HTTP/1.1|" + headers + "||")
                  .replace("|", "\r\n")
                  .getBytes(StandardCharsets.UTF_8));
      return Integer.parseInt(
          new String(socket.getInputStream().readNBytes(12), StandardCharsets.UTF_8).substring(9));
    }
  }

  @Test
  void neosemanticsReadsOnlyTheImportFolder(@TempDir Path outside) throws IOException {
    String triple = "<urn:a> <urn:b> 'private' .";
    Path secret = Files.writeString(outside.resolve("secret.ttl"), triple);
    Path inside = Files.writeString(server.importFolder().resolve("my file.ttl"), triple);
    Path link = Files.createSymbolicLink(server.importFolder().resolve("link.ttl"), secret);
    String stream = "CALL n10s.rdf.stream.fetch($text, 'Turtle')";

    assertThat(cypher(stream, inside.toUri())).hasSize(1);
    for (Object url :
        List.of(
            secret.toUri(),
            link.toUri(),
            "url:" + secret.toUri(),
            " " + secret.toUri(),
            "jar:" + secret.toUri() + "!/a",
            server.importFolder().toUri() + server.importFolder().relativize(secret).toString())) {
      assertThatThrownBy(() -> cypher(stream, url)).hasMessageContaining("[WQL-ACCESS]");
    }
    List<Record> takingUrls =
        cypher(
            "SHOW PROCEDURES YIELD name, argumentDescription WHERE name STARTS WITH $text AND any(a IN argumentDescription WHERE toLower(a.name) CONTAINS 'url') AND NOT name ENDS WITH '.inline' RETURN name",
            "n10s.");
    assertThat(takingUrls)
        .hasSizeGreaterThan(5)
        .allSatisfy(
            procedure ->
                assertThatThrownBy(
                        () ->
                            cypher(
                                "CALL " + procedure.get(0).asString() + "($text, 'Turtle')",
                                secret.toUri()))
                    .hasMessageContaining("[WQL-ACCESS]"));
  }

  @Test
  void aDocumentCannotNameAFileForNeosemanticsToRead(@TempDir Path outside) throws IOException {
    Path context =
        Files.writeString(
            outside.resolve("context.json"), "{\"@context\": {\"b\": \"urn:private\"}}");
    assertThatThrownBy(
            () ->
                cypher(
                    "CALL n10s.rdf.stream.inline($text, 'JSON-LD')",
                    "{\"@context\": \"%s\", \"@id\": \"urn:a\", \"b\": 1}"
                        .formatted(context.toUri())))
        .hasMessageContaining("Could not parse");
    String entity =
        """
        <!DOCTYPE x [<!ENTITY e SYSTEM '%s'>]>
        <rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:x#'><A><p>(&e;)</p></A></rdf:RDF>"""
            .formatted(context.toUri());
    assertThat(cypher("CALL n10s.rdf.stream.inline($text, 'RDF/XML') YIELD object", entity))
        .extracting(row -> row.get(0).asString())
        .contains("()");
  }

  @Test
  void aMissingFileNamesTheImportFolder() {
    assertThatThrownBy(() -> cypher("CALL wql.import.fetch($text)", "file:///home/me/visits.csv"))
        .hasMessageContaining("Put it into " + server.importFolder());
  }

  private List<Record> cypher(String query, Object text) {
    return driver
        .executableQuery(query)
        .withParameters(Map.of("text", text.toString()))
        .execute()
        .records();
  }
}
