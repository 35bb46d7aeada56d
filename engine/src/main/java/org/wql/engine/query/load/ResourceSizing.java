package org.wql.engine.query.load;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.ColumnEvaluator;
import org.wql.engine.analysis.Uncertainty;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.binding.PoolNotes;
import org.wql.engine.load.Experiment;
import org.wql.engine.load.LoadSample;
import org.wql.engine.load.LoadScenario;
import org.wql.engine.load.Observables;
import org.wql.engine.load.OfferedLoad;
import org.wql.engine.load.PrecisionRule;
import org.wql.engine.load.SampledValue;
import org.wql.engine.load.StoppingRule;
import org.wql.engine.model.Resource;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.plan.Ref;
import org.wql.engine.result.Heading;
import org.wql.engine.result.LoadText;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** {@code SIZE}: the cheapest sizes of some resources that meet the targets. */
final class ResourceSizing {
  /** The shortfall of a plan that has no long run, before its load is added. */
  private static final double HOPELESS = 1e9;

  /** How a plan did, and why it could not be simulated if so. */
  private record TrialOutcome(double shortfall, boolean decided, String reason) {}

  private final LoadQuery.Sizing query;
  private final LoadScenario base;
  private final Options options;
  private final int threads;
  private final Collection<String> warnings;
  private final List<Resource> sized;
  private final Observables wanted;
  private final PrecisionRule precise;
  private final PlanTrial trial;
  private final Map<List<Integer>, TrialOutcome> outcomes = new LinkedHashMap<>();

  ResourceSizing(
      LoadQuery.Sizing query, LoadScenario base, int threads, Collection<String> warnings) {
    this.query = query;
    this.base = base.requireArrivals(query.horizon());
    this.threads = threads;
    this.warnings = warnings;
    options = base.scenario().request().options();
    sized = query.resources().stream().map(this::resource).distinct().toList();
    wanted =
        LoadQueries.observables(
            List.of(base),
            LoadQuery.Grouping.RESOURCE,
            Stream.concat(
                query.targets().stream().map(LoadQuery.Target::value),
                Stream.of(Expression.LoadField.UTILIZATION)),
            base.costs());
    precise = new PrecisionRule(wanted, options);
    trial = new PlanTrial(query.targets(), sized, precise);
  }

  private Resource resource(Ref name) {
    Resource resource = base.load().resource(name.text());
    if (resource == null) {
      throw LoadBinding.unknownResource(
              base.scenario().request().workflow(),
              name.text(),
              base.load().resources().stream().map(Resource::name).toList())
          .at(name.place());
    }
    PoolNotes.staffingWarning(base.scenario().request().workflow(), resource.name())
        .ifPresent(warnings::add);
    return resource;
  }

  Result result() {
    List<Integer> none = sized.stream().map(resource -> -resource.size()).toList();
    List<Integer> plan = sized.stream().map(this::unlimited).toList();
    requirePossible(plan);
    boolean paid = sized.stream().anyMatch(resource -> resource.payPerHour() > 0);
    // Resources that cost nothing stay unlimited at first, and then get the fewest heads.
    for (boolean byPay : paid ? List.of(true, false) : List.of(false)) {
      List<Integer> upper = plan;
      List<Integer> lower =
          IntStream.range(0, sized.size())
              .mapToObj(i -> (sized.get(i).payPerHour() > 0) == byPay ? none.get(i) : upper.get(i))
              .toList();
      CheapestPlan search = new CheapestPlan(judge(byPay), lower, upper);
      plan = search.find();
      if (search.gaveUp()) {
        warnings.add(
            "There are too many plans to try. No resource of this one can shrink, but a cheaper mix may exist.");
      }
    }
    if (paid && sized.stream().anyMatch(resource -> resource.payPerHour() == 0)) {
      warnings.add(
          "Resources with no pay count as free, so the plan uses as many of them as save any pay.");
    }
    return rows(plan);
  }

  private CheapestPlan.Judge judge(boolean byPay) {
    Map<List<Integer>, Double> costs = new HashMap<>();
    return new CheapestPlan.Judge() {
      @Override
      public double shortfall(List<Integer> plan) {
        return outcome(plan).shortfall();
      }

      @Override
      public double cost(int resource, int change) {
        return byPay
            ? costs.computeIfAbsent(List.of(resource, change), key -> pay(resource, change))
            : sized.get(resource).size() + change;
      }
    };
  }

  /** For an hour, on average over the week. */
  private double pay(int resource, int change) {
    return sized.get(resource).payPerHour() * sized.get(resource).resized(change).profile().mean();
  }

  /** So many more units that no step waits for one while the resource is open. */
  private int unlimited(Resource resource) {
    Long cases = query.horizon().cases();
    double many =
        Math.min(
            base.mostAtOnce(resource.name()),
            cases == null ? Double.POSITIVE_INFINITY : 1000.0 * cases);
    return (int) Math.min(Resource.MOST_UNITS - resource.size(), Math.min(100_000, many));
  }

  private LoadScenario scenario(List<Integer> plan) {
    return base.withResources(
        base.load().resources().stream()
            .map(each -> sized.contains(each) ? each.resized(plan.get(sized.indexOf(each))) : each)
            .toList());
  }

  private LoadSample simulate(List<Integer> plan, StoppingRule rule) {
    return new Experiment(List.of(scenario(plan)), wanted, query.horizon(), options, threads)
        .run(rule)
        .get(0);
  }

  private TrialOutcome outcome(List<Integer> plan) {
    return outcomes.computeIfAbsent(plan, this::attempt);
  }

  private TrialOutcome attempt(List<Integer> plan) {
    LoadScenario scenario = scenario(plan);
    if (!scenario.hasUnits()) {
      return new TrialOutcome(
          Double.MAX_VALUE,
          true,
          "A step needs units that are never on shift together, or of a resource that is not sized.");
    }
    double loads =
        base.load().resources().stream()
            .mapToDouble(each -> Math.min(1e3, scenario.offeredLoad().of(each.name())))
            .filter(load -> load >= 1)
            .sum();
    if (query.horizon().isLongRun() && scenario.offeredLoad().isExcessive()) {
      return new TrialOutcome(HOPELESS * (1 + loads), true, "");
    }
    Set<String> before = Set.copyOf(warnings);
    try {
      LoadSample sample = simulate(plan, trial);
      return new TrialOutcome(trial.shortfall(sample), trial.isDecided(sample), "");
    } catch (WqlException e) {
      if (e.code() != ErrorCode.OVERLOAD && e.code() != ErrorCode.CANNOT_FINISH) {
        throw e;
      }
      return new TrialOutcome(HOPELESS * (1 + loads), true, e.detail());
    } finally {
      // They are about a plan that may not be the answer.
      warnings.retainAll(before);
    }
  }

  private void requirePossible(List<Integer> unlimited) {
    TrialOutcome outcome = outcome(unlimited);
    if (outcome.shortfall() <= 0) {
      return;
    }
    String names =
        sized.stream()
            .map(each -> WqlText.quoted(each.name()))
            .collect(Collectors.joining(" and "));
    SourcePosition place = query.resources().get(0).place();
    if (outcome.shortfall() >= HOPELESS) {
      throw new WqlException(
          ErrorCode.OVERLOAD,
          place,
          "No size of %s will do. %s"
              .formatted(
                  names,
                  outcome.reason().isEmpty()
                      ? scenario(unlimited).offeredLoad().excess().detail()
                      : outcome.reason()));
    }
    LoadSample best = simulate(unlimited, precise);
    throw new WqlException(
        ErrorCode.CANNOT_FINISH,
        place,
        "No size of %s meets the conditions. With unlimited units, %s."
            .formatted(
                names,
                query.targets().stream()
                    .map(
                        target ->
                            target.name() + " is " + shown(trial.achieved(best, target), target))
                    .collect(Collectors.joining(", and "))));
  }

  private static String shown(@Nullable SampledValue value, LoadQuery.Target target) {
    if (value == null) {
      return "unknown";
    }
    return switch (ColumnEvaluator.unit(target.value())) {
      case TIME ->
          LoadText.rounded(value.value(), 4)
              + " s"
              + (value.value() < 600
                  ? ""
                  : " (" + LoadText.rounded(value.value() / 3600, 3) + " h)");
      case PROBABILITY -> OfferedLoad.percent(value.value());
      default -> LoadText.rounded(value.value(), 4);
    };
  }

  private Result rows(List<Integer> plan) {
    LoadSample sample = simulate(plan, precise);
    precise.missed(List.of(sample)).ifPresent(warnings::add);
    LoadSolver.warnOfFailures(sample, warnings::add);
    warnOfNoise(plan, sample);
    Uncertainty uncertainty = new Uncertainty();
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < plan.size(); i++) {
      SampledValue used =
          sample.value(Expression.LoadField.UTILIZATION, LoadSample.Key.of(sized.get(i)), sample);
      uncertainty.countRow();
      uncertainty.note("utilization", used == null ? null : used.figure());
      rows.add(
          Row.of(
              sized.get(i).name(),
              (long) sized.get(i).size() + plan.get(i),
              (long) plan.get(i),
              used == null ? null : used.value()));
    }
    Map<String, Object> achieved = new LinkedHashMap<>();
    Map<String, Object> intervals = new LinkedHashMap<>();
    Map<String, Object> units = new LinkedHashMap<>();
    for (LoadQuery.Target target : query.targets()) {
      SampledValue value = trial.achieved(sample, target);
      if (value != null) {
        achieved.put(target.name(), value.value());
        units.put(
            target.name(), ColumnEvaluator.unit(target.value()).name().toLowerCase(Locale.ROOT));
        if (Double.isFinite(value.error()) && value.error() > 1e-9 * Math.abs(value.value())) {
          intervals.put(target.name(), List.of(value.figure().low(), value.figure().high()));
        }
      }
    }
    Map<String, Object> info = LoadSolver.infoOf(List.of(sample), uncertainty, warnings);
    info.putAll(
        Map.of(
            "achieved",
            achieved,
            "achievedIntervals",
            intervals,
            "achievedUnits",
            units,
            "plans",
            (long) outcomes.size()));
    return new Result(
        Stream.concat(
                Heading.plain("resource", "size", "change").stream(),
                Stream.of(new Heading("utilization", Heading.Unit.PROBABILITY)))
            .toList(),
        rows.iterator(),
        () -> info);
  }

  private void warnOfNoise(List<Integer> plan, LoadSample sample) {
    if (trial.shortfall(sample) > 0 || !(outcome(plan).decided() || trial.isDecided(sample))) {
      warnings.add(
          "Noise cannot tell this plan from a larger one: it meets the conditions only within its interval. A finer precision may tell.");
    }
    outcomes.entrySet().stream()
        .filter(entry -> !entry.getValue().decided() && entry.getValue().shortfall() > 0)
        .map(Map.Entry::getKey)
        .filter(other -> IntStream.range(0, plan.size()).anyMatch(i -> other.get(i) < plan.get(i)))
        .min(Comparator.comparingInt(other -> other.stream().mapToInt(change -> change).sum()))
        .ifPresent(
            other ->
                warnings.add(
                    "Noise cannot tell this plan from one with %s, which misses the conditions only within its interval. A finer precision may tell."
                        .formatted(
                            IntStream.range(0, plan.size())
                                .filter(
                                    i ->
                                        !other.get(i).equals(plan.get(i))
                                            && other.get(i) != unlimited(sized.get(i)))
                                .mapToObj(
                                    i ->
                                        WqlText.name(sized.get(i).name())
                                            + " = "
                                            + (sized.get(i).size() + other.get(i)))
                                .collect(Collectors.joining(", ")))));
  }
}
