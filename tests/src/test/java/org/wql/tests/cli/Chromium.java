package org.wql.tests.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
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
