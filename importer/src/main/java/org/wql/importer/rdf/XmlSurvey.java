package org.wql.importer.rdf;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.exc.WstxLazyException;
import com.ctc.wstx.stax.WstxInputFactory;
import java.io.StringReader;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/**
 * Measures RDF/XML before it is parsed. Ontology editors write namespaces as internal entities, so
 * those are allowed, within the limit on size. External ones are refused.
 */
final class XmlSurvey {
  private static final Pattern EXTERNAL_ENTITY =
      Pattern.compile("<!(DOCTYPE|ENTITY)\\s++(%|[^\\s>\\[]++\\s++(SYSTEM|PUBLIC))");

  /** An ontology's entities refer to each other once or twice. A bomb needs more. */
  private static final int DEEPEST_ENTITY = 4;

  private XmlSurvey() {}

  static Extent of(String text, long limit) throws TripleParser.Malformed {
    if (EXTERNAL_ENTITY.matcher(text).find()) {
      throw new TripleParser.Malformed(
          "It refers to a DTD or an external entity, which an import never follows");
    }
    WstxInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_COALESCING, false);
    factory.setProperty(WstxInputProperties.P_MAX_ENTITY_DEPTH, DEEPEST_ENTITY);
    factory.setProperty(WstxInputProperties.P_MAX_ENTITY_COUNT, Math.max(text.length(), 1));
    factory.setProperty(WstxInputProperties.P_MAX_TEXT_LENGTH, (int) Math.min(limit, 1 << 30));
    try {
      return measure(factory.createXMLStreamReader(new StringReader(text)), text.length(), limit);
    } catch (XMLStreamException e) {
      throw malformed(e);
    } catch (WstxLazyException e) {
      throw malformed((XMLStreamException) Objects.requireNonNull(e.getCause()));
    }
  }

  private static Extent measure(XMLStreamReader xml, long written, long limit)
      throws XMLStreamException {
    long characters = 0;
    long terms = 0;
    long namespace = 0;
    while (xml.hasNext()) {
      xml.next();
      if (xml.isStartElement()) {
        terms += 2 + xml.getAttributeCount();
        for (int i = 0; i < xml.getNamespaceCount(); i++) {
          namespace = Math.max(namespace, String.valueOf(xml.getNamespaceURI(i)).length());
        }
        for (int i = 0; i < xml.getAttributeCount(); i++) {
          int length = xml.getAttributeValue(i).length();
          characters += length;
          namespace = Math.max(namespace, xml.getAttributeLocalName(i).equals("base") ? length : 0);
        }
      } else if (xml.isCharacters()) {
        characters += xml.getTextLength();
      }
      if (characters + terms > limit) {
        throw new WqlException(
            ErrorCode.LIMIT,
            "Its entities expand to more than %d bytes, which is the limit dbms.wql.limits.document_size."
                .formatted(limit));
      }
    }
    return new Extent(Math.max(written, characters), terms, namespace);
  }

  private static TripleParser.Malformed malformed(XMLStreamException e) {
    String message = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
    if (message.contains(") exceeded")) {
      throw new WqlException(
          ErrorCode.LIMIT, "It is past a limit of the XML parser: " + message + ".");
    }
    return new TripleParser.Malformed(
        message
            + (e.getLocation() == null ? "" : " [line " + e.getLocation().getLineNumber() + "]"));
  }
}
