package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.logging.LogType;

class ReportTest {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)>";

  @Test
  void drawsTheChartThatSuitsEachStatement(@TempDir Path directory) throws IOException {
    Path page = directory.resolve("report.html");
    Launch.Outcome outcome =
        Launch.inThisJvm(
            Map.of(),
            "run",
            "--import",
            Launch.EXAMPLE,
            "--report",
            page.toString(),
            "--param",
            "name=" + MARKUP,
            """
            ESTIMATE time, cost OF "chest pain" WHERE { time(Troponin) = lognormal(45 min, 15 min) };
            SENSITIVITY time OF "chest pain";
            ESTIMATE scenario, time, cost OF "chest pain"
              COMPARE today { }, "bedside test" { time(Troponin) = 15 min, cost(Troponin) = 60 };
            CREATE WORKFLOW <urn:w> NAMED w;
            ADD Initial <urn:a>, Simple <urn:b>($name), Final <urn:c>, edge(<urn:a>, <urn:b>), edge(<urn:b>, <urn:c>) TO w;
            SET time(<urn:b>) = 1 min;
            ESTIMATE node, time OF w;
            ESTIMATE path, time OF w
            """);
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();

    try (Chromium chromium = Chromium.start(1100, 4600)) {
      chromium.driver().get(page.toUri().toString());
      chromium.photograph("report", "body");
      chromium.photograph("report-total", "section");

      assertThat(chromium.texts("[data-kind=distribution] svg text"))
          .anyMatch(text -> text.startsWith("90% within "));
      assertThat(chromium.texts("section:nth-of-type(1) .workflow .name"))
          .contains("Triage", "Lab", "Troponin");
      assertThat(chromium.texts("section:nth-of-type(1) .workflow .amount")).contains("45 min");
      assertThat(chromium.texts("[data-kind=tornado] svg text"))
          .anyMatch(text -> text.contains("Troponin"));
      assertThat(chromium.texts("section:nth-of-type(3) [data-kind=bars] svg text"))
          .contains("today", "bedside test");

      assertThat(chromium.texts("td")).contains(MARKUP);
      assertThat(chromium.texts("section:last-of-type svg text"))
          .anyMatch(text -> text.contains("<img src=x"));
      assertThat(chromium.texts("img, link, script[src]")).isEmpty();
      assertThat(chromium.driver().manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }
  }
}
