package org.wql.cli.report;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The page around a report's text. Its policy lets it load nothing, and run only its own scripts.
 */
final class Page {
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^import \\{[^}]*} from '\\./([\\w-]+\\.js)';\n");

  private Page() {}

  /** The library that draws BPMN is large, so it goes only into a page that has a diagram. */
  static String around(String title, Markup body, boolean hasDiagram) {
    String library = hasDiagram ? WebFiles.read("lib/bpmn-viewer.js") : "";
    String drawing = joined("report.js", new HashSet<>());
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; script-src '%s' '%s'">
        %s
        <style>%s</style>
        </head>
        <body class="report">
        %s
        <script>%s</script>
        <script type="module">%s</script>
        </body>
        </html>
        """
        .formatted(
            hash(library),
            hash(drawing),
            Markup.element("title", title),
            WebFiles.read("draw/base.css")
                + WebFiles.read("draw/figures.css")
                + WebFiles.read("draw/report.css"),
            body,
            library,
            drawing);
  }

  /** A module after those that it imports, as one module. So their top-level names must differ. */
  private static String joined(String module, Set<String> seen) {
    if (!seen.add(module)) {
      return "";
    }
    Matcher imports = IMPORT.matcher(WebFiles.read("draw/" + module));
    StringBuilder text = new StringBuilder();
    while (imports.find()) {
      text.append(joined(imports.group(1), seen));
    }
    return text.append(imports.replaceAll("")).toString();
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
