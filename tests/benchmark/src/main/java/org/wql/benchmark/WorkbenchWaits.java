package org.wql.benchmark;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** How long a user of the workbench waits, by the page's own clock, on a warm {@code wql serve}. */
final class WorkbenchWaits {
  private static final int WARM_UP_ROUNDS = Integer.getInteger("wql.warmUp", 8);
  private static final int ROUNDS = 5;

  /** Notes when the user acts, and when each part of the answer has been drawn. */
  private static final String STOPWATCH =
      """
      window.timed = new Promise(resolve => {
        const times = {};
        ['change', 'submit'].forEach(act => addEventListener(act, () => times.acted = performance.now(), true));
        new MutationObserver(() => {
          if (times.acted && document.querySelector(arguments[0])) times.first ??= performance.now();
          if (times.first && !document.querySelector('[aria-busy]')) {
            resolve([times.first, performance.now()].map(time => (time - times.acted) / 1000));
          }
        }).observe(document.body, {subtree: true, childList: true, attributes: true});
      });
      """;

  private final ChromeDriver browser;
  private final Driver database;
  private final String url;

  private WorkbenchWaits(ChromeDriver browser, Driver database, String url) {
    this.browser = browser;
    this.database = database;
    this.url = url;
  }

  static void compare(Path log, Consumer<Comparison> report) throws Exception {
    ProcessBuilder serve =
        new ProcessBuilder(
            Benchmark.project().resolve("wql").toString(),
            "serve",
            "--http-port=0",
            "--bolt-port=0",
            "--import=" + StartUp.example());
    serve.environment().put("WQL_BUILD", "off");
    serve.environment().remove("WQL_PASSWORD");
    Process server = serve.start();
    try {
      List<String> addresses =
          server
              .inputReader(StandardCharsets.UTF_8)
              .lines()
              .filter(line -> line.contains("://"))
              .limit(3)
              .map(line -> line.substring(line.lastIndexOf(' ') + 1))
              .toList();
      compare(addresses.get(0), addresses.get(2), log, report);
    } finally {
      server.destroy();
      server.waitFor();
    }
  }

  static void compare(String workbench, String bolt, Path log, Consumer<Comparison> report)
      throws IOException {
    ChromeDriver browser = chromium();
    try (Driver database =
        GraphDatabase.driver(
            bolt, AuthTokens.none(), Config.builder().withLogging(Logging.none()).build())) {
      WorkbenchWaits waits = new WorkbenchWaits(browser, database, workbench);
      waits.firstView(log, report);
      waits.change(report);
    } finally {
      browser.quit();
    }
  }

  private void firstView(Path log, Consumer<Comparison> report) throws IOException {
    Map<String, Object> file =
        Map.of("content", Files.readAllBytes(log), "name", String.valueOf(log.getFileName()));
    List<List<Double>> rounds = new ArrayList<>();
    long events = 0;
    for (int round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
      open("");
      List<Double> times =
          timed(
              ".graph",
              () ->
                  browser
                      .findElement(By.cssSelector("input[type=file]"))
                      .sendKeys(log.toAbsolutePath().toString()));
      double shown =
          Double.parseDouble(browser.findElement(By.cssSelector(".headlines dd")).getText());
      delete(browser.findElement(By.tagName("h1")).getText());
      long start = System.nanoTime();
      org.neo4j.driver.Record imported =
          database
              .executableQuery("CALL wql.import.inline($content, {fileName: $name})")
              .withParameters(file)
              .execute()
              .records()
              .get(0);
      rounds.add(List.of(times.get(0), times.get(1), Timing.since(start)));
      Comparison.requireSame("Cases", shown, imported.get("counts").get("records").asDouble(), 0);
      events = imported.get("counts").get("events").asLong();
      delete(imported.get("workflow").asString());
    }
    String work =
        String.format(Locale.ROOT, "Workbench: drop a log of %,d events, and see ", events);
    report.accept(
        new Comparison(
            work + "its map",
            timing(rounds, 0),
            "its import alone",
            timing(rounds, 2),
            1 / 3.0,
            ""));
    report.accept(
        new Comparison(
            work + "the whole first view",
            timing(rounds, 1),
            "its import alone",
            timing(rounds, 2),
            1 / 3.0,
            ""));
  }

  private void change(Consumer<Comparison> report) {
    List<List<Double>> rounds = new ArrayList<>();
    for (int round = 1; round <= WARM_UP_ROUNDS + ROUNDS; round++) {
      open("what-if?workflow=chest+pain");
      String percentage = String.valueOf(round);
      rounds.add(
          timed(
              "[aria-busy]",
              () -> browser.findElement(By.name("amount")).sendKeys(percentage, Keys.ENTER)));
      if (browser.findElements(By.cssSelector(".chosen .better")).isEmpty()) {
        throw new IllegalStateException("The page shows no gain from a faster step");
      }
    }
    report.accept(
        new Comparison(
            "Workbench: change a step of the example, and see all figures",
            timing(rounds, 1),
            "one second",
            new Timing<>("", 1, 1, 0),
            1,
            ""));
  }

  private void open(String screen) {
    browser.get("about:blank");
    browser.get(url + "#/" + screen);
    browser.executeAsyncScript(
        "const poll = () => document.querySelector('[aria-busy]') ? setTimeout(poll, 20) : arguments[0](); poll()");
  }

  /** Seconds until the selector first finds something, and until the page is at rest. */
  private List<Double> timed(String selector, Runnable act) {
    browser.executeScript(STOPWATCH, selector);
    act.run();
    List<?> times =
        (List<?>) Objects.requireNonNull(browser.executeAsyncScript("timed.then(arguments[0])"));
    if (!browser.findElements(By.className("error")).isEmpty()) {
      throw new IllegalStateException(browser.findElement(By.className("error")).getText());
    }
    return times.stream().map(time -> ((Number) time).doubleValue()).toList();
  }

  private void delete(String workflow) {
    database
        .executableQuery("CALL wql.run('DELETE WORKFLOW $name', {name: $name})")
        .withParameters(Map.of("name", workflow))
        .execute();
  }

  /** The work is spread over three processes, so no memory is measured. */
  private static Timing<String> timing(List<List<Double>> rounds, int position) {
    List<Double> times = rounds.stream().map(round -> round.get(position)).toList();
    return new Timing<>(
        "", times.get(0), Timing.median(times.subList(WARM_UP_ROUNDS, times.size())), 0);
  }

  private static ChromeDriver chromium() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-proxy-server",
                "--window-size=1400,1000");
    options.setScriptTimeout(Duration.ofMinutes(3));
    if ("root".equals(System.getProperty("user.name"))) {
      options.addArguments("--no-sandbox");
    }
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
        options);
  }

  private static File onPath(String name) {
    return Arrays.stream(Objects.toString(System.getenv("PATH"), "").split(File.pathSeparator))
        .map(folder -> new File(folder, name))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("This row needs " + name + " on the PATH"));
  }
}
