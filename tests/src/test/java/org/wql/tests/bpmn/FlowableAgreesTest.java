package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.flowable.engine.ProcessEngine;
import org.flowable.engine.ProcessEngineConfiguration;
import org.flowable.engine.impl.cfg.StandaloneInMemProcessEngineConfiguration;
import org.flowable.job.api.Job;
import org.flowable.task.api.Task;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wql.engine.base.WqlText;

/** Generated diagrams run the same tasks, and take as long, as in the process engine Flowable. */
class FlowableAgreesTest {
  private static final long START = Instant.parse("2030-01-07T00:00:00Z").toEpochMilli();
  private static final ProcessEngine FLOWABLE = start();

  private record Run(Map<String, Double> tasks, double seconds) {}

  private static ProcessEngine start() {
    StandaloneInMemProcessEngineConfiguration configuration =
        new StandaloneInMemProcessEngineConfiguration();
    configuration.setDisableIdmEngine(true).setDisableEventRegistry(true);
    configuration
        .setHistory("none")
        .setAsyncExecutorActivate(false)
        .setCreateDiagramOnDeploy(false);
    return configuration
        .setDatabaseSchemaUpdate(ProcessEngineConfiguration.DB_SCHEMA_UPDATE_TRUE)
        .buildProcessEngine();
  }

  @AfterAll
  static void stop() {
    FLOWABLE.close();
  }

  static LongStream seeds() {
    return LongStream.range(0, Boolean.getBoolean("wql.long") ? 1000 : 20);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void runsTheSameTasks(long seed) {
    TimedDiagram diagram = new TimedDiagram(seed);
    Run expected = onFlowable(diagram);
    Desk desk = new Desk();
    desk.load("w.bpmn", diagram.xml());
    StringJoiner facts = new StringJoiner(", ", " OF w WHERE { ", " } OPTIONS { samples = 100 }");
    diagram.variables.forEach((name, value) -> facts.add(name + " = " + WqlText.scalar(value)));
    diagram.taskSeconds.forEach(
        (task, seconds) -> facts.add("time(%s) = %d, cost(%1$s) = 1".formatted(task, seconds)));

    // A task's cost counts its instances, where its visits count the times that it was entered.
    Map<String, Double> tasks =
        new TreeMap<>(desk.ask("ESTIMATE node, cost" + facts).byFirstColumn());
    tasks
        .entrySet()
        .removeIf(row -> !diagram.taskSeconds.containsKey(row.getKey()) || row.getValue() == 0);
    assertThat(tasks).as("%s%n%s", facts, diagram.xml()).isEqualTo(expected.tasks());
    assertThat(desk.ask("ESTIMATE time" + facts).number("time"))
        .isCloseTo(expected.seconds(), within(1e-3));
  }

  /** Moves Flowable's clock from one due task or timer to the next. */
  @SuppressWarnings("JavaUtilDate")
  private static Run onFlowable(TimedDiagram diagram) {
    var clock = FLOWABLE.getProcessEngineConfiguration().getClock();
    clock.setCurrentTime(new Date(START));
    FLOWABLE.getRepositoryService().createDeployment().addString("w.bpmn", diagram.xml()).deploy();
    String instance =
        FLOWABLE
            .getRuntimeService()
            .startProcessInstanceByKey("process", diagram.variables)
            .getId();
    Map<String, String> started = new HashMap<>();
    while (true) {
      TreeMap<Long, Runnable> due = new TreeMap<>();
      for (Task task :
          FLOWABLE.getTaskService().createTaskQuery().processInstanceId(instance).list()) {
        started.put(task.getId(), task.getName());
        due.put(
            task.getCreateTime().getTime() + 1000L * diagram.taskSeconds.get(task.getName()),
            () -> FLOWABLE.getTaskService().complete(task.getId()));
      }
      for (Job timer :
          FLOWABLE
              .getManagementService()
              .createTimerJobQuery()
              .processInstanceId(instance)
              .list()) {
        due.putIfAbsent(timer.getDuedate().getTime(), () -> fire(timer));
      }
      if (due.isEmpty()) {
        assertThat(
                FLOWABLE
                    .getRuntimeService()
                    .createProcessInstanceQuery()
                    .processInstanceId(instance)
                    .count())
            .isZero();
        Map<String, Double> tasks = new TreeMap<>();
        started.values().forEach(name -> tasks.merge(name, 1.0, Double::sum));
        return new Run(tasks, (clock.getCurrentTime().getTime() - START) / 1000.0);
      }
      clock.setCurrentTime(new Date(due.firstKey()));
      due.firstEntry().getValue().run();
    }
  }

  private static void fire(Job timer) {
    FLOWABLE
        .getManagementService()
        .executeJob(
            FLOWABLE.getManagementService().moveTimerToExecutableJob(timer.getId()).getId());
  }
}
