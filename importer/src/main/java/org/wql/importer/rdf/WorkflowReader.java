package org.wql.importer.rdf;

import static org.wql.importer.rdf.Vocabulary.*;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** Finds the workflows among triples. */
final class WorkflowReader {
  private final Graph graph;
  private final Classes classes;
  private final ValueReader values;
  private final List<String> workflows = new ArrayList<>();
  private final Set<String> transitions = new HashSet<>();
  private final Map<String, List<String>> leaving = new HashMap<>();
  private final Map<String, String> givenUris = new HashMap<>();
  private final Set<String> usedUris = new HashSet<>();

  WorkflowReader(Graph graph, Classes classes, ValueReader values) {
    this.graph = graph;
    this.classes = classes;
    this.values = values;
    List<String> machines = new ArrayList<>();
    for (String subject : graph.subjects()) {
      Set<String> ours = classes.of(subject);
      if (ours.contains(W + "Workflow") || graph.has(subject, W + "hasStateMachineElement")) {
        workflows.add(subject);
      } else if (ours.contains(FSM + "StateMachine")) {
        machines.add(subject);
      } else if (ours.contains(FSM + "Transition")
          || graph.has(subject, FSM + "Source")
          || graph.has(subject, FSM + "Target")) {
        transitions.add(subject);
        leaving.computeIfAbsent(end(subject, "Source"), key -> new ArrayList<>(2)).add(subject);
      }
    }
    if (workflows.isEmpty()) {
      workflows.addAll(machines);
    }
  }

  /** The resources that are workflows, in the order of the file. */
  List<String> workflows() {
    return workflows;
  }

  /** A resource's own URI, or the one that a blank node got as an element of a workflow. */
  String uri(String resource) {
    return givenUris.getOrDefault(resource, resource);
  }

  Workflow read(String workflow) {
    graph.takeTypes(workflow);
    String name = graph.name(workflow, W + "name").orElse(null);
    if (Term.isBlank(workflow) && name == null) {
      throw graph.error(workflow, "is a workflow with neither a URI nor a w:name");
    }
    giveUri(workflow, () -> "urn:wql:workflow:" + Iris.encoded(String.valueOf(name)));
    StateReader members = new StateReader(graph, classes, transitions, workflow);
    String prefix = uri(workflow) + (uri(workflow).contains("#") ? "-" : "#");
    for (String state : members.states()) {
      giveUri(state, () -> prefix + Iris.encoded(stateName(state).orElse("state")));
    }
    List<State> states = members.states().stream().map(state -> state(state, members)).toList();
    List<Transition> ways = new ArrayList<>();
    for (String source : members.states()) {
      for (String transition : leaving.getOrDefault(source, List.of())) {
        String target = end(transition, "Target");
        if (members.states().contains(target)) {
          giveUri(
              transition,
              () -> prefix + Uris.localName(uri(source)) + "-" + Uris.localName(uri(target)));
          ways.add(transition(transition, source, target));
        } else {
          graph.warn(transition, outside(target, "was left out, since it"));
        }
      }
    }
    members.listedTransitions().forEach(listed -> requireEnds(listed, members.states()));
    Workflow drawn =
        new Workflow(
            new WorkflowName(uri(workflow), name),
            origin(workflow),
            states,
            ways,
            values.attributes(workflow));
    return drawn.withLoad(
        new LoadModelReader(graph, values, drawn, this::uri).read(workflow, members.states()));
  }

  private void requireEnds(String transition, Set<String> states) {
    for (String end : List.of(end(transition, "Source"), end(transition, "Target"))) {
      if (!states.contains(end)) {
        throw graph.error(transition, outside(end, "is listed in the workflow, but"));
      }
    }
  }

  private static String outside(String end, String lead) {
    return lead + " touches " + shown(end) + ", which is no state of the workflow";
  }

  /** Made from what the node means, so that it survives changes elsewhere in the file. */
  private void giveUri(String resource, Supplier<String> wanted) {
    if (Term.isBlank(resource) && !givenUris.containsKey(resource)) {
      String base = wanted.get();
      String uri = base;
      for (int copy = 2; graph.subjects().contains(uri) || !usedUris.add(uri); copy++) {
        uri = base + "-" + copy;
      }
      givenUris.put(resource, uri);
    }
  }

  private Optional<String> stateName(String state) {
    return graph.name(state, FSM + "StateName");
  }

  private State state(String state, StateReader members) {
    String parent = members.parent(state);
    return new State(
        uri(state),
        stateName(state).orElse(null),
        members.type(state),
        parent == null ? null : uri(parent),
        values.values(state),
        values.attributes(state));
  }

  private Transition transition(String transition, String source, String target) {
    graph.takeTypes(transition);
    return new Transition(
        uri(transition),
        graph.name(transition, FSM + "TransitionName").orElse(null),
        uri(source),
        uri(target),
        values.probability(transition, FD + "probability").orElse(null),
        graph.single(transition, FSM + "Condition", Term::text).orElse(null),
        values.values(transition),
        values.attributes(transition));
  }

  private String end(String transition, String property) {
    return graph.resource(transition, FSM + property, graph.required(transition, FSM + property));
  }

  private Workflow.Origin origin(String workflow) {
    return graph
        .literal(
            workflow,
            WQL + "origin",
            text ->
                Arrays.stream(Workflow.Origin.values())
                    .filter(origin -> origin.name().equalsIgnoreCase(text))
                    .findFirst(),
            "drawn, bpmn or discovered")
        .orElse(Workflow.Origin.DRAWN);
  }
}
