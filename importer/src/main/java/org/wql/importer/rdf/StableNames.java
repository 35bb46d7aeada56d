package org.wql.importer.rdf;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Renames what the parser made up, so that one file gives the same triples every time. */
final class StableNames {
  private StableNames() {}

  /**
   * Numbers the blank nodes under a fingerprint of the file, and resolves relative URIs against the
   * file's name, so that two files do not collide.
   */
  static List<Triple> of(List<Triple> triples, @Nullable String fileName) {
    Map<String, String> numbers = new HashMap<>();
    UnaryOperator<String> numbered =
        name ->
            Term.isBlank(name) ? numbers.computeIfAbsent(name, key -> "_:" + numbers.size()) : name;
    long fingerprint = 0;
    for (Triple triple : triples) {
      Term object = triple.object();
      fingerprint =
          mix(
              fingerprint,
              numbered.apply(triple.subject()),
              triple.predicate(),
              object instanceof Term.Resource ? numbered.apply(object.text()) : object.text());
    }
    String suffix = "x" + Long.toHexString(fingerprint);
    numbers.replaceAll((name, number) -> number + suffix);
    UnaryOperator<String> stable = name -> numbers.getOrDefault(name, absolute(name, fileName));
    return triples.stream().map(triple -> triple.renamed(stable)).toList();
  }

  private static long mix(long hash, String... texts) {
    long mixed = hash;
    for (String text : texts) {
      mixed = (Long.rotateLeft(mixed, 23) + text.hashCode()) * 0x9E3779B97F4A7C15L;
    }
    return mixed;
  }

  private static String absolute(String uri, @Nullable String fileName) {
    if (fileName != null && uri.startsWith(TripleParser.BASE)) {
      return "urn:wql:file:"
          + Iris.encoded(fileName)
          + "/"
          + uri.substring(TripleParser.BASE.length());
    }
    return Iris.unwrapped(uri);
  }
}
