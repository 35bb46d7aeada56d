package org.wql.importer;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads what {@link Packer} wrote. Damaged bytes give an {@link IndexOutOfBoundsException}. */
public final class Unpacker {
  private final byte[] bytes;
  private int at;

  public Unpacker(byte[] bytes) {
    this.bytes = bytes;
  }

  public int length() {
    return bytes.length;
  }

  public boolean hasMore() {
    return at < bytes.length;
  }

  public long whole() {
    long zigzag = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[at++];
      zigzag |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
  }

  public double number() {
    return Double.longBitsToDouble(Long.reverseBytes(whole()));
  }

  public String text() {
    return text((int) whole());
  }

  public @Nullable String optionalText() {
    int length = (int) whole();
    return length == -1 ? null : text(length);
  }

  private String text(int length) {
    String text = new String(bytes, at, length, StandardCharsets.UTF_8);
    at += length;
    return text;
  }
}
