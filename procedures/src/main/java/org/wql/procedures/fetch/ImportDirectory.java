package org.wql.procedures.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.importer.Source;

/** The one folder whose files may be imported. As in LOAD CSV, a path starts at that folder. */
final class ImportDirectory {
  private final Path root;
  private final UrlRules rules;

  ImportDirectory(Config config, UrlRules rules) throws IOException {
    if (!config.get(GraphDatabaseSettings.allow_file_urls)) {
      throw refused(
          "Files are turned off by " + GraphDatabaseSettings.allow_file_urls.name() + ".");
    } else if (!config.isExplicitlySet(GraphDatabaseSettings.load_csv_file_url_root)) {
      throw refused(
          "This server has no import directory, so no file may be read. Set %s, or use wql.import.inline."
              .formatted(GraphDatabaseSettings.load_csv_file_url_root.name()));
    }
    this.root = config.get(GraphDatabaseSettings.load_csv_file_url_root).toRealPath();
    this.rules = rules;
  }

  Source file(URI url) throws IOException {
    if (url.getRawAuthority() != null || url.getPath() == null) {
      throw refused("A file's URL starts with file:/// and its path in the import directory.");
    }
    String path = url.getPath().replaceFirst("^/+", "");
    return find(root, path)
        .orElseThrow(
            () ->
                new WqlException(
                    ErrorCode.IMPORT,
                    "The import directory has no file \"%s\". Put it into %s on the server, and fetch it as file:///NAME."
                        .formatted(path, root)));
  }

  /** Checked as it is written, and again with its symbolic links followed. */
  private Optional<Source> find(Path folder, String name) throws IOException {
    Path file;
    try {
      file = inside(folder.resolve(name).normalize(), name);
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    Path real = inside(file.toRealPath(), name);
    rules.check(real.toUri());
    return Optional.of(new File(file, real));
  }

  private Path inside(Path file, String name) {
    if (!file.startsWith(root)) {
      throw refused("\"" + name + "\" lies outside the import directory, " + root + ".");
    }
    return file;
  }

  private static WqlException refused(String reason) {
    return new WqlException(ErrorCode.ACCESS, reason);
  }

  private final class File implements Source {
    private final Path named;
    private final Path real;

    File(Path named, Path real) {
      this.named = named;
      this.real = real;
    }

    @Override
    public String fileName() {
      return String.valueOf(named.getFileName());
    }

    @Override
    public InputStream open() throws IOException {
      return Files.newInputStream(real);
    }

    @Override
    public Optional<Source> sibling(String name) throws IOException {
      return find(Objects.requireNonNull(named.getParent()), name);
    }
  }
}
