package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.Operator;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.DrawnVariable;
import org.wql.engine.model.ElementIndex;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.simulation.SampledModel;
import org.wql.engine.simulation.Sampler;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.ElementFigures;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/**
 * A run whose case first draws some variables: one model for each combination of their values.
 * Means are the weighted sums of the models' own, by the law of total expectation, and so as exact
 * as those. Anything else is simulated, each run in a model drawn by its weight. The cost is that
 * of one model times the combinations.
 */
final class CaseMixture implements SampledModel {
  private static final int MOST_COMBINATIONS = 256;

  private record Combination(double weight, Inputs inputs) {}

  private final Request request;
  private final String reason;
  private final List<Combination> parts;
  private final List<RunnableModel> models;
  private final List<SampledModel> sampled;

  private CaseMixture(
      Request request,
      List<String> names,
      List<Combination> parts,
      Function<Inputs, RunnableModel> bind) {
    this.request = request;
    this.reason = "Each case draws %s, which WHERE can set.".formatted(InputWarnings.listed(names));
    this.parts = parts;
    this.models = parts.stream().map(part -> bind.apply(part.inputs())).toList();
    this.sampled =
        parts.stream()
            .<SampledModel>map(part -> new DiagramModel(request, part.inputs()).withTokens(reason))
            .toList();
  }

  /** The model of a run, with the workflow's drawn variables that the inputs leave open. */
  static RunnableModel model(Request request, Inputs inputs, Function<Inputs, RunnableModel> bind) {
    List<Combination> parts = List.of(new Combination(1, inputs));
    List<String> names = new ArrayList<>();
    for (DrawnVariable variable : request.workflow().load().variables()) {
      List<DrawnVariable.WeightedValue> chances =
          variable.chances().stream().filter(chance -> chance.weight() > 0).toList();
      if (inputs.variables().containsKey(variable.name())) {
        continue;
      } else if (parts.size() * (long) chances.size() > MOST_COMBINATIONS) {
        request
            .warnings()
            .accept(
                "%s is not drawn, since the variables have more than %d combinations. Conditions that read it are unknown."
                    .formatted(WqlText.quoted(variable.name()), MOST_COMBINATIONS));
        continue;
      } else if (chances.size() > 1) {
        names.add(WqlText.quoted(variable.name()));
      }
      double total = chances.stream().mapToDouble(DrawnVariable.WeightedValue::weight).sum();
      List<Combination> refined = new ArrayList<>();
      for (Combination part : parts) {
        for (DrawnVariable.WeightedValue chance : chances) {
          Setting drawn = new Setting.VariableSetting(variable.name(), chance.value());
          refined.add(
              new Combination(
                  part.weight() * chance.weight() / total,
                  part.inputs().with(new InputLayer("workflow", List.of(drawn)))));
        }
      }
      parts = refined;
    }
    return parts.size() == 1
        ? bind.apply(parts.get(0).inputs())
        : new CaseMixture(request, names, parts, bind);
  }

  /** Whether the answer is a weighted sum of answers that need no simulation. */
  boolean isSumFor(Demand demand) {
    return demand.spread().isEmpty()
        && !givenReached()
        && models.stream().allMatch(Problem.class::isInstance);
  }

  MethodOutcome sum(Function<RunnableModel, MethodOutcome> solver) {
    List<MethodOutcome> outcomes = models.stream().map(solver).toList();
    List<Solution> solutions = outcomes.stream().map(MethodOutcome::solution).toList();
    Map<String, ElementFigures> rows = new LinkedHashMap<>();
    for (int i = 0; i < parts.size(); i++) {
      double weight = parts.get(i).weight();
      for (ElementFigures row : solutions.get(i).elements()) {
        rows.merge(row.element().uri(), scaled(row, weight), CaseMixture::added);
      }
    }
    MethodOutcome roughest =
        outcomes.stream()
            .filter(each -> each.solution().method() != Options.Method.EXACT)
            .findFirst()
            .orElse(outcomes.get(0));
    Figure success = weighted(i -> solutions.get(i).success());
    List<String> steered =
        outcomes.stream().flatMap(each -> each.steered().stream()).distinct().toList();
    ElementIndex order = ElementIndex.of(request.workflow());
    return new MethodOutcome(
        new Solution(
            roughest.solution().method(),
            success,
            IntStream.range(0, roughest.solution().totals().size())
                .mapToObj(measure -> weighted(i -> solutions.get(i).totals().get(measure)))
                .toList(),
            Map.of(),
            rows.values().stream()
                .sorted(Comparator.comparingInt(row -> order.positionOf(row.element().uri())))
                .toList(),
            solutions.stream().mapToLong(Solution::count).sum(),
            solutions.stream().flatMap(each -> each.warnings().stream()).distinct().toList()),
        roughest.reason(),
        outcomes.stream().allMatch(each -> each.reach() != null) ? success : null,
        success.value(),
        steered);
  }

  private Figure weighted(IntFunction<Figure> ofPart) {
    return IntStream.range(0, parts.size())
        .mapToObj(i -> ofPart.apply(i).times(parts.get(i).weight()))
        .reduce(Figure.exact(0), CaseMixture::plus);
  }

  private static Figure plus(Figure first, Figure second) {
    return first.apply(Operator.PLUS, second);
  }

  private static ElementFigures scaled(ElementFigures row, double weight) {
    return new ElementFigures(
        row.element(),
        row.visits().times(weight),
        row.probability().times(weight),
        row.amounts().stream().map(amount -> amount.times(weight)).toList());
  }

  private static ElementFigures added(ElementFigures first, ElementFigures second) {
    return new ElementFigures(
        first.element(),
        plus(first.visits(), second.visits()),
        plus(first.probability(), second.probability()),
        IntStream.range(0, first.amounts().size())
            .mapToObj(i -> plus(first.amounts().get(i), second.amounts().get(i)))
            .toList());
  }

  @Override
  public Sampler sampler(List<Measure> measures, UniformRandomProvider random) {
    List<Sampler> samplers =
        sampled.stream().map(model -> model.sampler(measures, random)).toList();
    double[] cumulative = parts.stream().mapToDouble(Combination::weight).toArray();
    Arrays.parallelPrefix(cumulative, Double::sum);
    return observation -> {
      int found = Arrays.binarySearch(cumulative, random.nextDouble());
      return samplers.get(Math.min(Math.abs(found + 1), cumulative.length - 1)).run(observation);
    };
  }

  @Override
  public String whyOnlySimulated() {
    return reason;
  }

  @Override
  public WqlException cannotFinish() {
    return sampled.get(0).cannotFinish();
  }

  @Override
  public Unfolding unfolding() {
    return sampled.get(0).unfolding();
  }

  @Override
  public boolean givenReached() {
    return models.get(0).givenReached();
  }
}
