package org.wql.engine.load;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.MethodOutcome;
import org.wql.engine.analysis.MethodSelection;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.catalog.Request;
import org.wql.engine.events.CaseStream;
import org.wql.engine.events.CaseType;
import org.wql.engine.events.SimulationModel;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.DrawnVariable;
import org.wql.engine.model.Element;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.ElementFigures;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/** The cases of one stream under one scenario: their values, needs and token nets. */
final class StreamModel {
  /** Each combination of drawn variables has a token net of its own. */
  private static final int MOST_COMBINATIONS = 1024;

  /** For a model whose visits can only be simulated. */
  private static final int SAMPLES_OF_VISITS = 50_000;

  final ArrivalStream stream;
  final LoadBinding binding;

  /** Those that count: none inside a composite that has its own time. */
  final Map<String, Need> needs;

  /** With this stream's values, which leave out pay. */
  final Workflow valued;

  private final Scenario scenario;
  private final Inputs inputs;
  private final List<DrawnVariable> drawn;
  private final List<SimulationModel> models = new ArrayList<>();
  private double visitsPerCase;

  /**
   * @param scenario about whole cases
   * @param layers the scenario's, with the stream's own among them
   */
  StreamModel(Scenario scenario, ArrivalStream stream, List<InputLayer> layers) {
    this.scenario = scenario;
    this.stream = stream;
    Workflow workflow = scenario.request().workflow();
    binding = new Inputs(layers).load(workflow);
    inputs = new Inputs(layers).withoutLoad();
    valued = inputs.applyOwnValues(Unfolding.none(workflow)).workflow();
    needs = new TreeMap<>(binding.load().needs());
    needs.keySet().removeIf(this::isInsideOwnTime);
    drawn =
        workflow.load().variables().stream()
            .filter(each -> !inputs.variables().containsKey(each.name()))
            .toList();
  }

  private boolean isInsideOwnTime(String uri) {
    State state = valued.state(uri);
    for (State around : valued.ancestors(state)) {
      Need need = binding.load().needs().get(around.uri());
      if (valued.state(around.uri()).values().time() != null
          || (need != null && !need.times().isEmpty())) {
        scenario
            .request()
            .warnings()
            .accept(
                "%s has its own time, which replaces all that happens inside it, so what %s needs is left out."
                    .formatted(valued.describe(around), valued.describe(state)));
        return true;
      }
    }
    return false;
  }

  /** The case alone, with no resources but these drawn variables. */
  private Scenario alone(Inputs given, List<DrawnVariable> variables) {
    Request request = scenario.request();
    Workflow workflow = request.workflow().withLoad(LoadModel.NONE.withVariables(variables));
    return scenario.about(
        new Request(
            request.execution(),
            request.question(),
            request.options(),
            workflow,
            null,
            List.of(),
            request.warnings()),
        given);
  }

  /** The stream as the kernel runs it, keeping account of these costs. */
  CaseStream cases(List<Measure> costs) {
    if (models.isEmpty()) {
      combinations()
          .forEach(
              each -> models.add(SimulationModel.onSharedClock(alone(each, List.of()).tokenNet())));
    }
    List<CaseType> types = models.stream().map(model -> new CaseType(model, needs, costs)).toList();
    List<double[]> cumulative = drawn.stream().map(StreamModel::cumulative).toList();
    CaseType only = types.get(0);
    return new CaseStream(
        stream.name(),
        stream.process(),
        stream.priority(),
        drawn.isEmpty() ? random -> only : random -> types.get(draw(cumulative, random)));
  }

  /** In the order of the numbers that {@link #draw} gives. */
  private List<Inputs> combinations() {
    List<List<Setting>> all = List.of(List.of());
    for (DrawnVariable variable : drawn) {
      if ((long) all.size() * variable.chances().size() > MOST_COMBINATIONS) {
        throw new WqlException(
            ErrorCode.LIMIT,
            "The drawn variables pass the limit of %d combinations. Set some, such as %s, in WHERE."
                .formatted(MOST_COMBINATIONS, WqlText.name(variable.name())));
      }
      all =
          all.stream()
              .flatMap(
                  known ->
                      variable.chances().stream()
                          .map(
                              chance ->
                                  Stream.concat(
                                          known.stream(),
                                          Stream.of(
                                              new Setting.VariableSetting(
                                                  variable.name(), chance.value())))
                                      .toList()))
              .toList();
    }
    return all.stream()
        .map(
            settings ->
                settings.isEmpty() ? inputs : inputs.with(new InputLayer("drawn", settings)))
        .toList();
  }

  private static double[] cumulative(DrawnVariable variable) {
    double[] sums =
        variable.chances().stream().mapToDouble(DrawnVariable.WeightedValue::weight).toArray();
    for (int i = 1; i < sums.length; i++) {
      sums[i] += sums[i - 1];
    }
    return sums;
  }

  private static int draw(List<double[]> variables, UniformRandomProvider random) {
    int combination = 0;
    for (double[] sums : variables) {
      double point = random.nextDouble() * sums[sums.length - 1];
      int chosen = 0;
      while (chosen < sums.length - 1 && point >= sums[chosen]) {
        chosen++;
      }
      combination = combination * sums.length + chosen;
    }
    return combination;
  }

  /** From the visits of a case that runs alone, which one solution of its model gives. */
  List<OfferedWork> work(ArrivalRate rate) {
    Request request = scenario.request();
    Set<String> holders =
        needs.keySet().stream()
            .filter(uri -> !valued.children(uri).isEmpty())
            .collect(Collectors.toSet());
    MethodOutcome outcome =
        new MethodSelection(
                request.execution(),
                Options.DEFAULTS.with(Map.of("precision", 0.005, "samples", SAMPLES_OF_VISITS)))
            .solve(
                alone(inputs, drawn).model(),
                new Demand(List.of(Measure.TIME), !holders.isEmpty(), List.of(), true, false));
    if (!outcome.steered().isEmpty()) {
      request
          .warnings()
          .accept(
              "Steering towards the end changed the choice at %s. With GIVEN REACHED, cases go their own ways."
                  .formatted(String.join(", ", outcome.steered())));
    }
    Solution solution = outcome.solution();
    double perSecond =
        rate.perSecond() * (request.question().givenReached() ? solution.success().value() : 1);
    Predicate<String> cut = Interruptions.affected(request.workflow(), needs.keySet());
    visitsPerCase = solution.elements().stream().mapToDouble(row -> row.visits().value()).sum();
    List<OfferedWork> work = new ArrayList<>();
    for (ElementFigures row : solution.elements()) {
      String uri = row.element().uri();
      Need need = needs.get(uri);
      if (need != null) {
        double[] busy =
            need.alternatives().stream()
                .mapToDouble(each -> seconds(row, need.time(each), holders.contains(uri)))
                .map(seconds -> seconds == 0 ? 0 : perSecond * seconds)
                .toArray();
        Figure basis = holders.contains(uri) ? row.amounts().get(0) : row.visits();
        boolean open = cut.test(uri) || (holders.contains(uri) && !holdsForKnownTime(need));
        double doubt = rate.doubt() + (basis.value() == 0 ? 0 : 2 * basis.error() / basis.value());
        work.add(
            new OfferedWork(need, busy, open || !(doubt < 1) ? 0 : doubt < 1e-9 ? 1 : 1 - doubt));
      }
    }
    return work;
  }

  /** The seconds of work in a case. A step that may be cut short offers all of its time. */
  private double seconds(ElementFigures row, @Nullable Value special, boolean holder) {
    Value time = special != null ? special : valued.state(row.element().uri()).values().time();
    if (time == null) {
      return holder ? row.amounts().get(0).value() : 0;
    }
    return row.visits().value() * Distribution.of(time, Measure.TIME).mean();
  }

  /** A composite also holds outside shifts, and its steps may be quicker with some resources. */
  private boolean holdsForKnownTime(Need need) {
    LoadModel load = binding.load();
    return need.resources().stream()
            .allMatch(name -> requireNonNull(load.resource(name)).profile().isConstant())
        && needs.values().stream().allMatch(each -> each.times().isEmpty());
  }

  /** Of states and transitions; known once {@link #work} was asked for. */
  double visitsPerCase() {
    return visitsPerCase;
  }

  Stream<Values> values() {
    return Stream.<Element>concat(valued.states().stream(), valued.transitions().stream())
        .map(Element::values);
  }
}
