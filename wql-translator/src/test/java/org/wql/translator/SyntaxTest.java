package org.wql.translator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Truth;
import org.wql.engine.plan.Statement;

class SyntaxTest {
  private final Translator translator = new Translator(Limits.DEFAULTS);

  private List<Statement> statements(String script) {
    return translator.translate(script, Map.of(), null).statements();
  }

  /** The plan without its places. */
  private String plan(String script, Map<String, ?> parameters) {
    return translator
        .translate(script, parameters, null)
        .statements()
        .toString()
        .replaceAll("SourcePosition\\[.*?]", "");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
      Thesis 3.6 § Estimate § CONTEXT <http://example.org/a#> ESTIMATE time, fee OF <:w> FROM <:a> TO "b" USING RECORD r USING RECORDS p, q USING ALL RECORDS WHERE { x = 1, time("a") = 2 hour, "a" -> "b" } ORDER BY time DESC, fee ASC
      Thesis 3.7 and 3.34 § CreateRecord § CREATE Record "Ann Lee" of <:w> { age = 42 weight = 80 <:choice> -> "Van" }
      Thesis 3.8 and 3.35 § Alter § ALTER Record "Ann Lee" of <:w> { time("Van") = 12 min <:choice> -> "alone" }
      Thesis 3.8 without a workflow § Alter § ALTER Record "Ann Lee" { }
      Thesis 3.9 and 3.36 § DeleteVariable § DELETE variable age in Record "Ann Lee" of <:w>
      Thesis 3.9 and 3.37 § DeleteRecordValue § DELETE time of <: van> in Record "Ann Lee" of <: w>
      Thesis 3.9 and 3.38 § DeleteDecisions § DELETE decisions of <: choice > in Record "Ann Lee"
      Thesis 3.9 and 3.39 § DeleteRecord § DELETE Record "Ann Lee" of <:w>
      Thesis 3.10 § Retrieve § RETRIEVE Record "Ann Lee" of "Ward"
      Thesis 3.11 and 3.20 § Create § CREATE WORKFLOW <:w> named "Ward"
      Thesis 3.12 and 3.22 § Add § ADD Initial <:start> TO WORKFLOW <:w>
      Thesis 3.23 and 3.24 § Add § ADD Composite <:c>("Care"), Simple <:a>("A"), <:b>, edge(<:a>, "B", 30), edge("A", <:b>, .7) TO <:w>
      Thesis 3.25 § Add § ADD edge(<:a>, <:b>, 'age > 60 & mod(occurence(), 2) /= 0', 0.5) TO "Ward"
      Thesis 3.26 § SetParent § SET <> as parent for <:start>, <:end>
      Thesis 3.13, 3.27 and 3.28 § SetParent § SET <:c> as parent for <:i>, "asleep", "B" of <:w>, <f>
      Thesis 3.14 and 3.29 § SetValues § SET time(<:van>) = 10 min, Fuel(<:van>) = 200, cost("Van" of <:w>) = 1.5
      Thesis 3.15 and 3.30 § Delete § DELETE Workflow <:w>
      Thesis 3.16 and 3.31 § DeleteState § DELETE node "Van" of <:w>
      Thesis 3.17 and 3.32 § DeleteEdge § DELETE edge("Van", <:b>) of <:w>
      Thesis 3.18 and 3.33 § DeleteValue § DELETE Fuel of node <:van>
      Thesis 3.18 by name § DeleteValue § DELETE time of node "Van" of "Ward"
      Thesis 3.19, visits § Estimate § ESTIMATE time AS "How long" OF w WHERE { a -> b [1-3], a -> c [4], b -> a [2-*], x = .5 }
      Thesis 3.40 § Estimate § ESTIMATE time, cost OF <:w> USING RECORD "Ann Lee"
      Thesis 3.41 § Estimate § ESTIMATE cost OF <:w> USING RECORD "Ann Lee" WHERE { <:choice> -> "Van" }
      Thesis 3.42 § Estimate § ESTIMATE uri(node), time, cost OF <:w> FROM <:start> TO "Care" USING RECORD "Ann" USING RECORDS "Bo", "Cy"
      Thesis 3.43 § Estimate § ESTIMATE path, probability(path), cost OF <:w> USING RECORD "Ann"
      Thesis 3.44 § Estimate § ESTIMATE pos(node), node, time OF <:w> USING ALL RECORDS
      Thesis 5.1 § Estimate § ESTIMATE path, probability(path) OF <:w> WHERE { "Q" -> "P" (1-2) "Q" -> "R" (3) m = 9 d = 4 }
      Paper 1.1 § Estimate § ESTIMATE time, costs, probability, state, path OF <w> FROM <a> TO <b> USING INSTANCE r USING INSTANCES p, q USING ALL INSTANCES WITH { x = 1 } GROUP BY state, path ORDER BY time, costs, probability DESC
      Keywords as names § Estimate § ESTIMATE order, limit AS of OF of FROM from TO to WHERE { where = 1 done = 2 }
      Scenarios § Estimate § ESTIMATE scenario, delta(cost) / delta(qaly) AS icer OF w COMPARE now {}, new { cost(*) *= 1.1 }
      Resuming § Estimate § ESTIMATE record, node, time OF w RESUME ALL RECORDS
      Steps § Alter § ALTER RECORD r { DONE "Lab" IN 12 min DONE Scan fever = true }
      Worklists § Worklist § SHOW WORKLIST OF w FOR ROLE <:Nurse>
      Measuring § Measurement § MEASURE cases, time OF w FROM a TO "b*", c USING RECORDS WHERE has("a") and age >= 80 GROUP BY ward
      """)
  void everyFormParses(String source, String plan, String script) {
    assertThat(statements(script))
        .singleElement()
        .extracting(each -> each.getClass().getSimpleName())
        .isEqualTo(plan);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
      ESTIMATE state AS s OF w USING INSTANCE r WITH { x = 1 } § estimate NODE as s of 'w' using record "r" where { x = 1, }
      ESTIMATE time OF w WHERE { a -> b (2-*) a -> c (*-1) } § ESTIMATE time OF w WHERE { a -> b [2-*], a -> c [1] }
      SET time(a) = 0.1 h, time(b) = 1 week, time(c) = 5ms § SET time(a) = 360, time(b) = 7 days, time(c) = 5e-3 s
      CONTEXT <urn:x#> DESCRIBE <:w> DESCRIBE <w> § DESCRIBE <urn:x#w>; /* two */ DESCRIBE <urn:x#w> -- times
      ESTIMATE time OF w RESUME RECORD r AFTER 20 min § ESTIMATE time OF w RESUME INSTANCE "r" AFTER 1200
      FIND @a MATCH @a // "b" WITHOUT "c" AND @a:activity § FIND @a MATCH @a // b WITHOUT "c", @a:Activity
      """)
  void spellingsMeanTheSame(String one, String other) {
    assertThat(plan(one, Map.of())).isEqualTo(plan(other, Map.of()));
  }

  @Test
  void parametersStandForNamesUrisNumbersAndLists() {
    Map<String, ?> parameters =
        Map.of(
            "w",
            "urn:x#w",
            "r",
            List.of("p", "q"),
            "s",
            "a\" -> \"b",
            "t",
            Duration.ofMinutes(2),
            "n",
            3L);
    assertThat(
            plan(
                "ESTIMATE time OF $w USING RECORDS $r WHERE { time($s) = $t } LIMIT $n",
                parameters))
        .isEqualTo(
            plan(
                "ESTIMATE time OF <urn:x#w> USING RECORDS p, q WHERE { time(\"a\\\" -> \\\"b\") = 120 } LIMIT 3",
                Map.of()));
  }

  @Test
  void aSyntaxErrorShowsItsLineAndACaret() {
    assertThatThrownBy(() -> statements("SHOW WORKFLOWS;\nESTIMATE time FROM w"))
        .hasMessage(
            """
            [WQL-SYNTAX] Line 2, column 15: Unexpected "FROM". Expected '(', ',', AS, OF or an operator.
            ESTIMATE time FROM w
                          ^""");
  }

  @Test
  void aBrokenStatementSpoilsNoOther() {
    Split split =
        translator.split(
            "SHOW WORKFLOWS DELETE NODE a OFF w; DESCRIBE \"w;\nVALIDATE w", Map.of(), null);
    assertThat(split.parts())
        .extracting(Part::text)
        .containsExactly("SHOW WORKFLOWS", "DELETE NODE a OFF w", "DESCRIBE \"w", "VALIDATE w");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
      x > 1 & y /= 2 | z < 3 § (x > 1 && y != 2) || z < 3
      ${not approved and kind == 'a'} § !approved && kind = "a"
      = a--1 <> 2 § [a - (0 - 1) + 0 * 0 /= 2]
      """)
  void guardsParseInEveryDialect(String one, String other) {
    Map<String, Object> variables =
        Map.of("x", 2.0, "y", 2.0, "z", 2.0, "approved", false, "kind", "a", "a", 2.0);
    for (String guard : List.of(one, other)) {
      assertThat(
              GuardEvaluation.atVisit(variables, 1)
                  .truth(translator.guards().parse(guard).orElseThrow()))
          .isEqualTo(Truth.TRUE);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"patient is stable", "", "x >", "looks like flu", "@nurse", "a; b", "x = $y"})
  void freeTextIsNoGuardAndNoError(String text) {
    assertThat(translator.guards().parse(text)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
      `ESTIMATE ` § ( § time OF w § nesting
      `ESTIMATE ` § delta( § time OF w § nesting
      `ESTIMATE 1` § +time § ` OF w` § limit on
      `ESTIMATE time OF w USING RECORDS WHERE ` § `not ` § x § nesting
      `FIND workflow MATCH ` § `NOT {` § a § nesting
      `FIND @a` § .parent § ` MATCH @a` § nesting
      """)
  void deepNestingIsRefusedByName(String start, String repeated, String end, String limit) {
    assertThatThrownBy(() -> statements(start + repeated.repeat(20_000) + end))
        .hasMessageStartingWith("[WQL-LIMIT]")
        .hasMessageContaining(limit);
  }

  @Test
  void aLongScriptIsRefusedByName() {
    assertThatThrownBy(() -> statements("é".repeat((8 << 20) + 1)))
        .hasMessageStartingWith("[WQL-LIMIT]")
        .hasMessageContaining("script length");
  }
}
