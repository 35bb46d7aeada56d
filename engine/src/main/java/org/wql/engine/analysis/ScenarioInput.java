package org.wql.engine.analysis;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.numbers.Distribution;

/**
 * One time, cost or probability of a stored element, as a scenario has it.
 *
 * @param name as a fact would write it
 * @param measure null for a probability
 */
public record ScenarioInput(
    String name, Element element, @Nullable Measure measure, Value value, String source)
    implements MovableInput {
  /** In the order of the elements. Only a state with several transitions has probabilities. */
  public static List<ScenarioInput> of(Scenario scenario) {
    Inputs inputs = scenario.inputs();
    Workflow workflow = inputs.applyTo(Unfolding.none(scenario.request().workflow())).workflow();
    ToIntBiFunction<String, Measure> ranks = inputs.ranks();
    Map<String, Long> namesakes =
        workflow.states().stream()
            .collect(Collectors.groupingBy(State::label, Collectors.counting()));
    Function<String, String> named =
        uri ->
            namesakes.getOrDefault(workflow.state(uri).label(), 0L) > 1
                ? "<" + uri + ">"
                : WqlText.quoted(workflow.state(uri).label());
    Map<String, String> probabilitySources = probabilitySources(inputs, workflow);
    List<ScenarioInput> all = new ArrayList<>();
    for (State state : workflow.states()) {
      amounts(state, named.apply(state.uri()), inputs, ranks, all);
      Map<String, Long> toTarget =
          workflow.outgoing(state.uri()).stream()
              .collect(Collectors.groupingBy(Transition::target, Collectors.counting()));
      List<Transition> outgoing = workflow.outgoing(state.uri());
      List<@Nullable Double> given = new ArrayList<>();
      outgoing.forEach(way -> given.add(way.probability()));
      boolean independent = Boolean.TRUE.equals(state.attributes().get(Inputs.INDEPENDENT));
      double[] weights = ChoiceRule.weights(given);
      double sum = Arrays.stream(weights).sum();
      for (int i = 0; i < outgoing.size(); i++) {
        Transition way = outgoing.get(i);
        String subject =
            toTarget.getOrDefault(way.target(), 0L) > 1
                ? "<" + way.uri() + ">"
                : named.apply(way.source()) + " -> " + named.apply(way.target());
        amounts(way, subject, inputs, ranks, all);
        Double chance = independent ? DiagramModel.chance(workflow, way) : null;
        if (hasProbability(workflow, way)) {
          double share =
              sum == 0
                  ? 1.0 / outgoing.size()
                  : Decimals.compare(sum, 1) == 0 ? weights[i] : weights[i] / sum;
          all.add(
              new ScenarioInput(
                  "probability(" + subject + ")",
                  way,
                  null,
                  new Value.Constant(Objects.requireNonNullElse(chance, share)),
                  probabilitySources.getOrDefault(
                      state.uri(), way.probability() == null ? "default" : "workflow")));
        }
      }
    }
    return all;
  }

  /** Whether its source takes a transition by chance. */
  static boolean hasProbability(Workflow workflow, Transition transition) {
    boolean independent =
        Boolean.TRUE.equals(
            workflow.state(transition.source()).attributes().get(Inputs.INDEPENDENT));
    return workflow.outgoing(transition.source()).size() > 1
        && (!independent || DiagramModel.chance(workflow, transition) != null);
  }

  /** As a fact writes it. Without quotes, these two words are no costs. */
  static String written(Measure measure) {
    boolean reserved = Stream.of("time", "probability").anyMatch(measure.name()::equalsIgnoreCase);
    return reserved && !measure.isTime()
        ? WqlText.quoted(measure.name())
        : WqlText.name(measure.name());
  }

  private static void amounts(
      Element element,
      String subject,
      Inputs inputs,
      ToIntBiFunction<String, Measure> ranks,
      List<ScenarioInput> all) {
    for (Measure measure :
        Stream.concat(
                Stream.of(Measure.TIME),
                element.values().costs().keySet().stream().map(Measure::new))
            .toList()) {
      Value value = element.values().get(measure);
      int rank = ranks.applyAsInt(element.uri(), measure);
      if (value != null) {
        all.add(
            new ScenarioInput(
                written(measure) + "(" + subject + ")",
                element,
                measure,
                value,
                rank < 0 ? "workflow" : inputs.layers().get(rank).source()));
      }
    }
  }

  /** A fact about one transition moves all that leave its state. */
  private static Map<String, String> probabilitySources(Inputs inputs, Workflow workflow) {
    Map<String, String> sources = new HashMap<>();
    for (InputLayer layer : inputs.layers()) {
      for (Setting setting : layer.settings()) {
        if (setting instanceof Setting.ProbabilitySetting probability
            && workflow.element(probability.transition()) instanceof Transition way) {
          sources.put(way.source(), layer.source());
        }
      }
    }
    return sources;
  }

  @Override
  public Scenario movedIn(Scenario scenario, double share) {
    return scenario.with(null, new InputLayer("SENSITIVITY", List.of(moved(share))));
  }

  @Override
  public List<Trail> drawing(Workflow workflow) {
    return List.of(Trail.of(workflow, element));
  }

  @Override
  public double mean() {
    return Distribution.of(value, Objects.requireNonNullElse(measure, Measure.TIME)).mean();
  }

  /**
   * The setting that moves this input by a share of itself. A probability above one half moves by
   * that share of its complement, or 10% off 0.998 would make the other way fifty times as likely.
   */
  private Setting moved(double share) {
    if (measure != null) {
      return new Setting.ScaleSetting(
          element.uri(), measure, Math.max(0, Decimals.leftOver(DoubleStream.of(-share))));
    }
    return new Setting.ProbabilitySetting(element.uri(), movedProbability(mean(), share));
  }

  /** Where SENSITIVITY moves a probability, for a share that is negative for less. */
  public static double movedProbability(double probability, double share) {
    double step =
        Decimals.product(
            Math.min(probability, Decimals.leftOver(DoubleStream.of(probability))), share);
    double moved = BigDecimal.valueOf(probability).add(BigDecimal.valueOf(step)).doubleValue();
    return Math.max(0, Math.min(1, moved));
  }
}
