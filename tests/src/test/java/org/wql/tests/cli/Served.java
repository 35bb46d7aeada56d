package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A running {@code wql serve} on free ports of this machine, and what it printed. */
record Served(Process process, String welcome) {

  private static final String LAST_LINE = "CALL wql.show";

  static Served start(Map<String, String> variables, String... arguments) {
    ProcessBuilder builder = Launch.wql("serve", "--http-port", "0", "--bolt-port", "0");
    builder.command().addAll(List.of(arguments));
    builder.environment().putAll(variables);
    try {
      Process process = builder.redirectErrorStream(true).start();
      String welcome =
          CompletableFuture.supplyAsync(() -> readWelcome(process))
              .completeOnTimeout("(no answer)", Launch.PATIENCE.toSeconds(), TimeUnit.SECONDS)
              .join();
      if (!welcome.contains(LAST_LINE)) {
        process.destroyForcibly();
        throw new AssertionError("The server did not start:\n" + welcome);
      }
      return new Served(process, welcome);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String readWelcome(Process process) {
    StringJoiner welcome = new StringJoiner("\n");
    Iterator<String> lines = process.inputReader(StandardCharsets.UTF_8).lines().iterator();
    while (!welcome.toString().contains(LAST_LINE) && lines.hasNext()) {
      welcome.add(lines.next());
    }
    return welcome.toString();
  }

  /** What the server printed from these words to the end of their line. */
  String printed(String start) {
    Matcher line = Pattern.compile("(?m) (" + Pattern.quote(start) + ".*)").matcher(welcome);
    assertThat(line.find()).as("%s in %s", start, welcome).isTrue();
    return line.group(1);
  }

  String workbenchUrl() {
    return printed("http://");
  }

  String browserUrl() {
    return welcome.replaceFirst("(?s).*(http://\\S+/browser/).*", "$1");
  }

  Path importFolder() {
    return Path.of(printed("files from ").substring("files from ".length()));
  }

  void stop() throws InterruptedException {
    process.destroy();
    boolean stopped = process.waitFor(Launch.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    process.destroyForcibly();
    assertThat(stopped).as("The server stops when it is asked to").isTrue();
  }
}
