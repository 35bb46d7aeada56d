package org.wql.importer.bpmn;

import com.ctc.wstx.stax.WstxInputFactory;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;

/** Reads a file's model, layout and parameters into tags. It follows no DTD and no entity. */
final class XmlReader {
  /** A short tag takes a hundred times its length, so the size of the file does not tell. */
  private static final long BYTES_PER_TAG = 500;

  private static final long BYTES_PER_ATTRIBUTE = 100;

  private final XMLStreamReader xml;
  private final BpmnDocument source;
  private final Watchdog watchdog;
  private boolean hasSkipped;

  private final List<Tag> extensions = new ArrayList<>();

  /**
   * A file's tags.
   *
   * @param extensions its layouts, and BIMP's and BPSim's parameters. They stand apart from the
   *     model, since they use its names for other things
   */
  record Content(Tag model, List<Tag> extensions) {}

  private record Open(
      boolean isExtension,
      String name,
      int line,
      Map<String, String> attributes,
      List<Tag> children,
      StringBuilder text) {}

  private XmlReader(XMLStreamReader xml, BpmnDocument source, Watchdog watchdog) {
    this.xml = xml;
    this.source = source;
    this.watchdog = watchdog;
  }

  /** Whether the text, which may be cut short, starts with BPMN's root element. */
  static boolean startsAsBpmn(String text) {
    try {
      return toRoot(open(text));
    } catch (XMLStreamException e) {
      return false;
    }
  }

  static Content read(String text, BpmnDocument source, Watchdog watchdog) {
    try {
      XMLStreamReader xml = open(text);
      if (!toRoot(xml)) {
        throw source.error(
            "This is no BPMN 2.0 file: its root element is <%s>, not BPMN's <definitions>."
                .formatted(xml.getLocalName()));
      }
      return new XmlReader(xml, source, watchdog).tags();
    } catch (XMLStreamException e) {
      String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      Location at = e.getLocation();
      throw source.error(at == null ? 1 : at.getLineNumber(), "The XML is broken. " + cause);
    }
  }

  private static XMLStreamReader open(String text) throws XMLStreamException {
    WstxInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.getConfig().doParseLazily(false);
    // Some tools embed images in attributes; the size of the whole file is limited anyway.
    factory.getConfig().setMaxAttributeSize(Integer.MAX_VALUE);
    return factory.createXMLStreamReader(new StringReader(text));
  }

  private static boolean toRoot(XMLStreamReader xml) throws XMLStreamException {
    while (!xml.isStartElement()) {
      xml.next();
    }
    return xml.getLocalName().equals("definitions") && isModel(xml.getNamespaceURI());
  }

  private static boolean isModel(@Nullable String namespace) {
    String lower = Objects.toString(namespace, "").toLowerCase(Locale.ROOT);
    return lower.isEmpty() || (lower.contains("omg.org/spec/bpmn/") && !lower.endsWith("/di"));
  }

  private Content tags() throws XMLStreamException {
    Deque<Open> open = new ArrayDeque<>(List.of(opened(false)));
    while (true) {
      watchdog.check();
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        boolean isExtension = isExtension();
        if (isExtension || isWanted(open.element())) {
          watchdog.charge(BYTES_PER_TAG + BYTES_PER_ATTRIBUTE * xml.getAttributeCount());
          open.push(opened(isExtension || open.element().isExtension()));
        } else {
          skip();
        }
      } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        open.element().text().append(xml.getText());
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        Open done = open.pop();
        String text = done.text().toString().strip();
        Tag tag = new Tag(done.name(), done.line(), done.attributes(), done.children(), text);
        if (open.isEmpty()) {
          if (hasSkipped) {
            source.warn("Left out, since no query uses it: the drawing tool's own data.");
          }
          return new Content(tag, extensions);
        }
        boolean standsApart = done.isExtension() && !open.element().isExtension();
        (standsApart ? extensions : open.element().children()).add(tag);
      }
    }
  }

  private boolean isExtension() {
    String namespace = Objects.toString(xml.getNamespaceURI(), "").toLowerCase(Locale.ROOT);
    return namespace.contains("qbp-simulator.com")
        || namespace.contains("bpsim.org")
        || namespace.contains("omg.org/spec/dd/")
        || (namespace.contains("omg.org/spec/bpmn/") && namespace.endsWith("/di"));
  }

  private boolean isWanted(Open parent) {
    return xml.getLocalName().equals("calledElement")
        || (isModel(xml.getNamespaceURI()) && !parent.name().equals("extensionElements"));
  }

  private Open opened(boolean isExtension) {
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (Objects.toString(xml.getAttributeNamespace(i), "").isEmpty()) {
        attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
      }
    }
    int line = xml.getLocation().getLineNumber();
    return new Open(
        isExtension, xml.getLocalName(), line, attributes, new ArrayList<>(), new StringBuilder());
  }

  private void skip() throws XMLStreamException {
    hasSkipped = true;
    for (int depth = 1; depth > 0; ) {
      xml.next();
      depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
    }
  }
}
