package org.wql.importer.rdf;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The triples that no workflow or record used: foreign ones to keep, and ours to report. */
final class Leftovers {
  private static final int EXAMPLES = 3;

  private final List<Triple> foreign = new ArrayList<>();
  private final List<Triple> stray = new ArrayList<>();

  Leftovers(List<Triple> unread) {
    unread.forEach(triple -> (isForeign(triple) ? foreign : stray).add(triple));
  }

  /** A name in a second language is ours, but can stand beside the one that we write. */
  private static boolean isForeign(Triple triple) {
    boolean translation =
        triple.predicate().matches(".*[Nn]ame")
            && triple.object() instanceof Term.Literal name
            && !name.language().isEmpty();
    return translation || !triple.isOurs();
  }

  List<Triple> foreign() {
    return foreign;
  }

  /** Says which triples in our vocabulary were of no use, if any. */
  Optional<String> strayWarning() {
    if (stray.isEmpty()) {
      return Optional.empty();
    }
    String examples =
        stray.stream()
            .limit(EXAMPLES)
            .map(
                triple ->
                    Vocabulary.shown(triple.subject())
                        + (triple.predicate().equals(Vocabulary.TYPE)
                            ? " a " + Vocabulary.shown(triple.object().text())
                            : " " + Vocabulary.shown(triple.predicate())))
            .collect(Collectors.joining("; ", "", stray.size() > EXAMPLES ? "; …" : "."));
    return Optional.of(
        "Left out %d %s with an unknown term, or about something that no workflow holds: %s"
            .formatted(stray.size(), stray.size() == 1 ? "triple" : "triples", examples));
  }
}
