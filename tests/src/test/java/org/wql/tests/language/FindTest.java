package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.engine.catalog.RdfResource;
import org.wql.engine.catalog.RdfStatement;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Uris;
import org.wql.engine.result.Result;

/** What the scripts cannot show: the index, streaming, drawings and RDF. */
class FindTest {
  private static final String RDFS = "http://www.w3.org/2000/01/rdf-schema#";
  private static final String TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

  private final Session session = new Session();

  /** States are made from the edges, which are written as {@code a-b}. */
  private void workflow(String name, String edges) {
    String states =
        Pattern.compile("[ -]")
            .splitAsStream(edges)
            .distinct()
            .map(state -> "<:" + state + ">")
            .collect(Collectors.joining(", "));
    String transitions = edges.replaceAll("(\\w+)-(\\w+)", ", edge($1, $2)");
    session.run(
        "CONTEXT <urn:x#> CREATE WORKFLOW <:%s> ADD Simple %s %s TO %s"
            .formatted(name, states, transitions, name));
  }

  private void clique(int size, String more) {
    workflow(
        "dense",
        more
            + IntStream.range(0, size * size)
                .mapToObj(i -> " s" + i / size + "-s" + i % size)
                .collect(Collectors.joining()));
  }

  private List<String> drawing(String query) {
    return session.run(query).rows().next().drawing().get().stream()
        .map(
            trail ->
                Stream.concat(Stream.of(trail.start()), trail.hops().stream().map(Trail.Hop::state))
                    .map(Uris::localName)
                    .collect(Collectors.joining("-")))
        .toList();
  }

  @Test
  void theIndexRulesWorkflowsOutBeforeTheyAreLoaded() {
    workflow("one", "make-ship");
    workflow("two", "make-store");
    workflow("three", "buy-shipment");
    session.loaded.clear();

    assertThat(session.lines("FIND workflow MATCH \"Make\" // \"Ship*\"")).containsExactly("one");
    assertThat(session.loaded).containsExactly("urn:x#one");
  }

  @Test
  void thePlannerStartsFromTheName() {
    workflow(
        "chain",
        IntStream.range(0, 3000)
            .mapToObj(i -> "s" + i + "-s" + (i + 1))
            .collect(Collectors.joining(" ")));
    AtomicInteger checks = session.cancelAfter(Integer.MAX_VALUE);

    assertThat(session.lines("FIND @a, @b MATCH @a // @b, @b // \"s2\""))
        .containsExactly("s0 | s1");
    // From @a it would take millions of steps, and thousands of checks.
    assertThat(checks).hasValueLessThan(10);
  }

  @Test
  void pathsStreamAndObeyLimit() {
    clique(40, "in-s0");
    assertThat(session.lines("FIND @p MATCH PATH @p = \"s0\" // \"s39\" LIMIT 1000"))
        .hasSize(1000)
        .doesNotHaveDuplicates();
  }

  @Test
  void aTrapWithNoFurtherPathIsLeftAtOnce() {
    clique(40, "in-gate gate-s0 s1-gate gate-z");
    session.cancelAfter(1000);
    assertThat(session.lines("FIND @p MATCH PATH @p = \"in\" // \"z\""))
        .containsExactly("in -> gate -> z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "FIND @p MATCH PATH @p = \"s0\" // \"s39\" ORDER BY @p.length LIMIT 1",
        "FIND @p MATCH PATH @p = \"s0\" // \"s39\" LENGTH 41",
        "FIND DISTINCT @a MATCH @a, @b, @c, @d, @e, @f, @g",
        "FIND workflow MATCH NOT { @a -> @b -> @c -> @d -> @e -> @f -> @g WHERE @a = @g }",
        "FIND @a.successors.sum(successors.name) MATCH @a, @b, @c, @d, @e WHERE @e.time > 1"
      })
  void anEndlessSearchCanBeCancelled(String query) {
    clique(40, "in-s0");
    session.cancelAfter(50);
    assertThatThrownBy(() -> session.lines(query)).isInstanceOf(CancellationException.class);
  }

  @Test
  void aHugeWildcardIsRefusedByName() {
    assertThatThrownBy(() -> session.run("FIND workflow MATCH \"*" + "a".repeat(500) + "\""))
        .hasMessageContaining("limit on a name with wildcards");
  }

  @Test
  void aMatchDrawsItsPart() {
    workflow("w", "a-b b-d a-c c-d d-a d-e e-f x-y");

    assertThat(drawing("FIND workflow MATCH a // e"))
        .containsExactlyInAnyOrder("a-b", "b-d", "a-c", "c-d", "d-a", "d-e");
    assertThat(drawing("FIND workflow MATCH a // e WITHOUT \"b\", \"a\", \"f\""))
        .containsExactlyInAnyOrder("a-c", "c-d", "d-e");
    assertThat(drawing("FIND workflow MATCH a // e VIA \"c\" WITHOUT \"a\""))
        .containsExactlyInAnyOrder("a-c", "c-d", "d-e");
    assertThat(drawing("FIND workflow MATCH PATH @p = b // f")).containsExactly("b-d-e-f");
    assertThat(drawing("FIND workflow MATCH f <-> @e, x, NOT x // @e")).containsExactly("e-f", "x");
    assertThat(drawing("FIND workflow MATCH x OPTIONS { graph = workflow }")).hasSize(8);
  }

  private void state(String... statements) {
    for (String statement : statements) {
      String[] parts = statement.split(" ", 3);
      Object object =
          parts[2].startsWith("=") ? parts[2].substring(1) : new RdfResource(uri(parts[2]));
      session.triples.add(new RdfStatement(uri(parts[0]), uri(parts[1]), object));
    }
  }

  private static String uri(String name) {
    return name.equals("a")
        ? TYPE
        : name.contains(":")
            ? name.replace("rdfs:", RDFS).replace("owl:", "http://www.w3.org/2002/07/owl#")
            : "urn:x#" + name;
  }

  private void staff() {
    workflow("ward", "admit-cut cut-sign");
    workflow("lab", "take-test");
    state(
        "Surgeon rdfs:subClassOf Doctor",
        "Doctor rdfs:subClassOf Staff",
        "ledBy rdfs:subPropertyOf doneBy",
        "doneBy rdfs:subPropertyOf involves",
        "signedBy rdfs:range Doctor",
        "signedBy rdfs:domain Paperwork",
        "under a owl:TransitiveProperty",
        "ann a Surgeon",
        "ann rdfs:label =Ann",
        "ann under head",
        "head under board",
        "bo under ann",
        "bo grade =3",
        "cut ledBy ann",
        "admit involves bo",
        "test involves bo",
        "sign signedBy cy",
        "admit orders take");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      textBlock =
          """
      FIND workflow, @a, @r MATCH @a <:involves> @r IS A <:Staff> § ward | cut | Ann
      FIND @a MATCH @a IS A <:Paperwork> § sign
      FIND @a MATCH @a <:signedBy> @r, @r IS A <:Staff> § sign
      FIND workflow, @r MATCH @r IS A <:Doctor> ORDER BY @r § null | Ann; null | cy
      FIND workflow, @r IN lab MATCH @r IS A <:Surgeon> § lab | Ann
      FIND @r MATCH <:bo> <:under> @r § Ann; head; board
      FIND workflow, @a MATCH @a <:involves> @r, @r <:under> <:board> § lab | test; ward | admit; ward | cut
      FIND @a IN lab MATCH @a <:involves> @r § test
      FIND @a, @b MATCH @a // @b, @a <:involves> @x, @b <:involves> @y, @x <:under> @y § admit | cut
      FIND @a MATCH @a:Activity, NOT @a <:involves> @r § take; sign
      FIND @a MATCH @a <:involves> "ann" § cut
      FIND workflow, @a, @b MATCH @a <:orders> @b § lab | admit | take; ward | admit | take
      FIND @a, @a.involves.grade IN ward MATCH @a WHERE @a.involves.grade > 2 § admit | 3
      FIND @a.<:involves> IN ward MATCH "cut", @a:"cut" § Ann
      """)
  void patternsSpanTheRdfBesideAWorkflow(String query, String rows) {
    staff();
    assertThat(String.join("; ", session.lines(query))).isEqualTo(rows);
  }

  @Test
  void aMistypedPropertyIsAWarning() {
    staff();
    Result result = session.run("FIND @a MATCH @a <:invovles> @r");

    assertThat(Session.lines(result)).isEmpty();
    assertThat(result.info().get().toString())
        .contains("No imported RDF mentions <:invovles>. Did you mean \"involves\"?");
  }
}
