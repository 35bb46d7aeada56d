package org.wql.procedures.graph;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Writes the bytes that {@link Unpacker} reads. */
final class Packer {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  /** In zigzag form, seven bits a byte, lowest first. */
  Packer whole(long number) {
    long rest = (number << 1) ^ (number >> 63);
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes.write((int) rest | 0x80);
    }
    bytes.write((int) rest);
    return this;
  }

  /** With its bytes reversed, which makes round numbers short. */
  Packer number(double number) {
    return whole(Long.reverseBytes(Double.doubleToLongBits(number)));
  }

  Packer text(@Nullable String text) {
    if (text == null) {
      return whole(-1);
    }
    byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
    whole(encoded.length);
    bytes.writeBytes(encoded);
    return this;
  }

  byte[] toBytes() {
    return bytes.toByteArray();
  }
}
