package org.wql.engine.query.load;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.ColumnEvaluator;
import org.wql.engine.analysis.ElementColumns;
import org.wql.engine.analysis.MethodOutcome;
import org.wql.engine.analysis.MovableInput;
import org.wql.engine.analysis.RowFigures;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.analysis.ScenarioInput;
import org.wql.engine.analysis.ScenarioRows;
import org.wql.engine.analysis.ScenarioSolver;
import org.wql.engine.analysis.Uncertainty;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Iterators;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.PoolNotes;
import org.wql.engine.load.Experiment;
import org.wql.engine.load.LoadSample;
import org.wql.engine.load.LoadScenario;
import org.wql.engine.load.Observables;
import org.wql.engine.load.OfferedLoad;
import org.wql.engine.load.PrecisionRule;
import org.wql.engine.load.SampledValue;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Horizon;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.result.Heading;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/** Gives the rows of scenarios under load, which one experiment simulates side by side. */
final class LoadSolver implements ScenarioSolver {
  /** Each input of SENSITIVITY takes two more experiments, with the same random numbers. */
  private static final long MOST_CASES_PER_VARIATION = 500_000;

  private static final Set<Expression> KNOWN_WITHOUT_SIMULATING =
      Set.of(
          Expression.LoadField.RESOURCE,
          Expression.LoadField.SIZE,
          Expression.LoadField.LOAD,
          Expression.Field.SCENARIO);

  private final List<LoadScenario> scenarios;
  private final Observables wanted;
  private final Horizon horizon;
  private final Options options;
  private final int threads;
  private final List<LoadSample> samples = new ArrayList<>();

  LoadSolver(
      List<LoadScenario> scenarios,
      Observables wanted,
      Horizon horizon,
      Options options,
      int threads) {
    this.scenarios = scenarios;
    this.wanted = wanted;
    this.horizon = horizon;
    this.options = options;
    this.threads = threads;
  }

  List<LoadScenario> scenarios() {
    return scenarios;
  }

  Observables wanted() {
    return wanted;
  }

  Horizon horizon() {
    return horizon;
  }

  boolean simulates() {
    return wanted.grouping() != LoadQuery.Grouping.RESOURCE
        || !KNOWN_WITHOUT_SIMULATING.containsAll(wanted.leaves());
  }

  private List<LoadSample> samples() {
    if (samples.isEmpty()) {
      Consumer<String> warnings = scenarios.get(0).scenario().request().warnings();
      if (simulates()) {
        scenarios.forEach(scenario -> Experiment.inScenario(scenario, scenario::requireUnits));
        PrecisionRule rule = new PrecisionRule(wanted, options);
        samples.addAll(new Experiment(scenarios, wanted, horizon, options, threads).run(rule));
        rule.missed(samples).ifPresent(warnings);
        samples.forEach(sample -> warnOfFailures(sample, warnings));
      } else {
        for (LoadScenario scenario : scenarios) {
          if (wanted.leaves().contains(Expression.LoadField.LOAD)) {
            Experiment.inScenario(
                scenario,
                () -> scenario.requireArrivals(new Horizon(null, null, horizon.start(), null)));
          }
          samples.add(LoadSample.unsimulated(scenario, wanted));
        }
      }
      if (wanted.resources() || wanted.grouping() == LoadQuery.Grouping.RESOURCE_AND_HOUR) {
        Workflow workflow = scenarios.get(0).scenario().request().workflow();
        workflow
            .load()
            .resources()
            .forEach(each -> PoolNotes.staffingWarning(workflow, each.name()).ifPresent(warnings));
      }
      if (wanted.leaves().contains(Expression.LoadField.LOAD)) {
        scenarios.forEach(scenario -> scenario.offeredLoad().caveats().forEach(warnings));
      }
    }
    return samples;
  }

  static void warnOfFailures(LoadSample sample, Consumer<String> warnings) {
    Scenario scenario = sample.scenario().scenario();
    SampledValue reach = sample.value(Expression.Field.REACH, LoadSample.Key.TOTAL, sample);
    String prefix =
        scenario.name() == null ? "" : "Scenario " + WqlText.name(scenario.name()) + ": ";
    if (reach == null) {
      warnings.accept(
          prefix + (sample.cases() == 0 ? "No case arrived." : "No simulated case got to FROM."));
    } else if (reach.value() < 1) {
      warnings.accept(
          prefix
              + "The figures of cases are about the %s of them that get to %s."
                  .formatted(
                      OfferedLoad.percent(reach.value()),
                      scenario.request().to().isEmpty() ? "the end" : "TO"));
    }
  }

  @Override
  public ScenarioRows solve(Scenario scenario) {
    LoadSample sample =
        samples().stream()
            .filter(each -> each.scenario().scenario().equals(scenario))
            .findFirst()
            .orElseThrow();
    Solution solution =
        new Solution(
            simulates() ? Options.Method.SIMULATION : Options.Method.EXACT,
            Figure.exact(1),
            List.of(),
            Map.of(),
            List.of(),
            sample.cases(),
            List.of());
    MethodOutcome outcome =
        new MethodOutcome(solution, "Cases compete for resources.", null, 1, List.of());
    return new ScenarioRows(
        Iterators.map(
            sample.rows().iterator(),
            row ->
                new RowFigures(
                    () -> row, leaf -> cell(sample, row, leaf), () -> drawing(scenario, row))),
        () -> outcome,
        scenario);
  }

  private static List<Trail> drawing(Scenario scenario, LoadSample.Key row) {
    Workflow workflow = scenario.request().workflow();
    return row.grouping() == LoadQuery.Grouping.STATE
        ? List.of(Trail.of(workflow, workflow.state(requireNonNull(row.name()))))
        : List.of();
  }

  private @Nullable Object cell(LoadSample sample, LoadSample.Key row, Expression leaf) {
    if (leaf == Expression.LoadField.RESOURCE || leaf == Expression.LoadField.STREAM) {
      return ArrivalStream.UNNAMED.equals(row.name()) ? null : row.name();
    } else if (leaf == Expression.LoadField.HOUR_OF_WEEK) {
      return (long) row.hour();
    } else if (leaf == Expression.Field.COSTS) {
      Map<String, @Nullable Object> costs = new TreeMap<>();
      wanted
          .costs()
          .forEach(cost -> costs.put(cost.name(), cell(sample, row, new Expression.Amount(cost))));
      return costs;
    }
    SampledValue value = sample.value(leaf, row, samples.get(0));
    if (value == null) {
      Workflow workflow = sample.scenario().scenario().request().workflow();
      return row.grouping() == LoadQuery.Grouping.STATE
          ? ElementColumns.of(leaf, workflow, workflow.state(requireNonNull(row.name())))
          : null;
    }
    return leaf == Expression.LoadField.SIZE
        ? (Object) Math.round(value.value())
        : bounded(value.figure(), leaf);
  }

  /** No interval reaches below 0 where the value cannot, nor that of a probability above 1. */
  private static Figure bounded(Figure figure, Expression leaf) {
    boolean share =
        leaf instanceof Expression.Chance
            || leaf == Expression.Field.PROBABILITY
            || leaf == Expression.Field.REACH;
    boolean signed =
        leaf instanceof Expression.Delta
            || (ColumnEvaluator.unit(leaf) == Heading.Unit.PLAIN
                && !(leaf instanceof Expression.LoadField));
    return new Figure(
        figure.value(),
        signed ? figure.low() : Math.max(0, figure.low()),
        share ? Math.min(1, figure.high()) : figure.high());
  }

  @Override
  public List<MovableInput> inputs(Scenario scenario) {
    return Stream.<MovableInput>concat(
            ScenarioInput.of(scenario).stream(), LoadInput.of(scenarios.get(0).load()).stream())
        .toList();
  }

  @Override
  public boolean dependsOn(MovableInput input) {
    return !(input instanceof ScenarioInput own)
        || own.measure() == null
        || wanted.measures().contains(own.measure());
  }

  @Override
  public ScenarioSolver forVariationsOf(ScenarioRows baseline) {
    Options fixed =
        options.isSet("samples")
            ? options
            : options.with(
                Map.of(
                    "samples",
                    Math.max(2, Math.min(MOST_CASES_PER_VARIATION, samples.get(0).cases()))));
    return scenario -> {
      LoadScenario varied = LoadScenario.of(scenario);
      if (!varied.hasUnits()) {
        throw new WqlException(ErrorCode.OVERLOAD, "A step has too few units.");
      } else if (varied.casesPerSecond() == 0) {
        throw new WqlException(ErrorCode.CANNOT_FINISH, "No case arrives.");
      }
      return new LoadSolver(List.of(varied), wanted, horizon, fixed, threads).solve(scenario);
    };
  }

  @Override
  public Map<String, Object> info(
      List<ScenarioRows> solved, Uncertainty uncertainty, Collection<String> earlier) {
    return infoOf(samples(), uncertainty, earlier);
  }

  static Map<String, Object> infoOf(
      List<LoadSample> samples, Uncertainty uncertainty, Collection<String> earlier) {
    Set<String> warnings = new LinkedHashSet<>(earlier);
    long cases = samples.stream().mapToLong(LoadSample::cases).sum();
    Map<String, Object> info = new LinkedHashMap<>();
    boolean simulated = samples.get(0).isSimulated();
    info.put("method", (simulated ? Options.Method.SIMULATION : Options.Method.EXACT).label());
    if (simulated) {
      info.put("samples", cases);
      samples.stream()
          .map(sample -> sample.value(Expression.Field.REACH, LoadSample.Key.TOTAL, sample))
          .filter(Objects::nonNull)
          .mapToDouble(SampledValue::value)
          .min()
          .ifPresent(reach -> info.put("reach", reach));
    }
    if (samples.get(0).warmUp() > 0) {
      info.put("warmUp", samples.get(0).warmUp());
    }
    uncertainty.addTo(info, simulated, warnings);
    info.put("warnings", List.copyOf(warnings));
    return info;
  }
}
