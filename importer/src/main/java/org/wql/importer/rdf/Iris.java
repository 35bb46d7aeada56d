package org.wql.importer.rdf;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/**
 * WQL takes any text as a URI, and RDF does not. One that RDF would refuse is exported inside a URN
 * that the import unwraps again.
 */
final class Iris {
  private static final String WRAPPED = "urn:wql:escaped:";
  private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{Graph}&&[^\\[\\]]]+");

  private Iris() {}

  static String legal(String uri) {
    return isLegal(uri) && !uri.startsWith(WRAPPED) && !uri.startsWith(TripleParser.BASE)
        ? uri
        : WRAPPED + encoded(uri);
  }

  static String unwrapped(String iri) {
    try {
      return iri.startsWith(WRAPPED)
          ? URLDecoder.decode(iri.substring(WRAPPED.length()), StandardCharsets.UTF_8)
          : iri;
    } catch (IllegalArgumentException notOurs) {
      return iri;
    }
  }

  static String encoded(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
  }

  private static boolean isLegal(String uri) {
    try {
      return PLAIN.matcher(uri).matches() && new URI(uri).parseServerAuthority().isAbsolute();
    } catch (URISyntaxException e) {
      return false;
    }
  }
}
