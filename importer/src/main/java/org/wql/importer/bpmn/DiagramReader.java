package org.wql.importer.bpmn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** Makes one workflow of each process that has flow nodes. */
final class DiagramReader {
  private final Definitions definitions;
  private final Surroundings surroundings;
  private final List<Drawn> processes = new ArrayList<>();

  private record Drawn(Tag tag, Map<String, Tag> nodes) {}

  DiagramReader(Definitions definitions, int nestingLimit) {
    this.definitions = definitions;
    IdentityHashMap<Tag, Map<String, Tag>> nodes = new IdentityHashMap<>();
    for (Tag tag : definitions.root().tree()) {
      if (definitions.isFlowNode(tag)) {
        nodes
            .computeIfAbsent(processOf(tag, nestingLimit), key -> new LinkedHashMap<>())
            .put(tag.id(), tag);
      }
    }
    List<String> empty = new ArrayList<>();
    for (Tag process : definitions.all("process")) {
      Map<String, Tag> own = nodes.get(process);
      if (own == null) {
        empty.add('"' + title(process) + '"');
      } else {
        processes.add(new Drawn(process, own));
      }
    }
    if (processes.isEmpty()) {
      throw definitions
          .source()
          .error("No process in this file has an activity, event or gateway.");
    }
    definitions.source().warn("Processes with nothing in them were left out", empty);
    this.surroundings = new Surroundings(definitions);
  }

  private Tag processOf(Tag node, int nestingLimit) {
    Tag scope = definitions.scope(node);
    for (int depth = 1; definitions.isFlowNode(scope); depth++) {
      if (depth > nestingLimit) {
        throw new WqlException(
            ErrorCode.LIMIT,
            "The sub-processes around \"%s\" pass the nesting limit of %d."
                .formatted(definitions.label(node), nestingLimit));
      }
      scope = definitions.scope(scope);
    }
    return scope;
  }

  private String title(Tag process) {
    return Stream.of(definitions.name(process), definitions.pool(process), process.id())
        .filter(title -> !title.isEmpty())
        .findFirst()
        .orElse("process");
  }

  /**
   * The workflows, in the order of the file.
   *
   * @param base the name of the only one, or the prefix of several; empty to use the processes' own
   * @param knownUri the URI that a workflow of this name already has
   */
  List<Workflow> read(String base, Function<String, Optional<String>> knownUri) {
    List<WorkflowName> ids = new ArrayList<>();
    Map<String, String> urisByProcess = new HashMap<>();
    Set<String> taken = new HashSet<>();
    for (Drawn process : processes) {
      String title = title(process.tag());
      String wanted = base.isEmpty() ? title : processes.size() == 1 ? base : base + "/" + title;
      String name = wanted;
      for (int n = 2; !taken.add(name); n++) {
        name = wanted + " " + n;
      }
      String uri = knownUri.apply(name).orElse(CallActivityExpansion.uri(name, process.tag().id()));
      ids.add(new WorkflowName(uri, name));
      urisByProcess.put(process.tag().id(), uri);
    }
    return IntStream.range(0, ids.size())
        .mapToObj(i -> workflow(processes.get(i), ids.get(i), urisByProcess))
        .toList();
  }

  private Workflow workflow(Drawn process, WorkflowName id, Map<String, String> urisByProcess) {
    UnaryOperator<String> uris = element -> id.uri() + "#" + CallActivityExpansion.escaped(element);
    List<Transition> transitions =
        new FlowReader(definitions, surroundings, process.nodes(), uris).read();
    Map<String, Long> waysOut =
        transitions.stream()
            .collect(Collectors.groupingBy(Transition::source, Collectors.counting()));
    String pool = definitions.pool(process.tag());
    List<State> states = new ArrayList<>();
    for (Tag node : process.nodes().values()) {
      ElementAttributes attributes = surroundings.of(node);
      attributes.put("pool", pool);
      definitions
          .find(node.get("calledElement"))
          .ifPresent(
              called ->
                  attributes.put(
                      BpmnAttributes.CALLS, urisByProcess.getOrDefault(called.id(), "")));
      Tag scope = definitions.scope(node);
      String uri = uris.apply(node.id());
      states.add(
          new NodeReader(definitions, node, attributes)
              .read(
                  uri,
                  definitions.isFlowNode(scope) ? uris.apply(scope.id()) : null,
                  waysOut.getOrDefault(uri, 0L) > 1));
    }
    return new Workflow(
        id,
        Workflow.Origin.BPMN,
        states,
        transitions,
        surroundings.ofProcess(process.tag()).toMap());
  }
}
