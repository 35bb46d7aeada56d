package org.wql.procedures.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neo4j.configuration.Config;
import org.neo4j.graphdb.security.URLAccessChecker;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.importer.Source;

/** Opens a URL for an import. Closing it deletes what it downloaded. */
public final class Fetch implements AutoCloseable {
  private final Config config;
  private final UrlRules rules;
  private final Download download;
  private @Nullable Path downloaded;

  public Fetch(Config config, URLAccessChecker checker, Limits limits, Watchdog watchdog) {
    this.config = config;
    rules = new UrlRules(checker);
    download = new Download(rules, limits.logSize(), watchdog);
  }

  public Source open(String text) {
    URI url = parse(text);
    try {
      if (url.getScheme() == null || url.getScheme().equalsIgnoreCase("file")) {
        return new ImportDirectory(config, rules).file(url);
      } else if (!Download.isWeb(url)) {
        throw new WqlException(ErrorCode.ACCESS, "Only file, http and https URLs can be fetched.");
      }
      return download(url);
    } catch (IOException e) {
      throw new WqlException(
          ErrorCode.IMPORT,
          "%s cannot be read: %s.".formatted(text.replaceFirst("//[^/]*@", "//"), e.getMessage()));
    }
  }

  private static URI parse(String text) {
    try {
      return new URI(text.replace(" ", "%20"));
    } catch (URISyntaxException e) {
      throw new WqlException(ErrorCode.IMPORT, "This is no URL: " + e.getMessage());
    }
  }

  /** An import reads its source more than once, and must get the same content each time. */
  private Source download(URI url) throws IOException {
    Path file = Files.createTempFile("wql-download", null);
    downloaded = file;
    download.copy(url, file);
    String name = url.getPath().substring(url.getPath().lastIndexOf('/') + 1);
    return new Source() {
      @Override
      public @Nullable String fileName() {
        return name.isEmpty() ? null : name;
      }

      @Override
      public InputStream open() throws IOException {
        return Files.newInputStream(file);
      }
    };
  }

  @Override
  public void close() {
    if (downloaded != null && !downloaded.toFile().delete()) {
      downloaded.toFile().deleteOnExit();
    }
  }
}
