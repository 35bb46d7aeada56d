package org.wql.importer.process;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.model.ProcessTypeAttributes;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** Makes the workflow of one process type: a branch over its methods. */
final class ProcessReader {
  private final Resources resources;
  private final Terms terms;
  private final String top;
  private final Sketch sketch;
  private final Deque<String> enclosing = new ArrayDeque<>();
  private final Set<String> roles = new TreeSet<>();

  ProcessReader(Resources resources, Terms terms, String process, Watchdog watchdog) {
    this.resources = resources;
    this.terms = terms;
    this.top = process;
    String name = terms.activityName(process);
    String uri =
        resources.isBlank(process)
            ? "urn:wql:workflow:" + CallActivityExpansion.escaped(name)
            : process;
    this.sketch = new Sketch(new WorkflowName(uri, name), watchdog);
  }

  Workflow read() {
    Map<String, Object> attributes = new HashMap<>();
    if (resources.values(top).equals(Values.NONE) && resources.objects(top, "r").isEmpty()) {
      attributes.putAll(describe(top));
      methods(top, null);
    } else {
      // Only a state can carry a time, a cost or a role.
      String whole = activity(top, null);
      sketch.link(sketch.add(StateType.INITIAL, null), whole);
      sketch.link(whole, sketch.add(StateType.FINAL, null));
    }
    attributes.putAll(new RoleModel(resources, terms, roles).attributes());
    return sketch.workflow(attributes);
  }

  private void methods(String process, @Nullable String parent) {
    List<String> methods = terms.methods(process);
    if (methods.isEmpty()) {
      throw resources.error(process, "is a process type, but has no method (M)");
    } else if (enclosing.size() >= Limits.DEFAULTS.nesting() / 3) {
      throw resources.error(top, "passes the limit of " + enclosing.size() + " nested processes");
    }
    enclosing.push(process);
    String name = terms.activityName(process);
    String choice = sketch.add(StateType.INITIAL, parent);
    if (methods.size() > 1) {
      String start = choice;
      String uri = sketch.uriBelow(parent, "method");
      choice = sketch.add(new State(uri, name + " method", StateType.BRANCH, parent));
      sketch.link(start, choice);
    }
    String end = sketch.add(StateType.FINAL, parent);
    for (String method : methods) {
      String state = method(method, name + " method " + (methods.indexOf(method) + 1), parent);
      sketch.link(
          choice,
          state,
          resources.probability(method).orElse(null),
          resources.guard(method).orElse(null));
      sketch.link(state, end);
    }
    enclosing.pop();
  }

  private String method(String method, String fallbackName, @Nullable String parent) {
    DataFlow flow = new DataFlow(resources, terms, method);
    Map<String, Object> attributes = new HashMap<>(Map.of(ProcessTypeAttributes.METHOD, true));
    put(attributes, ProcessTypeAttributes.FED, flow.fed());
    String name = terms.name(method, "m").orElse(fallbackName);
    String uri = uri(method, name, parent);
    sketch.add(
        new State(uri, name, StateType.COMPOSITE, parent, resources.values(method), attributes));
    new MethodLayout(resources, terms, sketch, flow, this::activity).fill(uri);
    return uri;
  }

  private String activity(String activity, @Nullable String parent) {
    boolean isProcess = terms.isProcessType(activity);
    if (isProcess && enclosing.contains(activity)) {
      resources.warn(activity, "uses itself, and is a single step where it does");
      isProcess = false;
    } else if (!resources.subjects().contains(activity)) {
      resources.warn(activity, "is not described in this file, and is a step with no variables");
    }
    String name = terms.activityName(activity);
    String uri = uri(activity, name, parent);
    Map<String, Object> attributes = describe(activity);
    attributes.put(
        ProcessTypeAttributes.ACTIVITY_TYPE, resources.isBlank(activity) ? uri : activity);
    StateType type = isProcess ? StateType.COMPOSITE : StateType.SIMPLE;
    sketch.add(new State(uri, name, type, parent, resources.values(activity), attributes));
    if (isProcess) {
      methods(activity, uri);
    }
    return uri;
  }

  private String uri(String resource, String name, @Nullable String parent) {
    return resources.isBlank(resource)
        ? sketch.uriBelow(parent, CallActivityExpansion.escaped(name))
        : sketch.freeUri(resource);
  }

  private Map<String, Object> describe(String activity) {
    Map<String, Object> attributes = new HashMap<>();
    List<String> inputs = terms.inputs(activity);
    List<String> outputs = terms.outputs(activity);
    put(attributes, ProcessTypeAttributes.INPUTS, inputs);
    put(attributes, ProcessTypeAttributes.READS, inputs.stream().map(terms::variableName).toList());
    put(attributes, ProcessTypeAttributes.OUTPUTS, outputs);
    put(
        attributes,
        ProcessTypeAttributes.WRITES,
        outputs.stream().map(terms::variableName).toList());
    put(attributes, ProcessTypeAttributes.INPUT_MAP, verticalMap(activity, inputs, "VOMAP"));
    put(attributes, ProcessTypeAttributes.OUTPUT_MAP, verticalMap(activity, outputs, "VIMAP"));
    List<String> own = resources.objects(activity, "r");
    roles.addAll(own);
    put(
        attributes,
        ProcessTypeAttributes.ROLES,
        own.stream().map(terms::roleName).distinct().sorted().toList());
    if (!resources.objects(activity, "C").isEmpty()) {
      resources.warn(activity, "has a constraint (C), which is kept but not evaluated");
    }
    return attributes;
  }

  /** The thesis does not name the ends of a map. One is the process's own variable. */
  private List<String> verticalMap(String process, List<String> own, String otherKind) {
    List<List<String>> pairs = new ArrayList<>();
    for (String map : resources.objects(process, "vmap")) {
      List<String> ends = resources.neighbours(map);
      for (String outer : terms.isA(map, otherKind) ? List.<String>of() : own) {
        if (ends.contains(outer)) {
          ends.stream().filter(e -> !own.contains(e)).forEach(e -> pairs.add(List.of(outer, e)));
        }
      }
    }
    pairs.sort(Comparator.comparing(List::toString));
    return pairs.stream().flatMap(List::stream).toList();
  }

  private static void put(Map<String, Object> attributes, String attribute, List<String> items) {
    if (!items.isEmpty()) {
      attributes.put(attribute, items);
    }
  }
}
