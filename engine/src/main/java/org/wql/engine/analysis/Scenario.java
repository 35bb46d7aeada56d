package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.CaseClasses;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.catalog.FactResolver;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.LearnedInputs;
import org.wql.engine.mining.SetAbstraction;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Element;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.BoundNet;
import org.wql.engine.plan.Fact;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Resume;
import org.wql.engine.replay.RecordWarnings;
import org.wql.engine.resume.CaseState;
import org.wql.engine.resume.RunningCases;

/** A request with one set of inputs, and the model that runs for them. */
public final class Scenario {
  static final String WHERE = "WHERE";

  private final Request request;
  private final @Nullable String name;
  private final Inputs inputs;
  private final int recordLayers;
  private final @Nullable CaseRecord resumed;
  private @Nullable RunnableModel model;

  private Scenario(
      Request request,
      @Nullable String name,
      Inputs inputs,
      int recordLayers,
      @Nullable CaseRecord resumed) {
    this.resumed = resumed;
    this.request = request;
    this.name = name;
    this.inputs = inputs;
    this.recordLayers = recordLayers;
  }

  /** With the request's records and its WHERE block. */
  public static Scenario of(Request request) {
    List<InputLayer> layers = LearnedInputs.layers(request);
    Scenario scenario =
        new Scenario(request, null, new Inputs(layers), layers.size(), null)
            .with(null, WHERE, request.question().facts());
    Resume resume = request.question().resume();
    Ref record = resume == null ? null : resume.record();
    return record == null
        ? scenario
        : scenario.resuming(request.execution().catalog().record(request.workflow(), record));
  }

  /** What remains of a case, whose own facts lie just below the query's. */
  Scenario resuming(CaseRecord record) {
    List<InputLayer> layers = new ArrayList<>(inputs.layers());
    layers.add(
        recordLayers, new InputLayer("record " + WqlText.quoted(record.name()), record.settings()));
    return new Scenario(request, name, new Inputs(layers), recordLayers + 1, record);
  }

  /** Null unless this is about one running case. */
  @Nullable CaseRecord resumed() {
    return resumed;
  }

  public Scenario with(@Nullable String newName, String source, List<Fact> facts) {
    return with(newName, new InputLayer(source, FactResolver.resolve(request.workflow(), facts)));
  }

  public Scenario with(@Nullable String newName, InputLayer layer) {
    return new Scenario(
        request,
        newName,
        layer.settings().isEmpty() ? inputs : inputs.with(layer),
        recordLayers,
        resumed);
  }

  /** This scenario's name, for another request and other inputs. */
  public Scenario about(Request other, Inputs given) {
    return new Scenario(other, name, given, recordLayers, null);
  }

  /** The same inputs with a model that was derived from this one's. */
  Scenario running(RunnableModel derived) {
    Scenario scenario = new Scenario(request, name, inputs, recordLayers, resumed);
    scenario.model = derived;
    return scenario;
  }

  /** The same inputs, conditioned on reaching the end instead of steered to it. */
  public Scenario unsteered() {
    Question asked = request.question();
    Request given =
        new Request(
            request.execution(),
            asked.withGivenReached(),
            request.options(),
            request.workflow(),
            request.from(),
            request.to(),
            warning -> {});
    return new Scenario(given, name, inputs, recordLayers, resumed);
  }

  public Request request() {
    return request;
  }

  /** Null outside COMPARE. */
  public @Nullable String name() {
    return name;
  }

  public Inputs inputs() {
    return inputs;
  }

  /** Whether the layer of this rank was written in the query, not taken from records. */
  boolean isFromQuery(int rank) {
    return rank >= recordLayers;
  }

  public RunnableModel model() {
    if (model == null) {
      model = resumed == null ? CaseClasses.unfold(fromStart(inputs)) : remainderOf(resumed);
    }
    return model;
  }

  private RunnableModel remainderOf(CaseRecord record) {
    RecordWarnings warnings = new RecordWarnings();
    CaseState state = runningCases(warnings).locate(List.of(record), each -> inputs).get(0);
    warnings.report(request.warnings());
    return state.model();
  }

  RunningCases runningCases(RecordWarnings warnings) {
    return new RunningCases(
        request,
        this::fromStart,
        (given, marking) -> new DiagramModel(request, given, marking).model(),
        warnings);
  }

  /** The net on which a whole case runs with tokens, for any kind of workflow. */
  public BoundNet tokenNet() {
    RunnableModel checked = model();
    return request.workflow().hasGateways()
        ? new DiagramModel(request, inputs).bound()
        : BoundNet.of((Problem) checked, request.execution().watchdog());
  }

  /** The model in which each path occurs once, and not once for each class of cases. */
  public RunnableModel modelOfPaths() {
    return resumed == null && CaseClasses.areIn(request.workflow()) ? fromStart(inputs) : model();
  }

  /** Whether the workflow has case classes that this question cannot use. */
  boolean losesClasses() {
    return CaseClasses.areIn(request.workflow())
        && (resumed != null || !CaseClasses.applyTo(modelOfPaths()));
  }

  /** The model of a whole run under the given inputs. */
  RunnableModel fromStart(Inputs given) {
    return UnloadedRun.model(
        request, given, valued -> CaseMixture.model(request, valued, this::bound));
  }

  private RunnableModel bound(Inputs given) {
    Workflow workflow = request.workflow();
    if (workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS) {
      return SetAbstraction.problem(request, given);
    }
    return workflow.hasGateways()
        ? DiagramCache.model(request, given)
        : Problem.plain(
            workflow,
            given,
            request.execution().guards(),
            request.from(),
            request.to(),
            request.question().givenReached());
  }

  /** The names of the costs that some element carries here, in order. */
  public SortedSet<String> costs() {
    if (request.question().resume() != null) {
      SortedSet<String> names =
          new TreeSet<>(request.workflow().derived(CostNames.class, CostNames::of).names());
      Stream.concat(
              inputs.layers().stream().map(InputLayer::settings),
              resumed != null
                  ? Stream.empty()
                  : RunningCases.open(request).stream().map(CaseRecord::settings))
          .flatMap(List::stream)
          .forEach(
              setting -> {
                if (setting instanceof Setting.AmountSetting amount && !amount.measure().isTime()) {
                  names.add(amount.measure().name());
                }
              });
      return names;
    }
    return model().unfolding().workflow().derived(CostNames.class, CostNames::of).names();
  }

  private record CostNames(SortedSet<String> names) {
    static CostNames of(Workflow workflow) {
      return new CostNames(
          Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
              .flatMap(element -> element.values().costs().keySet().stream())
              .collect(Collectors.toCollection(TreeSet::new)));
    }
  }
}
