package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.wql.engine.base.*;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.result.Result;
import org.wql.importer.Import;
import org.wql.importer.Source;
import org.wql.importer.rdf.*;
import org.wql.importer.rdf.ForeignTriples;
import org.wql.importer.rdf.RdfImport;
import org.wql.importer.rdf.Term;
import org.wql.importer.rdf.Triple;
import org.wql.importer.rdf.TripleParser;

/**
 * Statements with their answers, which must equal those in a file of {@code src/test/answers}. A
 * change that corrects an answer records the files again with {@code -Dwql.record}, and its diff
 * shows what users will see change.
 */
public final class Transcript {
  private static final boolean RECORDING = Boolean.getBoolean("wql.record");
  private static final MathContext DIGITS = new MathContext(9);

  /** Below this, a number is what rounding left of a zero. */
  private static final double NOISE = 1e-11;

  private final Path file;
  private final StringBuilder text = new StringBuilder();
  private Session session = new Session();
  private String section = "";

  public Transcript(String name) {
    file = Path.of("src/test/answers", name + ".txt");
  }

  /** Goes on with an empty store. */
  public void begin(String title) {
    session = new Session();
    section = "[" + title + "] ";
  }

  Session session() {
    return session;
  }

  public void load(String fileName, String content) {
    load(Source.of(fileName, content.getBytes(StandardCharsets.UTF_8)), Map.of());
  }

  void loadExample(String path, Map<String, Object> options) {
    load(new ExampleFile(Path.of("../examples", path)), options);
  }

  private void load(Source source, Map<String, Object> options) {
    RdfImport rdf =
        new RdfImport(
            Transcript::turtle, session, new NoForeignTriples(), Limits.DEFAULTS, Watchdog.NONE);
    new Import(session, rdf, Limits.DEFAULTS, Watchdog.NONE).run(source, options);
  }

  /** Runs each line as a script, and notes its rows, method and warnings, or its error. */
  public void ask(String scripts) {
    scripts.lines().forEach(script -> ask(script, script));
  }

  /** Notes the answer under a title, for a script that is too long to repeat. */
  public void ask(String title, String script) {
    text.append(section).append(title).append('\n');
    try {
      Result result = session.run(script);
      result
          .rows()
          .forEachRemaining(
              row ->
                  note(
                      '|',
                      row.values().stream()
                          .map(Transcript::shown)
                          .collect(Collectors.joining(" | "))));
      Map<String, Object> info = result.info().get();
      if (info.containsKey("method")) {
        note(
            '=',
            info.get("method") + (info.containsKey("samples") ? " " + info.get("samples") : ""));
      }
      ((List<?>) info.get("warnings")).forEach(warning -> note('~', warning));
    } catch (WqlException e) {
      note('!', e.getMessage());
    }
    text.append('\n');
  }

  private void note(char mark, Object line) {
    text.append(mark)
        .append(' ')
        .append(String.valueOf(line).replace('\n', ' ').strip())
        .append('\n');
  }

  private static String shown(Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return Math.abs(number) < NOISE
          ? "0"
          : WqlText.number(new BigDecimal(number, DIGITS).doubleValue());
    } else if (value instanceof List<?> list) {
      return list.stream().map(Transcript::shown).toList().toString();
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + "=" + shown(entry.getValue()))
          .sorted()
          .toList()
          .toString();
    }
    return String.valueOf(value);
  }

  /** Fails with the first few answers that differ from the recorded ones. */
  public void check() throws IOException {
    if (RECORDING) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, text);
    }
    List<String> recorded = List.of(Files.readString(file).split("\n\n"));
    List<String> given = List.of(text.toString().split("\n\n"));
    assertThat(given.size()).as("the count of answers in %s", file).isEqualTo(recorded.size());
    List<String> changes = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      if (!given.get(i).equals(recorded.get(i))) {
        changes.add("recorded: " + recorded.get(i) + "\nnow: " + given.get(i));
      }
    }
    assertThat(changes.size())
        .as(
            "answers that differ from %s:%n%s%n",
            file, changes.stream().limit(3).collect(Collectors.joining("\n\n")))
        .isZero();
  }

  /** Reads with the parser inside Neosemantics, which needs no database. */
  private static List<Triple> turtle(String text, String syntax) {
    try {
      return Rio.parse(new StringReader(text), TripleParser.BASE, RDFFormat.TURTLE).stream()
          .map(
              each ->
                  new Triple(
                      term(each.getSubject()).text(),
                      each.getPredicate().stringValue(),
                      term(each.getObject())))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Term term(org.eclipse.rdf4j.model.Value value) {
    return value instanceof Literal literal
        ? new Term.Literal(
            literal.getLabel(),
            literal.getLanguage().map(tag -> "@" + tag).orElse(literal.getDatatype().stringValue()))
        : new Term.Resource((value instanceof BNode ? "_:" : "") + value.stringValue());
  }

  private record ExampleFile(Path path) implements Source {
    @Override
    public String fileName() {
      return path.getFileName().toString();
    }

    @Override
    public java.io.InputStream open() throws IOException {
      return Files.newInputStream(path);
    }

    @Override
    public Optional<Source> sibling(String name) {
      return Optional.of(path.resolveSibling(name)).filter(Files::exists).map(ExampleFile::new);
    }
  }

  private static final class NoForeignTriples implements ForeignTriples {
    @Override
    public List<Triple> triplesOf(String workflow) {
      return List.of();
    }

    @Override
    public List<Triple> sharedTriples() {
      return List.of();
    }

    @Override
    public void replaceTriples(String workflow, Collection<Triple> triples) {}

    @Override
    public void shareTriples(Collection<Triple> triples) {}
  }
}
