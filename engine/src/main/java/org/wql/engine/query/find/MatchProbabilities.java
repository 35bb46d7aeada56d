package org.wql.engine.query.find;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.MethodSelection;
import org.wql.engine.analysis.RequestResolver;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.StructureRules;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Ref;
import org.wql.engine.simulation.SampledModel;
import org.wql.engine.solution.Figure;

/** Works out the {@code probability} column, once for each ordering property of a workflow. */
final class MatchProbabilities {
  /** Unless the options say otherwise. There may be a simulation for every row. */
  private static final long SAMPLES = 100_000;

  /** With no success in n runs, the chance is below this over n, at 99% confidence. */
  private static final double UNSEEN = 5.3;

  private static final double EXACT = 1e-9;

  private final Execution execution;
  private final Options options;
  private final Consumer<String> warnings;
  private final Map<OrderingProperty, Optional<Double>> known = new HashMap<>();
  private String workflowUri = "";
  private Optional<RunnableModel> model = Optional.empty();
  private double error;

  MatchProbabilities(Execution execution, Options given, Consumer<String> warnings) {
    this.execution = execution;
    this.warnings = warnings;
    Options sampled =
        given.isSet("samples") || given.isSet("precision")
            ? given
            : given.with(Map.of("samples", SAMPLES));
    // A discovered workflow that forgets how a case got somewhere makes up ways that no case took.
    this.options = sampled.isSet("history") ? sampled : sampled.with(Map.of("history", "set"));
  }

  /** Null, with a warning, for a workflow that cannot run. */
  @Nullable Double of(IndexedWorkflow indexed, int from, int to, BitSet avoided) {
    Workflow workflow = indexed.workflow();
    if (!workflow.uri().equals(workflowUri)) {
      workflowUri = workflow.uri();
      known.clear();
      model = attempt(workflow, within -> model(workflow, within));
    }
    Set<String> avoidedUris =
        avoided.stream().mapToObj(state -> indexed.state(state).uri()).collect(Collectors.toSet());
    OrderingProperty property =
        new OrderingProperty(indexed.state(from).uri(), indexed.state(to).uri(), avoidedUris);
    return known
        .computeIfAbsent(
            property,
            key ->
                model.flatMap(runs -> attempt(workflow, within -> chance(runs, property, within))))
        .orElse(null);
  }

  /** One workflow's fault does not spoil a search through all of them. */
  private <T> Optional<T> attempt(Workflow workflow, Function<Execution, T> work) {
    TemporaryCharge charged = new TemporaryCharge(execution.watchdog());
    try {
      return Optional.of(
          work.apply(
              new Execution(
                  execution.catalog(), execution.guards(), options, execution.limits(), charged)));
    } catch (WqlException e) {
      warnings.accept("\"%s\" has no probability. %s".formatted(workflow.label(), e.detail()));
      return Optional.empty();
    } finally {
      charged.release();
    }
  }

  /** Working memory that is given back after each chance. */
  private static final class TemporaryCharge implements Watchdog {
    private final Watchdog owner;
    private long bytesHeld;

    TemporaryCharge(Watchdog owner) {
      this.owner = owner;
    }

    @Override
    public void check() {
      owner.check();
    }

    @Override
    public void charge(long bytes) {
      owner.charge(bytes);
      bytesHeld += bytes;
    }

    void release() {
      charge(-bytesHeld);
    }
  }

  private RunnableModel model(Workflow workflow, Execution within) {
    Question question =
        Question.unsteered(new Ref(Ref.RefKind.URI, workflow.uri(), SourcePosition.NONE));
    RunnableModel built =
        Scenario.of(
                RequestResolver.resolve(
                    within,
                    question,
                    warning -> warnings.accept("\"%s\": %s".formatted(workflow.label(), warning))))
            .modelOfPaths();
    if (built instanceof Problem) {
      Workflow runs = built.unfolding().workflow();
      Optional<String> fault =
          StructureRules.faults(runs).stream().map(StructureRules.Fault::message).findFirst();
      if (fault.isPresent() || FlowGraph.of(runs).starts(null).isEmpty()) {
        throw new WqlException(ErrorCode.INVALID_MODEL, fault.orElse("It has no initial state."));
      }
    }
    return built;
  }

  private double chance(RunnableModel runs, OrderingProperty property, Execution within) {
    RunnableModel watched =
        runs instanceof SampledModel tokens
            ? new MonitoredTokenModel(tokens, property)
            : ProductAutomaton.of(runs.unfolding(), property, within);
    Figure chance = new MethodSelection(within, options).reach(watched);
    double unseen =
        runs instanceof SampledModel && chance.value() == 0
            ? UNSEEN / (double) Objects.requireNonNullElse(options.samples(), SAMPLES)
            : 0;
    error = Math.max(error, Math.max(chance.error(), unseen));
    return chance.value();
  }

  /** How far off any probability so far can be, unless all were exact. */
  OptionalDouble error() {
    return error > EXACT ? OptionalDouble.of(error) : OptionalDouble.empty();
  }
}
