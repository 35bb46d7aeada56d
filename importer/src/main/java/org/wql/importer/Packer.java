package org.wql.importer;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes the bytes that {@link Unpacker} reads. */
public final class Packer {
  private static final int LONGEST_NUMBER = 10;

  private byte[] bytes = new byte[64];
  private int size;

  /** In zigzag form, seven bits a byte, lowest first. */
  public Packer whole(long number) {
    reserve(LONGEST_NUMBER);
    long rest = (number << 1) ^ (number >> 63);
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  /** With its bytes reversed, which makes round numbers short. */
  public Packer number(double number) {
    return whole(Long.reverseBytes(Double.doubleToLongBits(number)));
  }

  public Packer text(@Nullable String text) {
    if (text == null) {
      return whole(-1);
    }
    byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
    whole(encoded.length);
    reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, size, encoded.length);
    size += encoded.length;
    return this;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }
}
