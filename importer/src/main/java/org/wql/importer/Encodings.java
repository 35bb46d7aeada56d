package org.wql.importer;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** What the first bytes of a text say about its encoding. */
public final class Encodings {
  private Encodings() {}

  /** UTF-16, if the text starts with its byte-order mark or with a {@code <} in two bytes. */
  public static Optional<Charset> byMark(byte[] text) {
    int mark = text.length < 2 ? 0 : (text[0] & 0xFF) << 8 | (text[1] & 0xFF);
    return switch (mark) {
      case 0xFEFF, 0x003C -> Optional.of(StandardCharsets.UTF_16BE);
      case 0xFFFE, 0x3C00 -> Optional.of(StandardCharsets.UTF_16LE);
      default -> Optional.empty();
    };
  }
}
