package org.wql.tests.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;

/**
 * The workbench, used as a person uses it. Each step returns when the page has finished its work.
 */
record WorkbenchPage(Chromium chromium, String url) {
  /** Opens a screen, such as {@code process?workflow=w}, by loading the page anew. */
  void open(String address) {
    chromium.driver().get("about:blank");
    chromium.driver().get(url + "#/" + address);
    awaitRest();
  }

  void awaitRest() {
    chromium.await(
        "the page to rest",
        () -> chromium.texts("[aria-busy]").isEmpty() && !chromium.texts("main > div").isEmpty());
  }

  void await(String selector) {
    chromium.await(selector, () -> !chromium.texts(selector).isEmpty());
    awaitRest();
  }

  void drop(Path file) {
    open("");
    find("input[type=file]").sendKeys(file.toString());
    await(".headlines, .failure");
  }

  WebElement find(String selector) {
    WebElement element = chromium.driver().findElement(By.cssSelector(selector));
    chromium.driver().executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
    return element;
  }

  /** Clicks the first control with this text or label, and does not wait. */
  void press(String label) {
    WebElement control =
        chromium
            .driver()
            .findElement(
                By.xpath(
                    "(//button|//a|//summary)[starts-with(normalize-space(), '%s') or @aria-label='%s']"
                        .formatted(label, label)));
    chromium.driver().executeScript("arguments[0].scrollIntoView({block: 'center'})", control);
    control.click();
  }

  void click(String label) {
    press(label);
    awaitRest();
  }

  /** Replaces what the editor holds. */
  void write(String script) {
    chromium
        .driver()
        .executeScript(
            "document.querySelector('.CodeMirror').CodeMirror.setValue(arguments[0])", script);
  }

  /** The text of the file that a control downloads. */
  String download(String label, Path file) throws IOException {
    chromium
        .driver()
        .executeCdpCommand(
            "Browser.setDownloadBehavior",
            Map.of("behavior", "allow", "downloadPath", file.getParent().toString()));
    click(label);
    chromium.await(file.toString(), () -> file.toFile().length() > 0);
    return Files.readString(file);
  }
}
