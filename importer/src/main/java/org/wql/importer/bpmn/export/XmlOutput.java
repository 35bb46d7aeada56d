package org.wql.importer.bpmn.export;

import com.ctc.wstx.stax.WstxOutputFactory;
import java.io.StringWriter;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.wql.engine.base.Watchdog;

/** Writes indented XML, in which users' text stays text. */
final class XmlOutput {
  private static final long BYTES_PER_ELEMENT = 1000;

  private final StringWriter text = new StringWriter();
  private final XMLStreamWriter xml;
  private final Watchdog watchdog;
  private int depth;
  private boolean isEmpty;

  @FunctionalInterface
  private interface Step {
    void run() throws XMLStreamException;
  }

  XmlOutput(Watchdog watchdog) {
    this.watchdog = watchdog;
    try {
      xml = new WstxOutputFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Starts an element. The attributes are names and values in turn; empty ones are left out. */
  XmlOutput open(String name, String... attributes) {
    watchdog.check();
    watchdog.charge(BYTES_PER_ELEMENT);
    return write(
        () -> {
          xml.writeCharacters("\n" + "  ".repeat(depth++));
          xml.writeStartElement(name);
          for (int i = 0; i < attributes.length; i += 2) {
            if (!attributes[i + 1].isEmpty()) {
              xml.writeAttribute(attributes[i], legal(attributes[i + 1]));
            }
          }
          isEmpty = true;
        });
  }

  XmlOutput close() {
    return write(
        () -> {
          depth--;
          if (!isEmpty) {
            xml.writeCharacters("\n" + "  ".repeat(depth));
          }
          xml.writeEndElement();
          isEmpty = false;
        });
  }

  void empty(String name, String... attributes) {
    open(name, attributes).close();
  }

  /** An element that holds only text; nothing if that is empty. */
  void text(String name, String content, String... attributes) {
    if (!content.isEmpty()) {
      open(name, attributes).write(() -> xml.writeCharacters(legal(content))).close();
    }
  }

  void expression(String name, String content) {
    text(name, content, "xsi:type", "tFormalExpression");
  }

  String finish() {
    write(xml::close);
    return text + "\n";
  }

  private XmlOutput write(Step step) {
    try {
      step.run();
      return this;
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
  }

  /** XML has no way to write most control characters. */
  private String legal(String content) {
    watchdog.charge(8L * content.length());
    return content.replaceAll(
        "[^\\t\\n\\r\\x20-\\uD7FF\\uE000-\\uFFFD\\x{10000}-\\x{10FFFF}]", "\uFFFD");
  }
}
