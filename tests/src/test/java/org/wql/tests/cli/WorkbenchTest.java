package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The workbench of one {@code wql serve} without a password, in a real browser. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class WorkbenchTest {
  private Served server;
  private Chromium chromium;
  private WorkbenchPage page;
  private Path folder;

  @BeforeAll
  void start(@TempDir Path temporary) {
    folder = temporary;
    server = Served.start(Map.of(), "--import", Launch.EXAMPLE);
    chromium = Chromium.start(1400, 1000);
    page = new WorkbenchPage(chromium, server.workbenchUrl());
  }

  @AfterAll
  void stop() throws InterruptedException {
    if (chromium != null) {
      chromium.close();
    }
    if (server != null) {
      server.stop();
    }
  }

  @Test
  void aDroppedLogShowsItsBottleneckAtEachDetailAndCanBeFiltered() throws IOException {
    page.drop(GeneratedLog.write(folder.resolve("ward.csv")));
    assertThat(chromium.texts(".finding strong")).containsExactly("Release A → Return");
    assertThat(chromium.texts(".headlines dd"))
        .startsWith("300")
        .anyMatch(text -> text.startsWith("estimated "));
    assertThat(chromium.texts("td")).anyMatch(text -> text.startsWith("• → Registration → Triage"));
    assertThat(chromium.illegibleAt(390)).isEmpty();
    assertThat(chromium.illegibleAt(1400)).isEmpty();
    int usual = chromium.texts(".arrow").size();

    page.find(".slider input").sendKeys(Keys.END);
    page.awaitRest();
    assertThat(chromium.texts(".arrow")).hasSizeGreaterThan(Math.max(130, usual));
    assertThat(chromium.illegibleAt(1400)).isEmpty();
    page.click("Frequency");
    assertThat(chromium.texts(".box .figure")).contains("1×", "0.043×");

    page.click("Filter the cases");
    page.await("[name=variable]");
    page.find("[name=variable]").sendKeys("Age");
    page.find("[name=value]").sendKeys("94", Keys.ENTER);
    chromium.await("the filter", () -> chromium.texts(".headlines dd").indexOf("4") == 0);
    chromium.driver().navigate().back();
    chromium.await("all cases", () -> chromium.texts(".headlines dd").indexOf("300") == 0);

    page.open("process?workflow=ward&from=2025-02-01&until=2025-02-28");
    assertThat(chromium.texts(".headlines dd")).startsWith("28");
  }

  @Test
  void aChangeStandsBesideTodayOnTheSameLayoutAndSurvivesAReload() throws IOException {
    page.open("what-if?workflow=chest+pain");
    String observe = ".box[data-uri$='#observation']";
    String place = page.find(observe).getDomAttribute("transform");
    page.find(observe).click();
    page.find(".side [name=amount]").sendKeys("50", Keys.ENTER);
    page.awaitRest();
    assertThat(chromium.texts(observe + " .figure")).containsExactly("22 min 30 s");
    assertThat(page.find(observe).getDomAttribute("transform")).isEqualTo(place);

    page.open("what-if?workflow=chest+pain");
    assertThat(chromium.texts(".scenario tr:first-child td"))
        .containsExactly("2 h 37 min", "", "2 h 15 min", "−22 min 30 s");
    assertThat(chromium.illegibleAt(390)).isEmpty();
    assertThat(chromium.illegibleAt(1400)).isEmpty();
    assertThat(page.download("Save report", folder.resolve("What if - chest pain.html")))
        .contains("Scenario A: Observe: time −50%.", "2 h 15 min", "from chest-pain.ttl");
  }

  @Test
  void moreDemandLengthensTheQueueAndOneMoreNurseShortensIt() {
    page.open("");
    page.press("Walk-in clinic");
    page.await(".diagram");
    assertThat(chromium.texts(".headlines dt")).contains("Mean waiting");
    page.press("Try a change");
    page.await(".stepper");
    page.press("More: Demand");
    page.press("Add a scenario");
    page.click("More: Nurse");
    assertThat(chromium.texts(".scenario .chips"))
        .containsExactly("", "Demand +10% ×", "Demand +10% ×Nurse +1 ×");
    assertThat(
            chromium.texts(
                ".scenario:nth-child(2) tr:first-child .worse, .scenario:nth-child(3) tr:first-child .better"))
        .hasSize(2);
    assertThat(chromium.texts(".week .name")).hasSize(9).contains("Nurse · Scenario B");
    assertThat(chromium.illegibleAt(1400)).isEmpty();

    page.find("[name=limit]").sendKeys("2", Keys.ENTER);
    page.awaitRest();
    assertThat(chromium.texts(".card:last-child td:first-child")).contains("Nurse", "Doctor");
    assertThat(chromium.texts(".error")).isEmpty();
  }

  @Test
  void anAmbiguousFileGetsAFormAndABrokenOneItsError() throws IOException {
    page.drop(Files.writeString(folder.resolve("broken.bpmn"), "<definitions"));
    assertThat(chromium.texts(".error"))
        .singleElement()
        .asString()
        .contains("[WQL-IMPORT]", "broken.bpmn");

    page.drop(
        Files.writeString(
            folder.resolve("dates.csv"),
            "case,activity,timestamp\n1,A,01/02/2025 08:00\n1,B,01/03/2025 08:00\n"));
    page.click("dmy");
    page.press("Import again");
    page.await(".headlines");
    assertThat(chromium.texts(".headlines dd")).startsWith("1", "28 d");
  }

  @Test
  void hostileNamesStayTextOnThePageAndInStatements() throws IOException {
    String name = "<img src=x onerror=alert(1)> \\\" }; DELETE WORKFLOW \"chest pain";
    String cell = '"' + name.replace("\"", "\"\"") + '"';
    page.drop(
        Files.writeString(
            folder.resolve("<b>\"x\" & $y.csv"),
            "case,activity,start,end\n1,%s,2025-01-01 08:00,2025-01-01 09:00\n1,__proto__,2025-01-01 09:00,2025-01-01 09:10\n"
                .formatted(cell)));
    assertThat(chromium.texts("h1, .finding strong")).containsExactly("<b>\"x\" & $y", name);
    page.press("Try a change");
    page.await(".side [name=amount]");
    page.find(".side [name=amount]").sendKeys("50", Keys.ENTER);
    page.awaitRest();
    assertThat(chromium.texts(".chosen tr:first-child td")).containsExactly("40 min", "−30 min");
    assertThat(chromium.texts("img, h1 b, .error")).isEmpty();
  }

  @Test
  void theEditorCompletesMarksErrorsAndDownloads() throws IOException {
    page.open("query");
    page.write("");
    page.find(".CodeMirror").click();
    new Actions(chromium.driver()).sendKeys("DESCRIBE \"ches").perform();
    page.await(".CodeMirror-hint");
    assertThat(chromium.texts(".CodeMirror-hint")).containsExactly("\"chest pain\"");

    page.write(
        "ESTIMATE time OF \"chest pain\" TO Triage;\nESTIMATE time OF \"chest pain\" TO Triaje");
    page.click("Run");
    assertThat(chromium.texts("td")).containsExactly("8 min");
    assertThat(chromium.texts(".mistake")).containsExactly("Triaje");
    assertThat(page.download("Download as CSV", folder.resolve("answer.csv")).lines())
        .containsExactly("time", "480");
    assertThat(chromium.texts(".history button")).first().asString().endsWith("TO Triaje");
  }

  @Test
  void cancellingStopsTheServersWorkAndANewerRunReplacesAnOlderOne() {
    String endless =
        "ESTIMATE time OF \"chest pain\" OPTIONS { method = simulation, samples = 2000000000 }";
    try (Driver driver =
        GraphDatabase.driver(
            server.printed("bolt://"),
            AuthTokens.none(),
            Config.builder().withLogging(Logging.none()).build())) {
      BooleanSupplier running =
          () ->
              !driver
                  .executableQuery("SHOW TRANSACTIONS WHERE currentQuery STARTS WITH 'CALL wql.'")
                  .execute()
                  .records()
                  .isEmpty();
      page.open("query");
      page.write(endless);
      page.press("Run");
      chromium.await("the work to begin", running);
      page.click("Cancel");
      assertThat(chromium.texts(".failure pre")).containsExactly("Cancelled.");
      chromium.await("the work to end", () -> !running.getAsBoolean());

      page.press("Run");
      page.write("ESTIMATE cost OF \"chest pain\" TO Triage");
      page.click("Run");
      chromium.await("the older work to end", () -> !running.getAsBoolean());
      assertThat(chromium.texts("td, .failure")).containsExactly("25");
    }
  }

  @Test
  void aPageFromAnotherOriginCanNeitherReadNorWrite() throws IOException {
    HttpServer other =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    other.start();
    try {
      chromium.driver().get("http://localhost:" + other.getAddress().getPort() + "/");
      Object outcome =
          chromium
              .driver()
              .executeAsyncScript(
                  """
                  const request = {method: 'POST', body: JSON.stringify({text: 'DELETE WORKFLOW "chest pain"'})};
                  Promise.allSettled([
                    fetch(arguments[0], {...request, headers: {'Content-Type': 'application/json'}}),
                    fetch(arguments[0], {...request, mode: 'no-cors', body: new Blob([request.body])}),
                  ]).then(([asked]) => arguments[1](asked.status));
                  """,
                  server.workbenchUrl() + "api/run");
      assertThat(outcome).isEqualTo("rejected");
    } finally {
      other.stop(0);
    }
    page.open("");
    assertThat(chromium.texts(".tiles a strong")).contains("chest pain");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aStoppedServerIsNamedAndTheScriptIsKept() throws InterruptedException {
    page.open("query");
    page.write("SHOW WORKFLOWS");
    server.stop();
    page.click("Run");
    assertThat(chromium.texts(".error"))
        .singleElement()
        .asString()
        .startsWith("The server does not answer.");
    assertThat(chromium.texts(".CodeMirror-line")).containsExactly("SHOW WORKFLOWS");
  }
}
