package org.wql.importer;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file to import. It can be read more than once, so that a reader may look before it parses. */
public interface Document {
  /** The file's name without its folder; null for inline content that was given none. */
  @Nullable String fileName();

  /** The content from its start, unpacked, and failing once it passes its size limit. */
  InputStream open() throws IOException;

  /** The content of a file beside this one, if there is one that may be read. */
  Optional<byte[]> sibling(String name) throws IOException;
}
