package org.wql.engine.binding;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Element;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Decimals;

/** The sources of a query's values, lowest first. Their settings name stored elements. */
public record Inputs(List<InputLayer> layers) {
  /** A state with this attribute takes each of its transitions independently of the others. */
  public static final String INDEPENDENT = "independent";

  private static final double ROUNDING = 1e-9;

  public Inputs {
    layers = List.copyOf(layers);
  }

  /** These inputs with a higher source on top. */
  public Inputs with(InputLayer layer) {
    return new Inputs(Stream.concat(layers.stream(), Stream.of(layer)).toList());
  }

  public Map<String, Object> variables() {
    Map<String, Object> variables = new LinkedHashMap<>();
    for (InputLayer layer : layers) {
      all(layer, Setting.VariableSetting.class)
          .forEach(each -> variables.put(each.name(), each.value()));
    }
    return variables;
  }

  /** For each stored state that has decisions, those of each source, highest first. */
  public Map<String, List<List<Setting.DecisionSetting>>> decisions() {
    Map<String, List<List<Setting.DecisionSetting>>> decisions = new HashMap<>();
    for (InputLayer layer : layers) {
      all(layer, Setting.DecisionSetting.class)
          .collect(Collectors.groupingBy(Setting.DecisionSetting::source))
          .forEach(
              (state, own) ->
                  decisions.computeIfAbsent(state, key -> new ArrayList<>()).add(0, own));
    }
    return decisions;
  }

  /** The position of the highest layer that sets or scales this value, or -1 for the workflow. */
  public ToIntBiFunction<String, Measure> ranks() {
    Map<Map.Entry<String, Measure>, Integer> ranks = new HashMap<>();
    for (int rank = 0; rank < layers.size(); rank++) {
      for (Setting setting : layers.get(rank).settings()) {
        if (setting instanceof Setting.AmountSetting amount) {
          ranks.put(Map.entry(amount.element(), amount.measure()), rank);
        } else if (setting instanceof Setting.ScaleSetting scale) {
          ranks.put(Map.entry(scale.element(), scale.measure()), rank);
        }
      }
    }
    return (element, measure) -> ranks.getOrDefault(Map.entry(element, measure), -1);
  }

  /** The resources and arrivals of a workflow under these sources. */
  public LoadBinding load(Workflow workflow) {
    return new LoadBinding(workflow, workflow.load(), layers);
  }

  /** These sources without what they say of resources and arrivals. */
  public Inputs withoutLoad() {
    return only(setting -> !(setting instanceof Setting.LoadSetting));
  }

  /** These sources with some of their settings. */
  public Inputs only(Predicate<Setting> kept) {
    return new Inputs(
        layers.stream()
            .map(
                layer ->
                    new InputLayer(layer.source(), layer.settings().stream().filter(kept).toList()))
            .toList());
  }

  /**
   * The unfolding with the times, costs and probabilities of every source in place, and with the
   * times and pay of the resources that its steps need.
   */
  public Unfolding applyTo(Unfolding unfolding) {
    Workflow workflow = unfolding.workflow();
    Unfolding valued = applyOwnValues(unfolding);
    if (!LoadBinding.changesLoad(layers)) {
      if (workflow.load().needs().isEmpty()) {
        return valued;
      } else if (changesNoValue() && workflow.equals(unfolding.stored())) {
        return valued.with(ResourceValues.alone(workflow));
      }
    }
    LoadModel load =
        new LoadBinding(unfolding.stored(), workflow.load(), layers).requireUnits(false).load();
    return valued.with(ResourceValues.fold(valued, load));
  }

  private boolean changesNoValue() {
    return layers.stream()
        .flatMap(layer -> layer.settings().stream())
        .allMatch(
            each ->
                each instanceof Setting.VariableSetting || each instanceof Setting.DecisionSetting);
  }

  /** As {@link #applyTo}, but a state's values leave out what its resources add. */
  public Unfolding applyOwnValues(Unfolding unfolding) {
    if (changesNoValue()) {
      return unfolding;
    }
    Workflow workflow = unfolding.workflow();
    Map<String, List<Setting>> byElement = amountsByElement();
    Map<String, Double> probabilities = probabilities(unfolding);
    List<State> states =
        workflow.states().stream()
            .map(state -> state.withValues(values(unfolding, state, byElement)))
            .toList();
    List<Transition> transitions = new ArrayList<>();
    for (Transition transition : workflow.transitions()) {
      Transition valued = transition.withValues(values(unfolding, transition, byElement));
      Double probability = probabilities.get(transition.uri());
      transitions.add(probability == null ? valued : valued.withProbability(probability));
    }
    return unfolding.with(workflow.with(states, transitions));
  }

  private Map<String, List<Setting>> amountsByElement() {
    Map<String, List<Setting>> byElement = new HashMap<>();
    for (InputLayer layer : layers) {
      for (Setting setting : layer.settings()) {
        if (setting instanceof Setting.AmountSetting amount) {
          byElement.computeIfAbsent(amount.element(), key -> new ArrayList<>()).add(setting);
        } else if (setting instanceof Setting.ScaleSetting scale) {
          byElement.computeIfAbsent(scale.element(), key -> new ArrayList<>()).add(setting);
        }
      }
    }
    return byElement;
  }

  private static Values values(
      Unfolding unfolding, Element element, Map<String, List<Setting>> byElement) {
    Values values = element.values();
    try {
      for (Setting setting :
          byElement.getOrDefault(unfolding.standsFor().apply(element.uri()), List.of())) {
        if (setting instanceof Setting.AmountSetting amount) {
          values = values.with(amount.measure(), amount.value());
        } else if (setting instanceof Setting.ScaleSetting scale) {
          values =
              values.with(scale.measure(), scaled(values.get(scale.measure()), scale.factor()));
        }
      }
      return values;
    } catch (WqlException e) {
      throw new WqlException(e.code(), unfolding.describe(element) + ": " + e.detail());
    }
  }

  private static @Nullable Value scaled(@Nullable Value value, double factor) {
    if (value instanceof Value.Constant constant) {
      return new Value.Constant(Decimals.product(constant.number(), factor));
    }
    return value == null ? null : new Value.Scaled(value, factor, 0);
  }

  /** The new probabilities, by the URI of the transition that runs. */
  private Map<String, Double> probabilities(Unfolding unfolding) {
    Map<String, Double> current = new HashMap<>();
    for (InputLayer layer : layers) {
      Map<String, Double> named = new HashMap<>();
      all(layer, Setting.ProbabilitySetting.class)
          .forEach(each -> named.put(each.transition(), each.probability()));
      for (State state : named.isEmpty() ? List.<State>of() : unfolding.workflow().states()) {
        redistribute(unfolding, state, named, current);
      }
    }
    return current;
  }

  /** Transitions that no fact names share the rest in their old proportions. */
  private static void redistribute(
      Unfolding unfolding, State state, Map<String, Double> named, Map<String, Double> current) {
    List<Transition> outgoing = unfolding.workflow().outgoing(state.uri());
    List<@Nullable Double> given = new ArrayList<>();
    List<@Nullable Double> before = new ArrayList<>();
    for (Transition way : outgoing) {
      given.add(named.get(unfolding.standsFor().apply(way.uri())));
      before.add(current.containsKey(way.uri()) ? current.get(way.uri()) : way.probability());
    }
    long unnamed = given.stream().filter(Objects::isNull).count();
    if (unnamed == outgoing.size()) {
      return;
    }
    boolean independent = Boolean.TRUE.equals(state.attributes().get(INDEPENDENT));
    double rest = Decimals.leftOver(given.stream().filter(Objects::nonNull).mapToDouble(p -> p));
    if (rest < -ROUNDING && !independent) {
      throw new WqlException(
          ErrorCode.VALUE,
          "The probabilities given for the transitions of %s add up to %s, which is above 1."
              .formatted(unfolding.describe(state), 1 - rest));
    }
    double[] old = ChoiceRule.weights(before);
    double oldSum =
        IntStream.range(0, old.length)
            .filter(i -> given.get(i) == null)
            .mapToDouble(i -> old[i])
            .sum();
    for (int i = 0; i < old.length; i++) {
      Double probability = given.get(i);
      if (probability != null) {
        current.put(outgoing.get(i).uri(), probability);
      } else if (!independent) {
        current.put(
            outgoing.get(i).uri(),
            Math.max(0, rest) * (oldSum == 0 ? 1.0 / unnamed : old[i] / oldSum));
      }
    }
  }

  private static <S extends Setting> Stream<S> all(InputLayer layer, Class<S> type) {
    return layer.settings().stream().filter(type::isInstance).map(type::cast);
  }
}
