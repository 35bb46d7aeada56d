package org.wql.importer.log;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.importer.Document;

/** Finds out how a text file is encoded. */
final class CsvEncodings {
  /** What an error offers for the option {@code encoding}. */
  static final List<String> USUAL =
      List.of("UTF-8", "windows-1252", "windows-1250", "windows-1251", "GBK", "Shift_JIS");

  private static final int CHUNK = 1 << 16;

  /** Western words rarely have this many accented letters in a row; other scripts always do. */
  private static final int FOREIGN_RUN = 4;

  private long line = 1;
  private long firstBadLine;
  private long badBytes;
  private long goodLetters;
  private int run;
  private boolean foreign;

  private CsvEncodings() {}

  /** UTF-16 or UTF-32, if a file's first bytes show that. */
  static @Nullable Charset wide(byte[] head) {
    if (head.length < 4) {
      return null;
    }
    int first = ByteBuffer.wrap(head).getInt();
    if (first == 0xFFFE0000 || first == 0x0000FEFF) {
      return Charset.forName(first < 0 ? "UTF-32LE" : "UTF-32BE");
    } else if (first >>> 16 == 0xFFFE || (head[0] != 0 && head[1] == 0 && head[3] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return first >>> 16 == 0xFEFF || (head[0] == 0 && head[1] != 0 && head[2] == 0)
        ? StandardCharsets.UTF_16BE
        : null;
  }

  /** Reads the whole file, since its first accent may be in its last line. */
  static Charset detect(Document document, Findings findings) throws IOException {
    try (InputStream in = document.open()) {
      Charset wide = wide(in.readNBytes(4));
      if (wide != null) {
        return wide;
      }
    }
    CsvEncodings scan = new CsvEncodings();
    try (InputStream in = document.open()) {
      scan.scan(in);
    }
    return scan.verdict(findings);
  }

  private void scan(InputStream in) throws IOException {
    CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(CHUNK);
    CharBuffer chars = CharBuffer.allocate(CHUNK);
    for (boolean last = false; !last; bytes.compact()) {
      int count = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
      last = count < bytes.remaining();
      bytes.position(bytes.position() + count).flip();
      CoderResult result;
      do {
        result = utf8.decode(bytes, chars.clear(), last);
        seeGood(chars.array(), chars.position());
        for (int i = 0; result.isError() && i < result.length(); i++) {
          seeBad(bytes.get() & 0xFF);
        }
      } while (result.isError());
    }
  }

  private void seeGood(char[] chars, int count) {
    for (int i = 0; i < count; i++) {
      if (chars[i] >= 0x80) {
        goodLetters++;
      } else {
        run = 0;
        line += chars[i] == '\n' ? 1 : 0;
      }
    }
  }

  private void seeBad(int code) {
    if (badBytes++ == 0) {
      firstBadLine = line;
    }
    boolean unassigned =
        code == 0x81 || code == 0x8D || code == 0x8F || code == 0x90 || code == 0x9D;
    foreign |= ++run >= FOREIGN_RUN || unassigned;
  }

  private Charset verdict(Findings findings) {
    if (badBytes == 0) {
      return StandardCharsets.UTF_8;
    } else if (foreign) {
      throw findings.question(
          firstBadLine,
          "The text is neither UTF-8 nor Western European. Set the option encoding, for example to"
              + " windows-1251, GBK or Shift_JIS.",
          "encoding",
          USUAL);
    } else if (goodLetters > 0 && goodLetters * 10 >= badBytes) {
      throw findings.question(
          firstBadLine,
          "This line is not UTF-8, as other parts of the file are. Save the file in one encoding, or"
              + " set the option encoding.",
          "encoding",
          USUAL);
    }
    findings.warn("The file is not UTF-8, so it is read as windows-1252 (option encoding).");
    return Charset.forName("windows-1252");
  }
}
