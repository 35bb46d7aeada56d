package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.wql.engine.analysis.RequestResolver;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Execution;
import org.wql.engine.events.CaseRun;
import org.wql.engine.events.SimulationModel;
import org.wql.engine.events.VariateSource;
import org.wql.engine.events.VisitLog;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.BoundNet;
import org.wql.engine.plan.Estimate;
import org.wql.engine.replay.Replayer;
import org.wql.translator.Translator;

/**
 * Runs a workflow with tokens, as an estimate does, and checks what else WQL says about those runs.
 */
public final class SimulatedTraces {
  private static final int RUNS = 40;

  private SimulatedTraces() {}

  /** Returns the number of different traces that got to the end. */
  public static int assertAllFit(Workflow workflow, String facts) {
    Session session = new Session();
    session.save(workflow);
    Translator translator = new Translator(Limits.DEFAULTS);
    String query = "ESTIMATE time OF \"%s\" WHERE { %s }".formatted(workflow.label(), facts);
    Estimate estimate = (Estimate) translator.translate(query, Map.of(), null).statements().get(0);
    Execution execution =
        new Execution(
            session, translator.guards(), Options.DEFAULTS, Limits.DEFAULTS, Watchdog.NONE);
    BoundNet net =
        Scenario.of(RequestResolver.resolve(execution, estimate.question(), warning -> {}))
            .tokenNet();
    VariateSource variates =
        new VariateSource(
            new SimulationModel(net), List.of(), new SplitMix64(1L), UnaryOperator.identity());
    Replayer replayer = new Replayer(workflow, Watchdog.NONE);
    FlowGraph graph = FlowGraph.of(workflow);
    BitSet reachable = new BitSet();
    graph.starts(null).forEach(start -> reachable.set(graph.number(start)));
    reachable.or(graph.after(reachable));
    Set<List<String>> traces = new HashSet<>();
    for (int i = 0; i < RUNS; i++) {
      CaseRun run = new CaseRun(variates, true, CaseRun.MOST_STEPS, () -> {});
      if (run.run()) {
        List<State> states = visited(workflow, run.log());
        assertThat(states)
            .as("reachable to VALIDATE and FIND")
            .allMatch(state -> reachable.get(graph.number(state)));
        traces.add(states.stream().filter(workflow::isStep).map(State::label).toList());
      }
    }
    for (List<String> trace : traces) {
      assertThat(replayer.replay(trace, false).misfit()).as("%s", trace).isNull();
      assertThat(replayer.replay(trace.subList(0, trace.size() / 2), true).misfit())
          .as("the first half of %s", trace)
          .isNull();
    }
    return traces.size();
  }

  private static List<State> visited(Workflow workflow, VisitLog log) {
    return IntStream.range(0, log.size())
        .map(i -> log.get(i).element())
        .filter(element -> element >= 0 && element < workflow.states().size())
        .mapToObj(workflow.states()::get)
        .toList();
  }
}
