package org.wql.tests.cli;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.support.ui.WebDriverWait;

/** Headless Chromium from the PATH, which can reach nothing but localhost. */
record Chromium(ChromeDriver driver) implements AutoCloseable {

  static Chromium start(int width, int height) {
    ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium", "chromium-browser"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-dev-shm-usage",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
        "--window-size=" + width + "," + height);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    ChromeDriverService service =
        new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build();
    return new Chromium(new ChromeDriver(service, options));
  }

  private static File onPath(String... names) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH"))
        .flatMap(folder -> Arrays.stream(names).map(name -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(
            () ->
                new AssertionError(
                    "No " + names[0] + " on the PATH. Install chromium and chromium-driver."));
  }

  void await(String what, BooleanSupplier condition) {
    new WebDriverWait(driver, Duration.ofSeconds(90), Duration.ofMillis(200))
        .withMessage(
            () -> what + ". The page says: " + driver.findElement(By.tagName("body")).getText())
        .until(unused -> condition.getAsBoolean());
  }

  /** The text of each element that the CSS selector finds. */
  List<String> texts(String selector) {
    Object texts =
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)",
            selector);
    return ((List<?>) texts).stream().map(String::valueOf).toList();
  }

  /** Text below 10 px, labels that overlap, and columns that are cut off, at this width. */
  List<String> illegibleAt(int width) {
    return illegible(width, "screen", 10);
  }

  /** The same for 7 pt on A4, whose text is 182 mm wide. */
  List<String> illegibleOnPaper() {
    driver.executeScript("dispatchEvent(new Event('beforeprint'))");
    return illegible(688, "print", 7 * 96 / 72.0);
  }

  private List<String> illegible(int width, String medium, double pixels) {
    driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", medium));
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    driver.executeAsyncScript(
        "requestAnimationFrame(() => requestAnimationFrame(() => requestAnimationFrame(arguments[0])))");
    try (InputStream script = Chromium.class.getResourceAsStream("legibility.js")) {
      Object faults =
          driver.executeScript(new String(script.readAllBytes(), StandardCharsets.UTF_8), pixels);
      return ((List<?>) faults).stream().map(String::valueOf).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Leaves a picture in {@code target/screenshots}, for people to look at. */
  void photograph(String name, String selector) throws IOException {
    Path folder = Files.createDirectories(Path.of("target", "screenshots"));
    Files.write(
        folder.resolve(name + ".png"),
        driver.findElement(By.cssSelector(selector)).getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
