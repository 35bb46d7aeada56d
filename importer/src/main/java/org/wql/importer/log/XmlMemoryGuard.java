package org.wql.importer.log;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Bounds what an XML parser holds of a stream. Woodstox reads a name of any length into memory, and
 * keeps every distinct name, with no limit of its own on either.
 */
final class XmlMemoryGuard extends FilterInputStream {
  private static final int MEGABYTES = 4;
  private static final long MOST_BYTES = (long) MEGABYTES << 20;
  private static final long BYTES_PER_NAME = 100;

  /** The parser would hold too much. */
  static final class Exceeded extends IOException {
    private static final long serialVersionUID = 1L;

    Exceeded() {
      super(
          "A tag or text, or the distinct names of all tags, pass the limit of "
              + MEGABYTES
              + " MB.");
    }
  }

  private long ofNames;
  private long ofToken;
  private int names;

  XmlMemoryGuard(InputStream in) {
    super(in);
  }

  /** A token has been read, and the parser now knows so many names. */
  void tokenEnded(int knownNames) {
    if (knownNames > names) {
      ofNames += ofToken + BYTES_PER_NAME * (knownNames - names);
      names = knownNames;
    }
    ofToken = 0;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = super.read(bytes, offset, length);
    if (ofNames + ofToken <= MOST_BYTES) {
      ofToken += count;
      return count;
    }
    // Spaces are part of no name, so they may pad a document up to the limit on its size.
    for (int i = offset; i < offset + count; i++) {
      if (bytes[i] != ' ') {
        throw new Exceeded();
      }
    }
    return count;
  }
}
