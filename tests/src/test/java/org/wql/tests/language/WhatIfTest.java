package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.engine.base.Declined;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.result.Result;

/** What facts do to drawn workflows, and what a query says where they do nothing. */
class WhatIfTest {
  private static final String EXACT = " OPTIONS { method = exact }";

  /** A seed draws the same runs from models that are the same. */
  private static final String SAMPLED = " OPTIONS { method = simulation, samples = 100 }";

  private final Session session = new Session();

  static LongStream seeds() {
    return LongStream.range(0, 12L * Long.getLong("generated.scale", 1));
  }

  /**
   * A question about a generated workflow; empty unless all its runs end and some get to the goal.
   */
  private Optional<String> generate(long seed, Function<Random, Value> values) {
    Workflow workflow = GeneratedWorkflow.of(seed, GeneratedWorkflow.Loops.COUNTED, values);
    session.save(workflow);
    String goal = GeneratedWorkflow.someGoal(workflow, seed);
    String question =
        "OF w" + (goal == null ? "" : " TO " + goal) + (seed % 3 == 0 ? " GIVEN REACHED" : "");
    return attempt("ESTIMATE time " + question + SAMPLED).map(result -> question);
  }

  private Optional<Result> attempt(String statement) {
    try {
      return Optional.of(session.run(statement));
    } catch (WqlException e) {
      assertThat(e instanceof Declined || e.code() == ErrorCode.CANNOT_FINISH)
          .as(e.getMessage())
          .isTrue();
      return Optional.empty();
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void restatingAnInputChangesNothing(long seed) {
    generate(seed, seed % 2 == 0 ? GeneratedWorkflow::smallNumber : GeneratedWorkflow::anyValue)
        .ifPresent(question -> Restatement.check(session, question + SAMPLED));
  }

  @Test
  void aFactThatIsSaidToHaveNoEffectHasNone() {
    int warned = 0;
    for (long seed : seeds().toArray()) {
      String estimate =
          generate(seed, GeneratedWorkflow::smallNumber)
              .map(question -> "ESTIMATE time, cost " + question + EXACT)
              .orElse("");
      List<String> plain = attempt(estimate).map(Session::lines).orElse(List.of());
      for (String fact : plain.isEmpty() ? List.<String>of() : someFacts(seed)) {
        Result result = attempt(estimate + " WHERE { " + fact + " }").orElse(null);
        if (result != null
            && result.info().get().get("warnings").toString().contains("has no effect")) {
          assertThat(Session.lines(result)).as("seed %d: %s", seed, fact).isEqualTo(plain);
          warned++;
        }
      }
    }
    assertThat(warned).isGreaterThan(30);
  }

  private List<String> someFacts(long seed) {
    Workflow workflow = session.workflow("urn:t:w");
    List<String> facts = new ArrayList<>();
    workflow
        .states()
        .forEach(
            state ->
                facts.addAll(
                    List.of(
                        "time(%s) = 7".formatted(state.name()),
                        "cost(%s) *= 3".formatted(state.name()))));
    workflow
        .transitions()
        .forEach(
            each ->
                facts.addAll(
                    List.of(
                        "probability(<%s>) = 0.77".formatted(each.uri()),
                        "time(<%s>) = 7".formatted(each.uri()))));
    Collections.shuffle(facts, new Random(seed));
    return facts.subList(0, Math.min(20, facts.size()));
  }

  private void drawWard() {
    session.run(
        """
        CREATE WORKFLOW <urn:t:ward> NAMED ward;
        ADD Initial "s", Final "f", Simple "A", "B", "C", "D", Branch "X", edge(s, A), edge(A, X),
          edge(X, B, 'age >= 80'), edge(X, C, 'age < 80'), edge(B, D), edge(C, D), edge(D, f) TO ward;
        """);
  }

  private String warnings(String statement) {
    Result result = session.run(statement);
    result.rows().forEachRemaining(row -> {});
    return result.info().get().get("warnings").toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      textBlock =
          """
          WHERE { Age = 81 } § The variable "Age" has no effect, since no guard reads it. Did you mean "age"?
          FROM B WHERE { age = 81 } § "age" has no effect, since it is read only outside FROM and TO.
          FROM B WHERE { time(A) *= 2 } § time("A") *= 2 has no effect, since no run between FROM and TO passes "A".
          TO B WHERE { time(D) = 2 } § time("D") has no effect, since no run between FROM and TO passes "D".
          TO B WHERE { time(B -> *) = 2 } § time("B" -> *) has no effect
          WHERE { age = 81, time(C) = 5 } § time("C") has no effect, since no run that gets to the end passes "C".
          FROM B WHERE { X -> C } § The decision "X" -> "C" has no effect, since the choice after "X" lies outside FROM and TO.
          WHERE { time(X) *= 2 } § there is no time there to scale
          WHERE { probability(A -> X) = 30% } § no other transition leaves "A"
          WHERE { age = 81, probability(X -> B) = 30% } § guards or decisions leave "X" only one transition
          WHERE { time(A) = 1, time(A) = 2 } § time("A") has no effect, since a later fact replaces it.
          WHERE { cots(A) = 1 } § no column asks for the cost "cots". Did you mean "cost"?
          COMPARE a { }, b { fever = true } § Scenario b: The variable "fever" has no effect
          """)
  void aFactWithoutEffectSaysWhy(String clauses, String warning) {
    drawWard();
    session.run("SET time(A) = 1, time(B) = 2, time(C) = 4, time(D) = 8, cost(A) = 1");
    assertThat(warnings("ESTIMATE time, cost OF ward " + clauses)).contains(warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "WHERE { age = 81, time(B) *= 2, cost(A) = 2 }",
        "WHERE { time(*) = 1, time(A) = 2, time(X) *= 2 }",
        "WHERE { time(C) = 5 } COMPARE old { age = 81 }, young { age = 18 }",
        "WHERE { time(X) = 5 } COMPARE slow { time(X) *= 2 }"
      })
  void aFactWithEffectDoesNotWarn(String clauses) {
    drawWard();
    session.run("SET time(A) = 1, time(B) = 2, time(C) = 4, time(D) = 8, cost(A) = 1");
    assertThat(warnings("ESTIMATE time, cost OF ward " + clauses)).isEqualTo("[]");
  }

  @Test
  void aStarStandsForEitherEndOfATransition() {
    drawWard();
    session.run("SET time(* -> D) = 10, time(X -> *) = 1");
    assertThat(
            session.lines(
                "ESTIMATE time OF ward COMPARE a { }, b { time(* -> D) *= 0.5 }, c { time(* -> *) = 2 }"))
        .containsExactly("11", "6", "10");
    assertThatThrownBy(() -> session.run("ESTIMATE time OF ward WHERE { time(f -> *) = 1 }"))
        .hasMessageContaining("No transition leads from \"f\"");
  }

  @Test
  void aWorkflowWithoutTimesSaysHowToGiveThem() {
    drawWard();
    assertThat(warnings("ESTIMATE time OF ward"))
        .contains("Nothing in \"ward\" has a time", "WHERE { time(");
    assertThat(warnings("ESTIMATE time OF ward WHERE { time(A) = 1 }")).isEqualTo("[]");
    assertThat(warnings("ESTIMATE path OF ward")).isEqualTo("[]");
    assertThat(warnings("ESTIMATE tiem OF ward")).contains("Did you mean \"time\"?");
  }

  @Test
  void transitionsBetweenTheSameStatesAreToldApart() {
    drawWard();
    session.run(
        "ADD edge(B, D, 'x > 1', 0.9) TO ward; SET \"time\"(A) = 3, time(B -> D) = 4, cost(B) = 1");
    assertThat(Restatement.check(session, "OF ward")).isEqualTo(7);
    assertThat(session.lines("EXPLAIN ESTIMATE \"time\" OF ward"))
        .contains("\"time\"(\"A\") | 3 | workflow");
  }

  @Test
  void theInfoOfARowNamesItsScenarioWhereNoColumnDoes() {
    drawWard();
    Result result =
        session.run(
            "ESTIMATE time OF ward COMPARE a { time(A) = 1 }, b { time(A) = 2 } ORDER BY time DESC");
    List<Object> named = new ArrayList<>();
    result.rows().forEachRemaining(row -> named.add(result.info().get().get("scenario")));
    assertThat(named).containsExactly("b", "a");
  }
}
