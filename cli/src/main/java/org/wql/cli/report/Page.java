package org.wql.cli.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/** The page around the sections. Its policy lets it load nothing, and run only its own scripts. */
final class Page {
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.common.min.js";

  private Page() {}

  static String around(Markup sections) {
    String library = resource(ECHARTS);
    String charts = resource("charts.js");
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; script-src '%s' '%s'">
        <title>WQL report</title>
        <style>%s</style>
        </head>
        <body>
        <h1>WQL report</h1>
        %s
        <script>%s</script>
        <script>%s</script>
        </body>
        </html>
        """
        .formatted(hash(library), hash(charts), resource("report.css"), sections, library, charts);
  }

  /** With plain line ends, since a browser hashes a script after it has made them so. */
  private static String resource(String name) {
    try (InputStream content = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(content.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String script) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
      return "sha256-" + Base64.getEncoder().encodeToString(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}
