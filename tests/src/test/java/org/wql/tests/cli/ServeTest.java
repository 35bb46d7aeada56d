package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;

/** One {@code wql serve} with a password, and each kind of client. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ServeTest {
  private static final String PASSWORD = "only for this test";
  private static final Map<String, String> LOGIN = Map.of("WQL_PASSWORD", PASSWORD);

  private Served server;
  private String uri;

  @BeforeAll
  void start() {
    server = Served.start(LOGIN, "--import", Launch.EXAMPLE);
    uri = server.printed("bolt://");
  }

  @AfterAll
  void stop() throws InterruptedException {
    if (server != null) {
      server.stop();
    }
  }

  @Test
  void theBrowserDrawsAPathThroughRegionsAsOnePicture() throws IOException {
    try (Chromium chromium = Chromium.start(1400, 1000)) {
      Neo4jBrowser browser = Neo4jBrowser.logIn(chromium, server.browserUrl(), PASSWORD);
      browser.awaitGuide();
      browser.run(server.printed("CALL"));
      Map<String, String> captions = browser.drawnCaptions();
      browser.photograph("browser");
      assertThat(browser.lowestContrast("g.relationship path.b-outline, g.relationship text"))
          .isGreaterThan(3);

      assertThat(captions.values())
          .contains(
              "Triage", "Work-up", "ECG", "X-ray", "Drawblood", "Troponin", "Review", "Discharge")
          .doesNotContain("Admit", "Observe");
      assertThat(chromium.texts("g.relationship"))
          .as("The transitions taken")
          .contains("0.9")
          .doesNotContain("0.1");
      assertThat(browser.reachedFrom(captions.keySet().iterator().next()))
          .isEqualTo(captions.keySet());
    }
  }

  @Test
  void theWorkbenchAsksForThePassword() {
    try (Chromium chromium = Chromium.start(1400, 1000)) {
      WorkbenchPage page = new WorkbenchPage(chromium, server.workbenchUrl());
      chromium.driver().get(page.url());
      chromium.await("the question", () -> !chromium.texts("dialog input").isEmpty());
      page.find("dialog input").sendKeys("not this one\n");
      chromium.await(
          "the refusal", () -> chromium.texts("dialog .error").contains("That password is wrong."));
      assertThat(chromium.texts(".tiles a")).isEmpty();
      page.find("dialog input").sendKeys(PASSWORD + "\n");
      page.await(".tiles a");
      assertThat(chromium.texts(".tiles a strong")).contains("chest pain");
    }
  }

  @Test
  void theCommandLineWorksOverBolt() {
    Launch.Outcome outcome =
        Launch.inThisJvm(
            LOGIN,
            "run",
            "--uri",
            uri,
            "--import",
            Launch.EXAMPLE,
            "--keep-going",
            "ESTIMATE time OF 'chest pain' TO Triage; ESTIMATE time OF 'chest pian'");

    assertThat(outcome.out()).contains("8 min");
    assertThat(outcome.err()).contains("[WQL-UNKNOWN_NAME] Line 1, column 59");
    assertThat(outcome.exitCode()).isEqualTo(1);
  }

  @Test
  void nobodyGetsInWithoutThePassword() {
    for (Map<String, String> login :
        List.of(Map.<String, String>of(), Map.of("WQL_PASSWORD", "neo4j"))) {
      Launch.Outcome outcome = Launch.inThisJvm(login, "run", "--uri", uri, "SHOW WORKFLOWS");

      assertThat(outcome.err()).containsAnyOf("needs a password", "refused the login");
      assertThat(outcome.exitCode()).isEqualTo(3);
    }
  }

  @Test
  void theJavaExampleRuns() throws IOException, InterruptedException {
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            "cli/target/lib/wql-cli.jar",
            "examples/java/ExpectedStay.java",
            uri,
            Launch.EXAMPLE,
            "140");
    java.directory(Launch.PROJECT.toFile()).environment().putAll(LOGIN);

    // Triage, the lab with its repeats, review and admission: 8 + 50 / 0.9 + 15 + 40 minutes.
    assertThat(Launch.run(java))
        .extracting(Launch.Outcome::out, Launch.Outcome::err)
        .containsExactly("119 minutes, cost 385.00\n", "");
  }

  @Test
  void everyExampleQueryGivesRows() throws IOException {
    List<String> queries =
        new ArrayList<>(
            List.of(
                Files.readString(Launch.PROJECT.resolve("cypher/examples.cypher"))
                    .strip()
                    .split("(?m);$")));
    Pattern.compile("(?s)runnable\">(.*?)</pre>")
        .matcher(Files.readString(Launch.PROJECT.resolve("cypher/guide.html")))
        .results()
        .forEach(block -> queries.add(block.group(1)));
    Files.copy(
        Launch.PROJECT.resolve("examples/logs/monday-1030.csv"),
        server.importFolder().resolve("my-log.csv"));

    try (Driver driver =
            GraphDatabase.driver(
                uri,
                AuthTokens.basic("neo4j", PASSWORD),
                Config.builder().withLogging(Logging.none()).build());
        Session session = driver.session()) {
      assertThat(
              session
                  .run("SHOW PROCEDURES YIELD name WHERE name = 'n10s.rdf.import.inline'")
                  .list())
          .hasSize(1);
      try (Transaction rolledBack = session.beginTransaction()) {
        assertThat(queries)
            .hasSizeGreaterThan(10)
            .allSatisfy(query -> assertThat(rolledBack.run(query).list()).as(query).isNotEmpty());
      }
    }
  }
}
