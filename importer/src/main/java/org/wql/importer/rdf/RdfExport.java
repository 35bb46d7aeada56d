package org.wql.importer.rdf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Element;
import org.wql.engine.model.Need;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.importer.rdf.Turtle.Block;

/** Writes a workflow as Turtle that imports to the same workflow. */
public final class RdfExport {
  private final Workflow workflow;
  private final Watchdog watchdog;
  private final Turtle turtle;
  private final ValueWriter values;

  private RdfExport(Workflow workflow, Watchdog watchdog) {
    this.workflow = workflow;
    this.watchdog = watchdog;
    turtle = new Turtle(workflow.uri());
    values = new ValueWriter(turtle);
  }

  /** The workflow, the records, its foreign triples, and the shared ones that these refer to. */
  public static String turtle(
      Workflow workflow, List<CaseRecord> records, ForeignTriples foreign, Watchdog watchdog) {
    RdfExport export = new RdfExport(workflow, watchdog);
    export.writeWorkflow();
    workflow.states().forEach(export::write);
    workflow.transitions().forEach(export::write);
    export.writeForeign(foreign);
    export.writeRecords(records);
    return export.turtle.toString();
  }

  private void writeWorkflow() {
    Block block = Block.of("w:Workflow").with("w:name", Turtle.optional(workflow.id().name()));
    if (workflow.origin() != Workflow.Origin.DRAWN) {
      block.with("wql:origin", Turtle.quoted(workflow.origin().name().toLowerCase(Locale.ROOT)));
    }
    List<State> initial = topLevel(StateType.INITIAL);
    block
        .with("w:init", initial.size() == 1 ? resources(initial) : null)
        .with("w:final", resources(topLevel(StateType.FINAL)))
        .with("w:hasStateMachineElement", resources(workflow.states()));
    new LoadModelWriter(turtle, values).describe(block, workflow.load());
    ValueWriter.describe(block, workflow.attributes());
    turtle.write(turtle.resource(workflow.uri()), block);
  }

  private List<State> topLevel(StateType type) {
    return workflow.children(null).stream().filter(state -> state.type() == type).toList();
  }

  private @Nullable String resources(List<State> states) {
    return states.isEmpty()
        ? null
        : states.stream()
            .map(state -> turtle.resource(state.uri()))
            .collect(Collectors.joining(", "));
  }

  private void write(State state) {
    write(
        state,
        Block.of("fsm:" + state.type().label())
            .with("fsm:StateName", Turtle.optional(state.name()))
            .with("fsm:hasStateMachineElement", resources(workflow.children(state.uri()))));
  }

  private void write(Transition transition) {
    Block block =
        Block.of("fsm:Transition")
            .with("fsm:TransitionName", Turtle.optional(transition.name()))
            .with("fsm:Source", turtle.resource(transition.source()))
            .with("fsm:Target", turtle.resource(transition.target()))
            .with("fsm:Condition", Turtle.optional(transition.guard()));
    if (transition.probability() != null) {
      String value = Turtle.number(transition.probability());
      block.with("fd:probability", Block.of("fd:Probability").with("fd:probValue", value).inline());
    }
    write(transition, block);
  }

  private void write(Element element, Block block) {
    watchdog.check();
    values.describe(block, element.values());
    Need need = workflow.load().needs().get(element.uri());
    if (need != null) {
      new LoadModelWriter(turtle, values).describe(block, need);
    }
    ValueWriter.describe(block, element.attributes());
    turtle.write(turtle.resource(element.uri()), block);
  }

  private void writeForeign(ForeignTriples foreign) {
    Set<Triple> triples = new HashSet<>(foreign.triplesOf(workflow.uri()));
    List<String> roots = new ArrayList<>(Descriptions.resourcesOf(workflow));
    triples.stream().flatMap(Descriptions::termsOf).forEach(roots::add);
    triples.addAll(new Descriptions(foreign.sharedTriples()).reachable(roots, term -> true));
    Map<String, Block> bySubject = new TreeMap<>();
    triples.stream()
        .sorted(Comparator.comparing(Triple::toString))
        .forEach(
            triple ->
                bySubject
                    .computeIfAbsent(triple.subject(), subject -> new Block())
                    .with(turtle.resource(triple.predicate()), turtle.term(triple.object())));
    bySubject.forEach((subject, block) -> turtle.write(turtle.resource(subject), block));
  }

  private void writeRecords(List<CaseRecord> records) {
    RecordWriter writer = new RecordWriter(turtle, values);
    for (CaseRecord record : records) {
      watchdog.check();
      // The text is held by its builder, by its copy, and once more on its way out.
      watchdog.charge(600L * (1 + record.settings().size() + record.trace().steps().size()));
      writer.write(workflow.uri(), record);
    }
  }
}
