package org.wql.importer.log;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.exc.WstxLazyException;
import com.ctc.wstx.sr.StreamScanner;
import com.ctc.wstx.stax.WstxInputFactory;
import com.ctc.wstx.util.SymbolTable;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.stream.IntStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Walks the elements of an XML stream. It follows no DTD and no external entity. */
final class XmlCursor {
  private static final int LONGEST_TEXT = 1 << 20;

  private final XmlMemoryGuard guard;
  private final XMLStreamReader xml;
  private final SymbolTable names;

  /** Texts are only skipped. With no encoding given, it is the one that the document declares. */
  XmlCursor(InputStream in, @Nullable Charset encoding) throws XMLStreamException {
    this(in, encoding, Integer.MAX_VALUE);
  }

  private XmlCursor(InputStream in, @Nullable Charset encoding, int longestText)
      throws XMLStreamException {
    guard = new XmlMemoryGuard(in);
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    factory.setProperty(WstxInputProperties.P_MAX_TEXT_LENGTH, longestText);
    xml =
        encoding == null
            ? factory.createXMLStreamReader(guard)
            : factory.createXMLStreamReader(new InputStreamReader(guard, encoding));
    names = ((StreamScanner) xml).getConfig().getSymbols();
  }

  /** For a document whose texts are read, and so have to fit in memory. */
  static XmlCursor withTexts(InputStream in) throws XMLStreamException {
    return new XmlCursor(in, null, LONGEST_TEXT);
  }

  /** Moves to the next child of the current element; false at that element's end. */
  boolean nextChild() throws XMLStreamException {
    while (true) {
      int token = xml.next();
      guard.tokenEnded(names.size());
      if (token == XMLStreamConstants.START_ELEMENT) {
        return true;
      } else if (token == XMLStreamConstants.END_ELEMENT
          || token == XMLStreamConstants.END_DOCUMENT) {
        return false;
      }
    }
  }

  /** Moves to the next element at any depth; false at the end of the document. */
  boolean nextElement() throws XMLStreamException {
    while (xml.hasNext()) {
      if (nextChild()) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the end of the current element, and tells whether it had children. */
  boolean skip() throws XMLStreamException {
    boolean nested = false;
    for (int depth = 1; depth > 0; ) {
      boolean deeper = nextChild();
      depth += deeper ? 1 : -1;
      nested |= deeper;
    }
    return nested;
  }

  /** Without its prefix. Resolving namespaces would cost time and tell nothing. */
  String name() {
    return unprefixed(xml.getLocalName());
  }

  private static String unprefixed(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  @Nullable String attribute(String name) {
    return xml.getAttributeValue(null, name);
  }

  /** An attribute with any prefix. */
  @Nullable String prefixedAttribute(String name) {
    return IntStream.range(0, xml.getAttributeCount())
        .filter(i -> unprefixed(xml.getAttributeLocalName(i)).equals(name))
        .mapToObj(xml::getAttributeValue)
        .findFirst()
        .orElse(null);
  }

  /** The text of the current element, to whose end it moves. */
  String text() throws XMLStreamException {
    try {
      return xml.getElementText();
    } catch (WstxLazyException e) {
      throw new XMLStreamException(e.getMessage(), e);
    }
  }

  long line() {
    return xml.getLocation().getLineNumber();
  }
}
