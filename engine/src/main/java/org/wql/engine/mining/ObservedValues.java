package org.wql.engine.mining;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.replay.SpanAllocation;
import org.wql.engine.replay.TimedReplay;

/** The times and costs that records show for each state and transition, visit by visit. */
final class ObservedValues {
  private record ObservationKey(String element, Measure measure) {}

  private static final class Seen {
    final DoubleArrayList numbers = new DoubleArrayList();
    final List<Value> distributions = new ArrayList<>();

    /** The logged visits that are accounted for. The other logged ones did not have this cost. */
    int covered;

    boolean logged;
  }

  private final Workflow workflow;
  private final Map<ObservationKey, Seen> seen = new LinkedHashMap<>();
  private final Map<String, Integer> loggedVisits = new HashMap<>();

  ObservedValues(Workflow workflow) {
    this.workflow = workflow;
  }

  /** A value that a record states holds for all of its visits, whatever its steps show. */
  void add(List<Setting> settings, List<TimedReplay.Visit> visits) {
    Map<ObservationKey, Value> stated = new LinkedHashMap<>();
    for (Setting setting : settings) {
      if (setting instanceof Setting.AmountSetting amount
          && workflow.element(amount.element()) != null) {
        stated.put(new ObservationKey(amount.element(), amount.measure()), amount.value());
      }
    }
    Map<String, Integer> own = new HashMap<>();
    for (TimedReplay.Visit visit : visits) {
      Element element = visit.element();
      if (element == null || !showsTime(element, visit)) {
        continue;
      }
      own.merge(element.uri(), 1, Integer::sum);
      addLogged(
          new ObservationKey(element.uri(), Measure.TIME),
          SpanAllocation.seconds(visit.own()),
          stated);
      visit
          .costs()
          .forEach(
              (name, x) ->
                  addLogged(new ObservationKey(element.uri(), new Measure(name)), x, stated));
    }
    own.forEach((element, count) -> loggedVisits.merge(element, count, Integer::sum));
    stated.forEach((key, value) -> addStated(key, value, own.getOrDefault(key.element(), 0)));
  }

  /**
   * A delay that the model has and the log does not name is part of a wait, and counts only there.
   */
  private static boolean showsTime(Element element, TimedReplay.Visit visit) {
    return switch (visit.evidence()) {
      case TIMED -> true;
      case ABSORBED ->
          element.values().time() != null
              && !(element instanceof State state && state.bpmn().is(BpmnNode.Kind.BOUNDARY_EVENT));
      case NONE -> false;
    };
  }

  private void addLogged(ObservationKey key, double number, Map<ObservationKey, Value> stated) {
    if (!stated.containsKey(key)) {
      Seen values = seen.computeIfAbsent(key, unused -> new Seen());
      values.numbers.add(number);
      values.covered++;
      values.logged = true;
    }
  }

  private void addStated(ObservationKey key, Value value, int visits) {
    Seen values = seen.computeIfAbsent(key, unused -> new Seen());
    values.covered += visits;
    for (int i = 0; i < Math.max(1, visits); i++) {
      if (value instanceof Value.Constant constant) {
        values.numbers.add(constant.number());
      } else {
        values.distributions.add(value);
      }
    }
  }

  /**
   * Values that vary stay distributions, and the others become their mean. Any step makes a value a
   * logged one.
   */
  List<Setting> settings(boolean loggedVary, boolean statedVary) {
    // A discovered cost that none of these records had is 0 for them, not the whole log's.
    for (String uri :
        workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS
            ? loggedVisits.keySet()
            : Set.<String>of()) {
      requireNonNull(workflow.element(uri))
          .values()
          .costs()
          .forEach(
              (name, value) -> {
                if (value instanceof Value.Observed) {
                  seen.computeIfAbsent(
                              new ObservationKey(uri, new Measure(name)), unused -> new Seen())
                          .logged =
                      true;
                }
              });
    }
    List<Setting> settings = new ArrayList<>();
    seen.forEach(
        (key, values) -> {
          int zeros =
              values.logged ? loggedVisits.getOrDefault(key.element(), 0) - values.covered : 0;
          double[] numbers = Arrays.copyOf(values.numbers.toArray(), values.numbers.size() + zeros);
          Value value =
              (values.logged ? loggedVary : statedVary)
                  ? distribution(numbers, values.distributions)
                  : mean(numbers, values.distributions, key.measure());
          settings.add(new Setting.AmountSetting(key.element(), key.measure(), value));
        });
    return settings;
  }

  private static Value mean(double[] numbers, List<Value> distributions, Measure measure) {
    return new Value.Constant(
        DoubleStream.concat(
                Arrays.stream(numbers),
                distributions.stream().mapToDouble(value -> Distribution.of(value, measure).mean()))
            .average()
            .orElseThrow());
  }

  private static Value distribution(double[] numbers, List<Value> distributions) {
    List<Value.Mixture.Part> parts = new ArrayList<>();
    if (numbers.length > 0) {
      parts.add(new Value.Mixture.Part(numbers.length, ObservedAmounts.observed(numbers)));
    }
    distributions.forEach(value -> parts.add(new Value.Mixture.Part(1, value)));
    return parts.size() == 1 ? parts.get(0).value() : new Value.Mixture(parts);
  }
}
