package org.wql.importer.log;

import com.ctc.wstx.stax.WstxOutputFactory;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.wql.engine.model.CaseRecord;

/** Writes XES (IEEE 1849), with a start and a complete event for each step that lasts. */
final class LogXesWriter implements LogExport.CaseFormat {
  private static final String STANDARD = "http://www.xes-standard.org/";
  private static final Pattern NOT_XML =
      Pattern.compile("[^\\t\\n\\r\\x{20}-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");
  private static final Set<String> ROLE_KEYS =
      Arrays.stream(Role.values()).map(Role::xesKey).collect(Collectors.toUnmodifiableSet());

  private final XMLStreamWriter xml;

  LogXesWriter(String name, Writer out) throws XMLStreamException {
    xml = new WstxOutputFactory().createXMLStreamWriter(out);
    xml.writeStartDocument("UTF-8", "1.0");
    open("log", 0);
    xml.writeDefaultNamespace(STANDARD);
    xml.writeAttribute("xes.version", "1849-2016");
    xml.writeAttribute("xes.features", "");
    for (String extension : List.of("Concept", "Time", "Lifecycle", "Organizational", "Cost")) {
      String prefix = extension.startsWith("Org") ? "org" : extension.toLowerCase(Locale.ROOT);
      indent(1);
      xml.writeEmptyElement("extension");
      xml.writeAttribute("name", extension);
      xml.writeAttribute("prefix", prefix);
      xml.writeAttribute("uri", STANDARD + prefix + ".xesext");
    }
    attribute("string", Role.ACTIVITY.xesKey(), name, 1);
  }

  @Override
  public void write(CaseRecord record) throws XMLStreamException {
    open("trace", 1);
    attribute("string", Role.ACTIVITY.xesKey(), record.name(), 2);
    values(new TreeMap<>(record.variables()), 2);
    for (ExportedEvent event : ExportedEvent.of(record.trace(), false)) {
      open("event", 2);
      attribute("string", Role.ACTIVITY.xesKey(), event.activity(), 3);
      attribute("string", Role.LIFECYCLE.xesKey(), event.lifecycle(), 3);
      attribute("date", Role.END.xesKey(), ExportedEvent.timestamp(event.end(), record.trace()), 3);
      if (!event.instance().isEmpty()) {
        attribute("string", Role.INSTANCE.xesKey(), event.instance(), 3);
      }
      values(event.values(), 3);
      close(2);
    }
    close(1);
  }

  private void values(Map<String, Object> values, int depth) throws XMLStreamException {
    for (Map.Entry<String, Object> entry : values.entrySet()) {
      Object value = entry.getValue();
      String type =
          value instanceof Double ? "float" : value instanceof Boolean ? "boolean" : "string";
      // A log that was imported with other columns in their roles may have kept these keys.
      String key =
          ROLE_KEYS.contains(entry.getKey()) ? "original " + entry.getKey() : entry.getKey();
      attribute(type, key, value instanceof String text ? text : Cells.text(value), depth);
    }
  }

  private void attribute(String type, String key, String value, int depth)
      throws XMLStreamException {
    indent(depth);
    xml.writeEmptyElement(type);
    xml.writeAttribute("key", NOT_XML.matcher(key).replaceAll("\uFFFD"));
    xml.writeAttribute("value", NOT_XML.matcher(value).replaceAll("\uFFFD"));
  }

  private void open(String element, int depth) throws XMLStreamException {
    indent(depth);
    xml.writeStartElement(element);
  }

  private void close(int depth) throws XMLStreamException {
    indent(depth);
    xml.writeEndElement();
  }

  private void indent(int depth) throws XMLStreamException {
    xml.writeCharacters("\n" + "\t".repeat(depth));
  }

  @Override
  public void finish() throws XMLStreamException {
    close(0);
    indent(0);
    xml.writeEndDocument();
    xml.close();
  }
}
