package org.wql.importer.bpmn;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decodes an XML file whose declaration may be wrong, as it is after a tool or editor saved it. */
final class XmlText {
  static final Charset WINDOWS = Charset.forName("windows-1252");

  private static final int DECLARATION_LENGTH = 200;
  private static final Pattern DECLARED =
      Pattern.compile("<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");

  private XmlText() {}

  /** The text from its first character that is neither white space nor a byte-order mark. */
  static String decode(byte[] bytes, BpmnDocument source) {
    String text = characters(bytes, source);
    return (text.startsWith("\uFEFF") ? text.substring(1) : text).stripLeading();
  }

  private static String characters(byte[] bytes, BpmnDocument source) {
    String head = new String(bytes, 0, Math.min(bytes.length, DECLARATION_LENGTH), ISO_8859_1);
    if (head.startsWith("\u00ff\u00fe") || head.startsWith("<\0")) {
      return new String(bytes, UTF_16LE);
    } else if (head.startsWith("\u00fe\u00ff") || head.startsWith("\0<")) {
      return new String(bytes, UTF_16BE);
    }
    // Text in another encoding is hardly ever valid UTF-8, and inline text always is.
    Optional<String> text = strictly(bytes, UTF_8);
    if (text.isEmpty()) {
      text = declared(head).flatMap(charset -> strictly(bytes, charset));
    }
    if (text.isEmpty()) {
      source.warn("The file is not valid in the encoding it declares. It was read as Latin-1.");
    }
    return text.orElseGet(() -> new String(bytes, WINDOWS));
  }

  private static Optional<Charset> declared(String head) {
    Matcher declaration = DECLARED.matcher(head);
    return Optional.ofNullable(declaration.find() ? declaration.group(1) : null)
        .filter(name -> Charset.isSupported(name) && !name.regionMatches(true, 0, "UTF", 0, 3))
        .map(Charset::forName);
  }

  static Optional<String> strictly(byte[] bytes, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }
}
