package org.wql.importer;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file's bytes as they were given: perhaps packed, and of any size. */
public interface Source {
  /** The file's name without its folder; null for inline content that was given none. */
  @Nullable String fileName();

  InputStream open() throws IOException;

  /** A file beside this one, if there is one that may be read. */
  default Optional<Source> sibling(String name) throws IOException {
    return Optional.empty();
  }

  /** This file under another name. */
  default Source named(String fileName) {
    Source file = this;
    return new Source() {
      @Override
      public String fileName() {
        return fileName;
      }

      @Override
      public InputStream open() throws IOException {
        return file.open();
      }

      @Override
      public Optional<Source> sibling(String name) throws IOException {
        return file.sibling(name);
      }
    };
  }

  static Source of(@Nullable String fileName, byte[] content) {
    return new Source() {
      @Override
      public @Nullable String fileName() {
        return fileName;
      }

      @Override
      public InputStream open() {
        return new ByteArrayInputStream(content);
      }
    };
  }
}
