package org.wql.engine.query.discover;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.RequestResolver;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.catalog.Store;
import org.wql.engine.discovery.CaseSimulator;
import org.wql.engine.discovery.DiscoveredModel;
import org.wql.engine.discovery.Discovery;
import org.wql.engine.discovery.TimeSummary;
import org.wql.engine.mining.LearnedInputs;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Discover;
import org.wql.engine.plan.Sources;
import org.wql.engine.records.RecordSelection;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** One DISCOVER, from its records to its row. */
public final class Discoverer {
  private static final List<Heading> COLUMNS =
      Stream.of(
              Heading.plain("workflow", "states", "regions", "resources").stream(),
              Stream.of(new Heading("fitness", Heading.Unit.PROBABILITY)),
              Stream.of("mean", "median", "p90", "measuredMean", "measuredMedian", "measuredP90")
                  .map(name -> new Heading(name, Heading.Unit.TIME)))
          .flatMap(Function.identity())
          .toList();

  private final Discover statement;
  private final Request request;
  private final TwinStore target;
  private final CaseSimulator simulator;
  private final Watchdog watchdog;
  private final Set<String> warnings = new LinkedHashSet<>();

  public Discoverer(Store store, Execution execution, Discover statement) {
    this.statement = statement;
    request = RequestResolver.resolve(execution, statement.source(), warnings::add);
    target = new TwinStore(store, statement.target());
    simulator = new ModelSimulator(execution, request.options().seed());
    watchdog = execution.watchdog();
  }

  public Result result() {
    List<CaseRecord> records =
        RecordSelection.chosen(request).stream()
            .filter(record -> !record.trace().steps().isEmpty())
            .sorted(Comparator.comparingLong(record -> record.trace().start()))
            .toList();
    if (closed(records).isEmpty()) {
      throw new WqlException(
          ErrorCode.VALUE,
          statement.source().workflow().place(),
          "DISCOVER needs finished cases with steps, and \"%s\" has none%s."
              .formatted(
                  request.workflow().label(),
                  statement.source().sources().choosesRecords()
                      ? " among the chosen records"
                      : ". Import a log into it"));
    }
    Map<String, Object> info = new LinkedHashMap<>();
    DiscoveredModel model = discover(records);
    warnings.addAll(model.warnings());
    if (statement.holdout() > 0) {
      info.put("holdout", holdout(records));
    }
    Workflow workflow = model.workflow();
    target.save(workflow, warnings::add);
    info.put("warnings", List.copyOf(warnings));
    List<@Nullable Object> values = new ArrayList<>();
    values.add(workflow.label());
    values.add((long) workflow.states().size());
    values.add(
        workflow.states().stream().filter(state -> state.type() == StateType.REGION).count());
    values.add((long) workflow.load().resources().size());
    values.addAll(figures(model.fitness(), model.simulated(), model.measured()).values());
    return new Result(COLUMNS, List.of(new Row(values, List::of)).iterator(), () -> info);
  }

  private static List<CaseRecord> closed(List<CaseRecord> records) {
    return records.stream().filter(record -> !record.trace().open()).toList();
  }

  private static Map<String, Object> figures(double fitness, TimeSummary model, TimeSummary log) {
    List<Double> numbers =
        List.of(
            fitness,
            model.mean(),
            model.median(),
            model.p90(),
            log.mean(),
            log.median(),
            log.p90());
    Map<String, Object> figures = new LinkedHashMap<>();
    for (int i = 0; i < numbers.size(); i++) {
      figures.put(COLUMNS.get(COLUMNS.size() - numbers.size() + i).name(), numbers.get(i));
    }
    return figures;
  }

  private DiscoveredModel discover(List<CaseRecord> records) {
    Discovery discovery = new Discovery(records, simulator, watchdog);
    Map<String, Object> attributes = new HashMap<>();
    attributes.put(Workflow.DISCOVERED_FROM, request.workflow().uri());
    Sources sources = statement.source().sources();
    if (sources.filter() != null || !sources.named().isEmpty()) {
      attributes.put(Workflow.DISCOVERED_FROM_SOME, true);
    }
    return statement.keepsStructure()
        ? discovery.keep(learned(records, attributes))
        : discovery.mine(target.id(), attributes);
  }

  /**
   * The source under the target's name, with the probabilities, times and costs of these records.
   */
  private Workflow learned(List<CaseRecord> records, Map<String, Object> attributes) {
    Workflow source = request.workflow();
    if (!source.load().resources().isEmpty() || !source.load().arrivals().isEmpty()) {
      warnings.add(
          "The resources and arrivals of \"%s\" give way to those that its records show."
              .formatted(source.label()));
    }
    Workflow valued =
        new Inputs(List.of(LearnedInputs.everything(request, closed(records))))
            .applyTo(Unfolding.none(source))
            .workflow();
    Map<String, Object> kept =
        new HashMap<>(
            source.origin() == Workflow.Origin.DISCOVERED ? Map.of() : source.attributes());
    kept.keySet().removeAll(Set.of(Workflow.DISCOVERED_FROM_SOME));
    kept.putAll(attributes);
    return new Workflow(
        target.id(),
        source.origin() == Workflow.Origin.BPMN ? source.origin() : Workflow.Origin.DISCOVERED,
        valued.states().stream()
            .map(state -> state.withAttributes(withoutOldNotes(state.attributes())))
            .toList(),
        valued.transitions(),
        withoutOldNotes(kept),
        LoadModel.NONE.withVariables(source.load().variables()));
  }

  /** What an import assumed of times and resources no longer holds. */
  private static Map<String, Object> withoutOldNotes(Map<String, Object> attributes) {
    return ImportAssumption.Topic.TIME.removedFrom(
        ImportAssumption.Topic.LOAD.removedFrom(attributes));
  }

  /** Builds a second model from the earlier cases, and compares it with the later ones. */
  private Map<String, Object> holdout(List<CaseRecord> records) {
    int cut = (int) Math.round(records.size() * (1 - statement.holdout()));
    List<CaseRecord> earlier = records.subList(0, cut);
    List<CaseRecord> later = records.subList(cut, records.size());
    if (closed(earlier).isEmpty() || closed(later).isEmpty()) {
      throw new WqlException(
          ErrorCode.OPTION,
          statement.source().workflow().place(),
          "The holdout parts %d cases into %d earlier and %d later ones, but each side needs a finished case."
              .formatted(records.size(), cut, later.size()));
    }
    Workflow workflow = discover(earlier).workflow();
    TimeSummary predicted = Discovery.simulate(workflow, later, simulator);
    TimeSummary measured = TimeSummary.of(closed(later));
    String misses = predicted.misses(measured);
    if (!misses.isEmpty()) {
      warnings.add(
          "A model of the earlier cases misses the later ones by more than 20%: "
              + misses
              + ". The process may have changed, or the log's last cases are only those short enough to finish.");
    }
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("cases", (long) later.size());
    figures.putAll(
        figures(Discovery.fitness(workflow, closed(later), watchdog), predicted, measured));
    return figures;
  }
}
