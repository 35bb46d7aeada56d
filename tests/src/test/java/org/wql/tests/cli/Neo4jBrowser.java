package org.wql.tests.cli;

import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** The Neo4j Browser, as a person uses it. */
record Neo4jBrowser(Chromium chromium) {
  private static final String NODES = "g.node";

  static Neo4jBrowser logIn(Chromium chromium, String url, String password) {
    Neo4jBrowser browser = new Neo4jBrowser(chromium);
    chromium.driver().get(url);
    chromium.await("The login form", () -> !chromium.texts("[data-testid=password]").isEmpty());
    chromium
        .driver()
        .findElement(By.cssSelector("[data-testid=username]"))
        .sendKeys(Keys.chord(Keys.CONTROL, "a"), "neo4j");
    chromium
        .driver()
        .findElement(By.cssSelector("[data-testid=password]"))
        .sendKeys(password, Keys.ENTER);
    chromium.await("The connection", () -> browser.text().contains("You are connected"));
    return browser;
  }

  void awaitGuide() {
    chromium.await("The guide", () -> text().contains("How long, how much, which way?"));
  }

  /** Runs a query, and waits for a table whose text has these words. */
  String table(String query, String words) {
    run(query);
    chromium.await(
        words, () -> chromium.texts("td").stream().anyMatch(cell -> cell.contains(words)));
    return chromium.driver().findElements(By.tagName("td")).stream()
        .map(WebElement::getText)
        .filter(cell -> cell.contains(words))
        .findFirst()
        .orElseThrow();
  }

  /**
   * The lowest contrast, as WCAG defines it, between these shapes' fill and what lies behind them.
   */
  double lowestContrast(String selector) {
    return ((Number)
            chromium
                .driver()
                .executeScript(
                    """
        const light = colour => colour.match(/[\\d.]+/g).slice(0, 3).map(v => ((v / 255 + 0.055) / 1.055) ** 2.4)
            .reduce((sum, v, i) => sum + v * [0.2126, 0.7152, 0.0722][i], 0.05);
        const behind = e => getComputedStyle(e).backgroundColor.startsWith('rgba')
            ? behind(e.parentElement) : getComputedStyle(e).backgroundColor;
        const ratios = [...document.querySelectorAll(arguments[0])]
            .map(e => light(getComputedStyle(e).fill) / light(behind(e))).map(r => Math.max(r, 1 / r));
        return ratios.length ? Math.min(...ratios) : 0;
        """,
                    selector))
        .doubleValue();
  }

  String text() {
    return chromium.texts("body").get(0);
  }

  /** Pastes the command, since the editor would close each typed quote and bracket by itself. */
  void run(String command) {
    chromium.driver().findElement(By.cssSelector("#monaco-main-editor")).click();
    chromium.driver().executeCdpCommand("Input.insertText", Map.of("text", command));
    new Actions(chromium.driver())
        .keyDown(Keys.CONTROL)
        .sendKeys(Keys.ENTER)
        .keyUp(Keys.CONTROL)
        .perform();
  }

  /** By node id, without the white space at which the Browser breaks them. */
  Map<String, String> drawnCaptions() {
    chromium.await("A drawn graph", () -> !chromium.texts(NODES).isEmpty());
    Map<String, String> captions = new HashMap<>();
    pairs(NODES, "[e.__data__.id, e.textContent]")
        .forEach(node -> captions.put(node.get(0), node.get(1).replaceAll("\\s", "")));
    return captions;
  }

  /** The drawn nodes that the drawn arrows connect with this one. */
  Set<String> reachedFrom(String node) {
    List<List<String>> arrows =
        pairs("g.relationship", "[e.__data__.source.id, e.__data__.target.id]");
    Set<String> reached = new HashSet<>(Set.of(node));
    for (int round = 0; round < arrows.size(); round++) {
      arrows.stream().filter(ends -> !Collections.disjoint(ends, reached)).forEach(reached::addAll);
    }
    return reached;
  }

  private List<List<String>> pairs(String selector, String pair) {
    List<?> found =
        (List<?>)
            chromium
                .driver()
                .executeScript(
                    "return [...document.querySelectorAll(arguments[0])].map(e => " + pair + ")",
                    selector);
    return found.stream()
        .map(item -> ((List<?>) item).stream().map(String::valueOf).toList())
        .toList();
  }

  /** The newest frame, filling the window. */
  void photograph(String name) throws IOException {
    chromium.driver().findElement(By.cssSelector("[data-testid=frame] [title=Fullscreen]")).click();
    chromium.driver().findElement(By.cssSelector("[title^=Collapse][title*=properties i]")).click();
    chromium.await("The layout at rest", this::isAtRest);
    chromium.driver().findElement(By.cssSelector("[aria-label=zoom-to-fit]")).click();
    chromium.await("The zoom at rest", this::isAtRest);
    chromium.photograph(name, "[data-testid=frame]");
  }

  private boolean isAtRest() {
    return Boolean.TRUE.equals(
        chromium
            .driver()
            .executeAsyncScript(
                """
            const drawing = () => document.querySelector('g.node').closest('svg').outerHTML;
            const before = drawing();
            setTimeout(() => arguments[0](before === drawing()), 400);
            """));
  }
}
