package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.RdfResource;
import org.wql.engine.catalog.RdfStatement;
import org.wql.importer.query.DrawnQuery;

/** The queries of the BPMN-Q paper and the DMQL slides, written and drawn, on models of our own. */
class SourceQueriesTest {
  private final Session session = new Session();

  @BeforeEach
  void drawModels() {
    session.load(
        "sample.bpmn",
        Bpmn.of(
            "start > A > xor1 >yes> B > and1 > C > and2 > xor2 > E > xor3 > F > end",
            "xor1 >no> xor2",
            "and1 > D > and2",
            "xor3 > G > E",
            "<laneSet><lane id='l1' name='Sales'><flowNodeRef>A</flowNodeRef><flowNodeRef>B</flowNodeRef></lane>",
            "<lane id='l2' name='Customer service'><flowNodeRef>E</flowNodeRef><flowNodeRef>F</flowNodeRef></lane></laneSet>"));
    session.load(
        "factory.bpmn", Bpmn.of("start > Make > xor1 > Check > xor2 > Store > end", "xor1 > xor2"));
    session.run(
        """
        SET time(A) = 1 min, time(B) = 2 min, time(C) = 30 min, time(D) = 10 min, time(E) = 4 min, time(F) = 5 min,
          cost(A) = 150, cost(B) = 50, cost(C) = 100, cost(D) = 100, cost(E) = 300, cost(F) = 200, cost(G) = 100""");
  }

  private String rows(String query) {
    return String.join("; ", session.lines(query).stream().sorted().toList());
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '§',
      textBlock =
          """
      BPMN-Q 4a, an activity after a split § FIND @X IN sample MATCH @g:exclusiveGateway -> @X:Activity, @g:Split § B; F; G
      BPMN-Q 4b, no activity directly after A § FIND @X MATCH "A" -> @X:Activity § ''
      BPMN-Q 4c, a path § FIND workflow MATCH "B" // "F" § sample
      BPMN-Q 4d, paths through a cycle § FIND @X MATCH "G" // @X:Activity § E; F; G
      BPMN-Q 4e, edges and paths § FIND @X, @j MATCH "B" -> @s:Split -> @X:Activity // @j:Join, @j -> "E" § C | xor2; D | xor2
      BPMN-Q 3, a generic shape § FIND @any MATCH "A" -> @any -> "B" § xor1
      BPMN-Q 4.1, a path that excludes § FIND workflow MATCH "A" // "F" WITHOUT "C", "D" § sample
      BPMN-Q 4.2, a negative edge § FIND @X IN factory MATCH @X:Activity, @e:Final, NOT @X -> @e § Check; Make
      BPMN-Q 4.2, a negative path § FIND @X IN sample MATCH @X:Activity, @c:"C", NOT @X // @c § D; E; F; G
      BPMN-Q 2.1, change impact § FIND @X MATCH "Make" // @X:Activity § Check; Store
      BPMN-Q 2.2, a frequent pattern § FIND DISTINCT workflow MATCH @s:Split -> @a:Activity -> @j:Join § factory; sample
      BPMN-Q 2.3, a quality constraint § FIND workflow MATCH "Make" // "Store" WITHOUT "Check" § factory
      DMQL, the global rule § FIND @a IN sample MATCH @a:Activity WHERE @a.cost < 100 OR @a.lane LIKE "*service*" § B; E; F
      DMQL, an edge against a vertex § FIND @x IN sample MATCH @g -[@x]-> @z WHERE @x.name LIKE "*" AND @x.name != @z.lane § yes
      DMQL, a type § FIND @a IN factory MATCH @a WHERE @a.type == "Final" § end
      DMQL, Count § FIND @a IN factory MATCH @a WHERE @a.edges.count() = 3 § xor1; xor2
      DMQL, Max § FIND @a.successors.max(time) MATCH @a:parallelGateway, @a:Split § 1800
      DMQL, Min § FIND @a.neighbors.min(time) MATCH @a:parallelGateway, @a:Split § 120
      DMQL, Avg and Sum § FIND @p.nodes.avg(time), @p.nodes.sum(time) MATCH PATH @p = "B" // "E" § 320 | 960; 720 | 2160
      DMQL, required and forbidden types § FIND @p MATCH PATH @p = "A" // "E" VIA Branch WITHOUT parallelGateway § A -> xor1 -> xor2 -> E
      DMQL, required edges § FIND @p.length MATCH PATH @p = "A" // "E" WHERE @p.edges.count(name = "no") > 0 § 3
      DMQL, a length § FIND @x MATCH PATH @p = "A" // @x:Activity LENGTH 3..4 § C; D; E
      DMQL, overlaps § FIND @p MATCH PATH @p = "E" // "F" { repeatedStates = 2 } WHERE @p.repeatedStates > 0 § E -> xor3 -> G -> E -> xor3 -> F
      DMQL, either direction § FIND @p MATCH PATH @p = "C" // "D" LENGTH 2 { eitherDirection = true } § C -> and1 -> D; C -> and2 -> D
      DMQL, a forbidden vertex § FIND @x IN sample MATCH @x:Activity, NOT @x -> @y:Gateway § F; G
      DMQL and GMQL, separated duties § FIND @a, @b MATCH @a:Activity // @b:Activity WITHOUT Activity WHERE @a.lane = @b.lane § A | B; E | F
      """)
  void writtenQueries(String source, String query, String expected) {
    assertThat(rows(query)).isEqualTo(expected);
  }

  /** The slides' compliance rule: a manager's step on a document before their own agent's. */
  @Test
  void aProcessAndAnOrganisationChartAtOnce() {
    Map<String, String> uris =
        session.values("FIND @a, @a.uri IN sample MATCH @a").stream()
            .collect(Collectors.toMap(row -> (String) row.get(0), row -> (String) row.get(1)));
    for (String statement :
        List.of(
            "A by agent",
            "B by manager",
            "F by agent",
            "C by clerk",
            "agent under manager",
            "A uses file",
            "B uses file",
            "F uses file")) {
      String[] words = statement.split(" ", 3);
      session.triples.add(
          new RdfStatement(
              uris.getOrDefault(words[0], "urn:x:" + words[0]),
              "urn:x:" + words[1],
              new RdfResource("urn:x:" + words[2])));
    }
    assertThat(
            rows(
                "FIND @a, @b MATCH @a // @b, @a <:by> @m, @b <:by> @e <:under> @m, @a <:uses> @d, @b <:uses> @d"))
        .isEqualTo("B | F");
  }

  private static String drawn(String chains) {
    return DrawnQuery.translate(
        Bpmn.of(chains.split("; ", -1)), "query.bpmn", Limits.DEFAULTS, Watchdog.NONE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      textBlock =
          """
      xor > x=@X § factory | Check; factory | Store; sample | B; sample | E; sample | F; sample | G
      A > x=@X § ''
      B >//> F § sample
      A > g=* > B § sample | xor1
      xor1=S > x=@X > xor2=J § factory | xor1 | Check | xor2; sample | and1 | C | and2; sample | and1 | D | and2
      Make >// without Check> Store § factory
      A >// via C, D> F § ''
      A >// without C via B> F § sample
      x=@X >X//> C § sample | D; sample | E; sample | F; sample | G
      Make >//> x=@X >X> end § factory | Check
      xor >yes> x=@X § sample | B
      s=St* > end § factory | Store
      x=@X; <laneSet><lane id='l' name='sales'><flowNodeRef>x</flowNodeRef></lane></laneSet> § sample | A; sample | B
      """)
  void drawnQueries(String chains, String expected) {
    assertThat(rows(drawn(chains))).isEqualTo(expected);
  }

  @Test
  void aDrawnQueryBecomesTextToReadAndChange() {
    assertThat(drawn("a=Say \"go\" >//> x=@X >X//> Archive"))
        .isEqualTo(
            """
        FIND workflow, @X
        MATCH @n1:"Say \\"go\\"" // @X:Activity
          AND @n2:"Archive"
          AND NOT @X // @n2""");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      textBlock =
          """
      a=@X > b=@X § Two elements of the drawn query are called @X
      a=@X) MATCH > B § may hold only letters
      A >// except C> B § Cannot read the label "// except C"
      """)
  void aFaultyDrawingIsExplained(String chains, String message) {
    assertThatThrownBy(() -> drawn(chains))
        .isInstanceOf(WqlException.class)
        .hasMessageContaining(message);
  }
}
