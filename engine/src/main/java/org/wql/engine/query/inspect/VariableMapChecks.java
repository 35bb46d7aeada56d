package org.wql.engine.query.inspect;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wql.engine.model.ProcessTypeAttributes;
import org.wql.engine.model.State;
import org.wql.engine.model.StructureRules;
import org.wql.engine.model.Workflow;

/** The three conditions that the vmap of a process type must meet for each of its methods. */
public final class VariableMapChecks {
  private final Workflow workflow;
  private final State method;
  private final Map<String, Object> process;
  private final String processName;
  private final List<State> activities = new ArrayList<>();
  private final List<StructureRules.Fault> faults = new ArrayList<>();

  private record MappedVariable(String uri, String name, String owner) {}

  private VariableMapChecks(Workflow workflow, State method) {
    this.workflow = workflow;
    this.method = method;
    State holder = method.parent() == null ? null : workflow.state(method.parent());
    process = holder == null ? workflow.attributes() : holder.attributes();
    processName = holder == null ? workflow.label() : holder.label();
  }

  /** The broken conditions, each on its method. A workflow without methods has none. */
  public static List<StructureRules.Fault> faults(Workflow workflow) {
    return workflow.states().stream()
        .filter(state -> state.attributes().containsKey(ProcessTypeAttributes.METHOD))
        .flatMap(method -> new VariableMapChecks(workflow, method).check().stream())
        .toList();
  }

  private List<StructureRules.Fault> check() {
    findActivities(method);
    Set<String> fed =
        new HashSet<>(ProcessTypeAttributes.list(method.attributes(), ProcessTypeAttributes.FED));
    List<MappedVariable> free =
        ofActivities(ProcessTypeAttributes.INPUTS, ProcessTypeAttributes.READS)
            .filter(v -> !fed.contains(v.uri()))
            .toList();
    List<MappedVariable> made =
        ofActivities(ProcessTypeAttributes.OUTPUTS, ProcessTypeAttributes.WRITES).toList();
    List<MappedVariable> inputs =
        variables(process, ProcessTypeAttributes.INPUTS, ProcessTypeAttributes.READS, processName)
            .toList();
    List<MappedVariable> outputs =
        variables(process, ProcessTypeAttributes.OUTPUTS, ProcessTypeAttributes.WRITES, processName)
            .toList();

    report(
        free,
        inputs,
        ProcessTypeAttributes.INPUT_MAP,
        "Nothing supplies the input \"%s\" of \"%s\": no hmap feeds it, and no vmap links it to an input of the process.");
    report(
        inputs,
        free,
        ProcessTypeAttributes.INPUT_MAP,
        "It does not use the input \"%s\" of \"%s\": no vmap links that to a free input of its activities.");
    report(
        outputs,
        made,
        ProcessTypeAttributes.OUTPUT_MAP,
        "It does not produce the output \"%s\" of \"%s\": no vmap links that to an output of its activities.");
    return faults;
  }

  /** They may lie in a composite that repeats. */
  private void findActivities(State scope) {
    for (State child : workflow.children(scope.uri())) {
      if (child.attributes().containsKey(ProcessTypeAttributes.ACTIVITY_TYPE)) {
        activities.add(child);
      } else if (!child.equals(method)) {
        findActivities(child);
      }
    }
  }

  private Stream<MappedVariable> ofActivities(String uris, String names) {
    return activities.stream()
        .flatMap(activity -> variables(activity.attributes(), uris, names, activity.label()));
  }

  private static Stream<MappedVariable> variables(
      Map<String, Object> attributes, String urisAttribute, String namesAttribute, String owner) {
    List<String> uris = ProcessTypeAttributes.list(attributes, urisAttribute);
    List<String> names = ProcessTypeAttributes.list(attributes, namesAttribute);
    List<String> shown = names.size() == uris.size() ? names : uris;
    return IntStream.range(0, uris.size())
        .mapToObj(i -> new MappedVariable(uris.get(i), shown.get(i), owner));
  }

  /** Reports each variable that neither is one of the partners nor is mapped to one. */
  private void report(
      List<MappedVariable> needingPartner,
      List<MappedVariable> partners,
      String map,
      String message) {
    Set<String> own = partners.stream().map(MappedVariable::uri).collect(Collectors.toSet());
    Set<String> linked = new HashSet<>(own);
    for (Map.Entry<String, String> pair : ProcessTypeAttributes.pairs(process, map)) {
      if (own.contains(pair.getKey())) {
        linked.add(pair.getValue());
      }
      if (own.contains(pair.getValue())) {
        linked.add(pair.getKey());
      }
    }
    for (MappedVariable variable : needingPartner) {
      if (!linked.contains(variable.uri())) {
        faults.add(
            new StructureRules.Fault(method, message.formatted(variable.name(), variable.owner())));
      }
    }
  }
}
