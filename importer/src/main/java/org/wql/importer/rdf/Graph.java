package org.wql.importer.rdf;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/**
 * The triples of one import, by subject. It remembers which ones were read, so that the rest can be
 * kept or reported.
 */
final class Graph {
  private static final class Entry {
    final Triple triple;
    boolean taken;

    Entry(Triple triple) {
      this.triple = triple;
    }
  }

  private final Map<String, List<Entry>> bySubject = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  Graph(Collection<Triple> triples) {
    for (Triple triple : triples) {
      bySubject
          .computeIfAbsent(triple.subject(), subject -> new ArrayList<>(4))
          .add(new Entry(triple));
    }
  }

  Set<String> subjects() {
    return bySubject.keySet();
  }

  private List<Entry> entries(String subject) {
    return bySubject.getOrDefault(subject, List.of());
  }

  Stream<String> predicates(String subject) {
    return entries(subject).stream().map(entry -> entry.triple.predicate()).distinct();
  }

  /** The distinct objects, which stay unread. */
  List<Term> peek(String subject, String predicate) {
    return objects(subject, predicate, false);
  }

  List<Term> take(String subject, String predicate) {
    return objects(subject, predicate, true);
  }

  private List<Term> objects(String subject, String predicate, boolean take) {
    List<Term> objects = new ArrayList<>(1);
    for (Entry entry : entries(subject)) {
      if (entry.triple.predicate().equals(predicate)) {
        entry.taken |= take;
        objects.add(entry.triple.object());
      }
    }
    return objects.size() < 2 ? objects : List.copyOf(new LinkedHashSet<>(objects));
  }

  boolean has(String subject, String predicate) {
    return !peek(subject, predicate).isEmpty();
  }

  /** The subject's classes. Those of our vocabulary count as read. */
  List<String> takeTypes(String subject) {
    List<String> types = new ArrayList<>(1);
    for (Entry entry : entries(subject)) {
      if (entry.triple.predicate().equals(Vocabulary.TYPE)) {
        types.add(entry.triple.object().text());
        entry.taken |= Vocabulary.isOurs(entry.triple.object().text());
      }
    }
    return types;
  }

  boolean isA(String subject, String type) {
    return peek(subject, Vocabulary.TYPE).contains(new Term.Resource(type));
  }

  /** The one value that the objects mean, however often and in whatever spelling it is given. */
  <T> Optional<T> single(String subject, String predicate, Function<Term, T> meaning) {
    T found = null;
    Term first = null;
    for (Term object : take(subject, predicate)) {
      T value = meaning.apply(object);
      if (first != null && !value.equals(found)) {
        throw twoValues(subject, predicate, first, object);
      }
      found = value;
      first = object;
    }
    return Optional.ofNullable(found);
  }

  <T> Optional<T> literal(
      String subject, String predicate, Function<String, Optional<T>> parser, String expected) {
    return single(
        subject,
        predicate,
        object ->
            parser
                .apply(object.text())
                .orElseThrow(() -> unexpected(subject, predicate, object, expected)));
  }

  boolean flag(String subject, String predicate) {
    return literal(subject, predicate, Literals::truth, "true or false").orElse(false);
  }

  /** The resources that the property points to. */
  List<String> resources(String subject, String predicate) {
    return take(subject, predicate).stream()
        .map(object -> resource(subject, predicate, object))
        .toList();
  }

  String resource(String subject, String predicate, Term object) {
    if (object instanceof Term.Literal) {
      throw unexpected(subject, predicate, object, "a resource");
    }
    return object.text();
  }

  /** The objects, with each RDF list among them replaced by its items. */
  List<Term> items(String subject, String predicate) {
    return take(subject, predicate).stream()
        .flatMap(object -> isList(object) ? list(object).stream() : Stream.of(object))
        .toList();
  }

  boolean isList(Term term) {
    return term instanceof Term.Resource
        && (term.text().equals(Vocabulary.NIL) || has(term.text(), Vocabulary.RDF + "first"));
  }

  List<Term> list(Term head) {
    List<Term> items = new ArrayList<>();
    for (String cell = head.text(); !cell.equals(Vocabulary.NIL); ) {
      if (items.size() > bySubject.size()) {
        throw error(head.text(), "is a list that never ends");
      }
      items.add(required(cell, Vocabulary.RDF + "first"));
      cell = required(cell, Vocabulary.RDF + "rest").text();
    }
    return items;
  }

  Term required(String subject, String predicate) {
    return single(subject, predicate, object -> object)
        .orElseThrow(() -> missing(subject, predicate));
  }

  /** The name, else the rdfs:label: the one without a language, else the English one, else any. */
  Optional<String> name(String subject, String predicate) {
    Optional<Term.Literal> name = preferred(peek(subject, predicate));
    if (name.isEmpty()) {
      return preferred(peek(subject, Vocabulary.LABEL)).map(Term::text);
    }
    for (Entry entry : entries(subject)) {
      if (entry.triple.predicate().equals(predicate)
          && entry.triple.object() instanceof Term.Literal other
          && other.language().equals(name.get().language())) {
        if (!other.text().equals(name.get().text())) {
          throw twoValues(subject, predicate, name.get(), other);
        }
        entry.taken = true;
      }
    }
    return name.map(Term::text);
  }

  static Optional<Term.Literal> preferred(List<Term> names) {
    return names.stream()
        .filter(Term.Literal.class::isInstance)
        .map(Term.Literal.class::cast)
        .min(
            Comparator.comparing((Term.Literal name) -> !name.language().isEmpty())
                .thenComparing(name -> !name.language().startsWith("en"))
                .thenComparing(Term.Literal::language)
                .thenComparing(Term::text));
  }

  List<Triple> unread() {
    return bySubject.values().stream()
        .flatMap(List::stream)
        .filter(entry -> !entry.taken)
        .map(entry -> entry.triple)
        .distinct()
        .toList();
  }

  void warn(String subject, String finding) {
    warnings.add(sentence(subject, finding));
  }

  /** The warnings since the last call. */
  List<String> takeWarnings() {
    List<String> taken = List.copyOf(warnings);
    warnings.clear();
    return taken;
  }

  WqlException missing(String subject, String predicate) {
    return error(subject, "has no " + Vocabulary.shown(predicate));
  }

  WqlException unexpected(String subject, String predicate, Term object, String expected) {
    return error(
        subject,
        "has %s as its %s, but %s is needed"
            .formatted(shown(object), Vocabulary.shown(predicate), expected));
  }

  WqlException twoValues(String subject, String predicate, Term first, Term second) {
    return error(
        subject,
        "has two different values for %s, %s and %s, but may have only one"
            .formatted(Vocabulary.shown(predicate), shown(first), shown(second)));
  }

  WqlException error(String subject, String finding) {
    return new WqlException(ErrorCode.IMPORT, sentence(subject, finding));
  }

  /** Names the subject and property in a model's complaint about an impossible value. */
  <T> T checked(String subject, String predicate, Supplier<T> construction) {
    try {
      return construction.get();
    } catch (WqlException e) {
      if (e.code() == ErrorCode.IMPORT) {
        throw e;
      }
      throw new WqlException(
          e.code(),
          sentence(subject, "has an impossible " + Vocabulary.shown(predicate)) + " " + e.detail());
    }
  }

  private String sentence(String subject, String finding) {
    String shown = located(subject);
    return Character.toUpperCase(shown.charAt(0)) + shown.substring(1) + " " + finding + ".";
  }

  /** A blank node has no name in the file, so say what it hangs on, or else what it holds. */
  private String located(String subject) {
    if (!Term.isBlank(subject)) {
      return Vocabulary.shown(subject);
    }
    Term target = new Term.Resource(subject);
    for (List<Entry> entries : bySubject.values()) {
      for (Entry entry : entries) {
        Triple triple = entry.triple;
        if (triple.object().equals(target) && !Term.isBlank(triple.subject())) {
          return "the %s of %s"
              .formatted(Vocabulary.shown(triple.predicate()), Vocabulary.shown(triple.subject()));
        }
      }
    }
    return entries(subject).stream()
        .limit(4)
        .map(
            entry ->
                Vocabulary.shown(entry.triple.predicate()) + " " + shown(entry.triple.object()))
        .collect(Collectors.joining("; ", "the blank node [ ", " ]"));
  }

  private static String shown(Term term) {
    String text = term.text();
    return term instanceof Term.Resource
        ? Vocabulary.shown(text)
        : '"' + (text.length() > 80 ? text.substring(0, 80) + "…" : text) + '"';
  }
}
