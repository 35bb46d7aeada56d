package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** One report of many statements, opened from its file. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReportTest {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)>";

  private Chromium chromium;
  private Path page;

  @BeforeAll
  void write(@TempDir Path directory) throws IOException {
    page = directory.resolve("report.html");
    Launch.Outcome outcome =
        Launch.inThisJvm(
            Map.of(),
            "run",
            "--import",
            Launch.EXAMPLE,
            "--import",
            "examples/walk-in/walk-in-clinic.bpmn",
            "--import",
            GeneratedLog.write(directory.resolve("ward.csv")).toString(),
            "--report",
            page.toString(),
            "--param",
            "name=" + MARKUP,
            """
            ESTIMATE time, cost OF "chest pain";
            SENSITIVITY time OF "chest pain";
            ESTIMATE node, time OF "chest pain" COMPARE today { }, "bedside test" { time(Troponin) = 15 min };
            ESTIMATE path, probability OF "chest pain" LIMIT 3;
            MEASURE cases, time OF ward;
            ESTIMATE node, time, visits OF "walk-in-clinic";
            DESCRIBE "chest pain";
            CREATE WORKFLOW <urn:w> NAMED w;
            ADD Initial <urn:a>, Simple <urn:b>($name), Final <urn:c>, edge(<urn:a>, <urn:b>), edge(<urn:b>, <urn:c>) TO w;
            SET time(<urn:b>) = 1 min;
            ESTIMATE node, time OF w
            """);
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    chromium = Chromium.start(1200, 900);
    chromium.driver().get(page.toUri().toString());
    chromium.await("the diagram", () -> !chromium.texts(".diagram .badge").isEmpty());
  }

  @AfterAll
  void close() {
    if (chromium != null) {
      chromium.close();
    }
  }

  private List<String> texts(int section, String selector) {
    return chromium.texts("section:nth-of-type(" + section + ") " + selector);
  }

  @Test
  void aTotalGetsItsMapAndItsDistribution() {
    assertThat(texts(1, ".box.hot .name")).containsExactly("Troponin");
    assertThat(texts(1, ".box.largest .name")).containsExactly("Lab");
    assertThat(texts(1, ".mark"))
        .containsExactly("mean 2 h 37 min", "median 1 h 23 min", "90% within 5 h 28 min");
  }

  @Test
  void aTooltipOnAStepOfTheDistributionGivesTheHighestShare() {
    WebElement median = chromium.driver().findElement(By.cssSelector("section .mark.rank"));
    chromium.driver().executeScript("arguments[0].scrollIntoView({block: 'center'})", median);
    new Actions(chromium.driver())
        .moveToElement(chromium.driver().findElement(By.cssSelector("section .plot")))
        .perform();
    List<?> point =
        (List<?>)
            chromium
                .driver()
                .executeScript(
                    "const box = arguments[0].getBoundingClientRect(); return [Math.round(box.x), Math.round(box.y)]",
                    median);
    new Actions(chromium.driver())
        .moveToLocation(((Number) point.get(0)).intValue(), ((Number) point.get(1)).intValue())
        .perform();
    assertThat(texts(1, ".tooltip")).containsExactly("54% within 1 h 23 min");
  }

  @Test
  void barsAreNamedByWhatDiffers() {
    assertThat(texts(2, ".tornado .name"))
        .contains("time(\"Troponin\")40 min 30 s and 49 min 30 s");
    assertThat(texts(3, ".legend span")).containsExactly("today", "bedside test");
    assertThat(texts(3, ".bars .group")).contains("Troponin1 h 3 min20 min 50 s");
    assertThat(texts(4, ".bars .name")).contains("… Risk? → Discharge → ⊙", "… Risk? → Admit → ⊙");
  }

  @Test
  void aLogsMapStressesItsLongestWaitAndHidesNoLargeOne() {
    assertThat(texts(5, ".arrow.hot title"))
        .singleElement()
        .asString()
        .startsWith("Release A → Return");
    List<String> drawn =
        texts(5, ".window .arrow title").stream()
            .map(title -> title.lines().findFirst().orElseThrow())
            .toList();
    assertThat(drawn).hasSizeBetween(20, 60).containsAll(texts(5, ".ranking .name"));
    assertThat(texts(5, ".map > .note").get(0))
        .contains("per case")
        .containsPattern("Hidden at this detail: .*1\\d\\d rarer transitions");
  }

  @Test
  void aDiagramIsTheAuthorsAndItsNamelessElementsAreDescribed() {
    assertThat(texts(6, ".window .diagram tspan"))
        .contains("Walk-in clinic", "Nurses", "Triage", "low risk");
    assertThat(texts(6, ".window .badge")).contains("80%", "20%", "22 min 30 s");
    assertThat(texts(6, "td.text"))
        .contains(
            "parallel split after Triage", "parallel join before Review", "choice after Review")
        .doesNotContain("split", "join", "choice");
  }

  @Test
  void namesStayTextAndNothingIsLoaded() {
    assertThat(texts(8, "td")).contains(MARKUP);
    assertThat(texts(8, ".finding strong")).containsExactly(MARKUP);
    assertThat(chromium.texts("img, link, script[src]")).isEmpty();
    assertThat(chromium.driver().manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
  }

  @Test
  void itsTextNeedsNoScript() throws IOException {
    String text = Files.readString(page).replaceAll("(?s)<(script|style)\\b.*?</\\1>|<[^>]*>", " ");
    assertThat(text)
        .contains(
            "Report on chest pain, ward, walk-in-clinic, w",
            "from ward.csv",
            "Parameters: name = &lt;/script",
            "2 h 37 min",
            "The coverage is");
    assertThat(chromium.texts("header details:not([open]) pre")).hasSize(3);
  }

  @Test
  void itIsLegibleOnADeskOnAPhoneAndOnPaper() throws IOException {
    assertThat(chromium.illegibleOnPaper()).isEmpty();
    assertThat(texts(6, ".parts > div")).as("A wide diagram prints in parts").hasSizeGreaterThan(1);
    chromium.driver().executeScript("dispatchEvent(new Event('afterprint'))");
    assertThat(chromium.illegibleAt(390)).isEmpty();
    assertThat(chromium.illegibleAt(1200)).isEmpty();
    chromium.photograph("report", "section");
  }
}
