package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.wql.tests.store.Harness;

/** Who does what next, and how long each case still needs. */
@ExtendWith(Harness.Shared.class)
class WorklistTest {
  private final Desk desk;

  WorklistTest(Harness harness) {
    desk = new Desk(harness);
  }

  private List<Object> steps(String workflow, String role) {
    return desk.ask("SHOW WORKLIST OF \"%s\" FOR ROLE \"%s\"".formatted(workflow, role))
        .column("step");
  }

  @Test
  void givesEachRoleItsStepsAsACaseGoesOn() {
    record Stage(String done, String clerk, String manager, String director, int minutes) {}
    desk.load("leave.ttl", Desk.example("process-types/leave.ttl"));
    desk.ask("CREATE RECORD a OF leave { days = 10 }");

    for (Stage stage :
        List.of(
            new Stage("", "[Register]", "[]", "[]", 52),
            new Stage("Register", "[Check balance]", "[Find cover]", "[Find cover]", 47),
            new Stage("Find cover", "[Check balance]", "[]", "[]", 27),
            new Stage("Check balance", "[]", "[]", "[Sign]", 17),
            new Stage("Sign", "[Notify]", "[]", "[]", 2))) {
      if (!stage.done().isEmpty()) {
        desk.ask("ALTER RECORD a { DONE \"%s\" IN 0 }".formatted(stage.done()));
      }
      assertThat(steps("leave", "Clerk")).hasToString(stage.clerk());
      assertThat(steps("leave", "Manager")).hasToString(stage.manager());
      assertThat(steps("leave", "Director")).hasToString(stage.director());
      desk.ask("SHOW WORKLIST OF leave").is("time", 60 * stage.minutes());
    }
    desk.ask("ALTER RECORD a { DONE \"Notify\" IN 0 }");
    assertThat(desk.ask("SHOW WORKLIST OF leave").lines()).isEmpty();
  }

  @Test
  void solvesTheModelOnceForAThousandCases() {
    List<String> steps = List.of("Register", "Find cover", "Check balance", "Sign");
    desk.load("leave.ttl", Desk.example("process-types/leave.ttl"));
    StringBuilder script = new StringBuilder();
    for (int i = 0; i < 1000; i++) {
      script.append("CREATE RECORD \"%d\" OF leave { days = %d".formatted(i, 4 + i));
      steps.subList(0, i % 5).forEach(step -> script.append(", DONE \"" + step + "\" IN 1"));
      script.append(" };");
    }
    desk.ask(script.toString());

    Answer answer = desk.ask("SHOW WORKLIST OF leave");

    assertThat(answer.info()).containsEntry("solutions", 1L);
    assertThat(answer.rows()).hasSize(1200);
    assertThat(answer.column("time")).containsOnly(3120.0, 2820.0, 1620.0, 1020.0, 120.0);

    desk.ask("CREATE RECORD short OF leave { days = 1 }");
    assertThat(desk.ask("SHOW WORKLIST OF leave").info()).containsEntry("solutions", 2L);
  }

  @Test
  void listsEachAlternativeOfAnOpenChoice() {
    desk.load("leave.ttl", Desk.example("process-types/leave.ttl"));
    desk.ask("CREATE RECORD a OF leave { urgent = true }");

    assertThat(desk.ask("SHOW WORKLIST OF leave").lines())
        .containsExactly("a | Approve | Manager | 960.0", "a | Register | Clerk | 960.0");
    assertThat(desk.error("SHOW WORKLIST OF leave FOR ROLE Clark"))
        .contains("[WQL-UNKNOWN_NAME]", "Did you mean \"Clerk\"");
  }

  @Test
  void followsTheClassesOfRolesThatAreIndividuals() {
    desk.load("report.rdf", Desk.resource("report.rdf"));
    desk.ask(
        "CREATE RECORD a OF report { DONE \"Draft\" IN 0 }; CREATE RECORD b OF report { x = 1 }");

    assertThat(steps("report", "Editor")).containsExactly("Plot", "Translate", "Draft");
    assertThat(steps("report", "translator")).containsExactly("Plot", "Translate");
    assertThat(steps("report", "analyst")).containsExactly("Plot", "Draft");
  }

  @Test
  void takesTheRolesOfADiagramFromItsLanes() {
    desk.load("w.bpmn", Desk.example("bpmn/going-home.bpmn"));
    desk.ask(
        """
        SET time("Ward round" OF w) = 300, time("Book transport" OF w) = 1000;
        CREATE RECORD a OF w { DONE "Blood test" IN 0 };
        CREATE RECORD b OF w { DONE "Ward round" IN 0, DONE "Blood test" IN 0, DONE "Book transport" IN 0 }
        """);

    assertThat(desk.ask("SHOW WORKLIST OF w").lines())
        .containsExactly(
            "a | Book transport | Nurse | 1000.0",
            "a | Ward round | Doctor | 1000.0",
            "b | Write prescription | Doctor | 600.0");
    assertThat(steps("w", "Nurse")).containsExactly("Book transport");
    assertThat(steps("w", "Ward")).hasSize(3);
  }
}
