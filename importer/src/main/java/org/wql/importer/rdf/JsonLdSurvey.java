package org.wql.importer.rdf;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;

/** Measures JSON-LD before it is parsed, and refuses any that refers to a remote context. */
final class JsonLdSurvey {
  /** JSON-LD is held as a tree, as its expansion and as a map of nodes before it is triples. */
  private static final int COPIES = 3;

  private JsonLdSurvey() {}

  static Extent of(String text) throws TripleParser.Malformed {
    long tokens = 0;
    long namespace = 0;
    try (JsonParser json = new JsonFactory().createParser(text)) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        tokens += token.isScalarValue() || token.isStructStart() ? COPIES : 0;
        if (token == JsonToken.VALUE_STRING && namesContext(json)) {
          throw new TripleParser.Malformed(
              "The remote context \"%s\" is never fetched. Paste it into the file [line %d]"
                  .formatted(json.getText(), json.currentLocation().getLineNr()));
        } else if (token == JsonToken.VALUE_STRING && isInContext(json)) {
          namespace = Math.max(namespace, json.getTextLength());
        }
      }
    } catch (JsonProcessingException e) {
      throw new TripleParser.Malformed(
          e.getOriginalMessage().replaceAll(" \\((start marker|for \\w+ starting) at .*", "")
              + (e.getLocation() == null ? "" : " [line " + e.getLocation().getLineNr() + "]"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Extent(text.length(), tokens, namespace);
  }

  /** A text outside every object is a URL to load, too. */
  private static boolean namesContext(JsonParser json) {
    JsonStreamContext holder = json.getParsingContext();
    while (holder.inArray()) {
      holder = holder.getParent();
    }
    return holder.inRoot() || Set.of("@context", "@import").contains(holder.getCurrentName());
  }

  private static boolean isInContext(JsonParser json) {
    for (JsonStreamContext at = json.getParsingContext(); at != null; at = at.getParent()) {
      if ("@context".equals(at.getCurrentName())) {
        return true;
      }
    }
    return false;
  }
}
