package org.wql.engine.analysis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.wql.engine.base.Options;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.binding.PoolNotes;
import org.wql.engine.binding.ResourceValues;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.solution.Demand;

/** What a workflow's resources and arrivals mean for a case that runs alone. */
final class UnloadedRun {
  private static final double HOUR = 3600;

  private UnloadedRun() {}

  /**
   * Warns of what such a run leaves out, and adds the pay for what composites hold.
   *
   * @param models gives the model of a whole run under some inputs
   */
  static RunnableModel model(
      Request request, Inputs inputs, Function<Inputs, RunnableModel> models) {
    Workflow workflow = request.workflow();
    boolean changed = LoadBinding.changesLoad(inputs.layers());
    if (workflow.load().isEmpty() && !changed) {
      return models.apply(inputs);
    }
    LoadBinding binding = inputs.load(workflow);
    LoadModel load = binding.load();
    binding.warnings().forEach(request.warnings());
    if (!load.arrivals().isEmpty() && (changed || !PoolNotes.areAllObserved(workflow))) {
      request
          .warnings()
          .accept(
              "This estimate runs one case alone, so it holds no waiting for resources%s. UNDER LOAD lets cases arrive and compete."
                  .formatted(
                      load.arrivals().stream().allMatch(stream -> stream.settings().isEmpty())
                          ? ""
                          : ", and none of the facts of a stream of arrivals"));
    }
    Workflow valued = inputs.applyOwnValues(Unfolding.none(workflow)).workflow();
    List<State> holders = new ArrayList<>();
    List<String> approximate = new ArrayList<>();
    for (State state : valued.states()) {
      Need need = load.needs().get(state.uri());
      if (need != null && ResourceValues.isPaid(need, load)) {
        boolean holds = !valued.children(state.uri()).isEmpty();
        if (holds) {
          holders.add(state);
        }
        if (holds || ResourceValues.losesSpread(state.values(), need, load)) {
          approximate.add(valued.describe(state));
        }
      }
    }
    if (!approximate.isEmpty()) {
      request
          .warnings()
          .accept(
              "A part of the cost of %s counts with its mean, so the cost varies more than its percentiles say. UNDER LOAD draws all of it."
                  .formatted(InputWarnings.listed(approximate)));
    }
    RunnableModel unpaid = models.apply(inputs);
    return holders.isEmpty()
        ? unpaid
        : models.apply(inputs.with(pay(request, valued, holders, load, unpaid)));
  }

  /** A composite pays for the mean time of a visit, which one solution of the model gives. */
  private static InputLayer pay(
      Request request, Workflow valued, List<State> holders, LoadModel load, RunnableModel unpaid) {
    Map<String, Double> hours = new HashMap<>();
    new MethodSelection(request.execution(), Options.DEFAULTS)
        .solve(unpaid, new Demand(List.of(Measure.TIME), true, List.of(), true, false))
        .solution()
        .elements()
        .forEach(
            row ->
                hours.put(
                    row.element().uri(),
                    row.amounts().get(0).value() / row.visits().value() / HOUR));
    Map<String, Value> costs = new LinkedHashMap<>();
    for (State holder : holders) {
      Need need = requireNonNull(load.needs().get(holder.uri()));
      double[] shares = ResourceValues.shares(need, load);
      double pay =
          hours.getOrDefault(holder.uri(), 0.0)
              * IntStream.range(0, shares.length)
                  .mapToDouble(i -> shares[i] * need.payPerHour(need.alternatives().get(i), load))
                  .sum();
      State payer = payer(valued, holder);
      if (!hours.containsKey(payer.uri()) && pay != 0) {
        request
            .warnings()
            .accept(
                "The run starts inside %s, so the pay for what it holds is left out."
                    .formatted(valued.describe(holder)));
      }
      Value own =
          costs.getOrDefault(
              payer.uri(),
              requireNonNullElse(payer.values().get(Measure.PAY), new Value.Constant(0)));
      costs.put(payer.uri(), new Value.Scaled(own, 1, pay));
    }
    List<Setting> settings = new ArrayList<>();
    costs.forEach(
        (state, cost) -> settings.add(new Setting.AmountSetting(state, Measure.PAY, cost)));
    return new InputLayer("the pay of resources", settings);
  }

  /** A cost on a composite would hide those inside it, so it goes on the state that starts it. */
  private static State payer(Workflow workflow, State holder) {
    State payer = holder;
    while (payer.values().get(Measure.PAY) == null) {
      List<State> starts = FlowGraph.of(workflow).starts(payer.uri());
      if (starts.isEmpty()) {
        break;
      }
      payer = starts.get(0);
    }
    return payer;
  }
}
