package org.wql.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The files of the workbench and the reports: our own, and those of libraries in WebJars. */
public final class WebFiles {
  private static final String OWN = "/org/wql/cli/web/";
  private static final String WEBJARS = "/META-INF/resources/webjars/";
  private static final Pattern NAME = Pattern.compile("(?:[\\w-]+/)*[\\w-]+(?:\\.\\w+)+");
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "lib/bpmn-viewer.js", "bpmn-js/8.0.0/dist/bpmn-viewer.production.min.js",
          "lib/codemirror.js", "codemirror/5.65.16/lib/codemirror.js",
          "lib/codemirror.css", "codemirror/5.65.16/lib/codemirror.css",
          "lib/show-hint.js", "codemirror/5.65.16/addon/hint/show-hint.js",
          "lib/show-hint.css", "codemirror/5.65.16/addon/hint/show-hint.css");

  private WebFiles() {}

  /** With plain line ends, since a browser hashes a script after it has made them so. */
  public static Optional<String> find(String name) {
    if (!NAME.matcher(name).matches()) {
      return Optional.empty();
    }
    String path = LIBRARIES.containsKey(name) ? WEBJARS + LIBRARIES.get(name) : OWN + name;
    try (InputStream content = WebFiles.class.getResourceAsStream(path)) {
      return content == null
          ? Optional.empty()
          : Optional.of(
              new String(content.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String read(String name) {
    return find(name).orElseThrow(() -> new IllegalStateException(name + " is not bundled"));
  }
}
