package org.wql.engine.query.inspect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.wql.engine.analysis.DiagramModel;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.ResourceValues;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.StructureRules;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.DiagramAssumptions;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;

/** {@code VALIDATE}: every finding, the gravest first. */
final class Validation {
  private final Workflow workflow;
  private final Execution execution;

  Validation(Workflow workflow, Execution execution) {
    this.workflow = workflow;
    this.execution = execution;
  }

  Result result() {
    List<Finding> findings = new ArrayList<>(structure());
    findings.addAll(new FlowChecks(workflow).findings());
    findings.addAll(gateways());
    findings.addAll(LoadChecks.findings(workflow, execution));
    VariableMapChecks.faults(workflow)
        .forEach(f -> findings.add(Finding.warning(f.element(), f.message())));
    ChoiceChecks choices = new ChoiceChecks(workflow, execution.guards());
    for (State state : workflow.states()) {
      execution.watchdog().check();
      choices.findings(state).forEach(findings::add);
      if (lacksTime(state)) {
        findings.add(
            new Finding(Finding.Severity.NOTE, state, "It has no time, which counts as 0."));
      }
    }
    return Result.of(
        Heading.plain("severity", "element", "message"),
        findings.stream()
            .sorted(Comparator.comparing(Finding::severity))
            .map(finding -> finding.row(workflow))
            .toList(),
        List.of());
  }

  private List<Finding> structure() {
    if (workflow.semantics() == Workflow.Semantics.BPMN) {
      return List.of();
    }
    List<Finding> findings = new ArrayList<>();
    for (StructureRules.Fault fault : StructureRules.faults(workflow)) {
      findings.add(new Finding(Finding.Severity.ERROR, fault.element(), fault.message()));
    }
    FlowGraph flow = FlowGraph.of(workflow);
    if (flow.starts(null).isEmpty()) {
      findings.add(new Finding(Finding.Severity.ERROR, null, "The workflow has no initial state."));
    }
    for (State scope : workflow.states()) {
      boolean needsStart =
          scope.type() == StateType.REGION || !workflow.children(scope.uri()).isEmpty();
      if (needsStart && flow.starts(scope.uri()).isEmpty()) {
        findings.add(
            new Finding(Finding.Severity.ERROR, scope, "It has no initial state to start from."));
      }
    }
    return findings;
  }

  private List<Finding> gateways() {
    if (!workflow.hasGateways()) {
      return List.of();
    }
    List<Finding> findings = new ArrayList<>();
    for (String assumption : DiagramAssumptions.of(workflow)) {
      findings.add(new Finding(Finding.Severity.NOTE, null, assumption));
    }
    try {
      DiagramModel.deadlocks(workflow, execution)
          .forEach(fault -> findings.add(Finding.warning(fault.element(), fault.message())));
    } catch (WqlException cannotRun) {
      findings.add(new Finding(Finding.Severity.ERROR, null, cannotRun.detail()));
    }
    return findings;
  }

  private boolean lacksTime(State state) {
    return state.bpmn().isActivity()
        && workflow.children(state.uri()).isEmpty()
        && !state.attributes().containsKey("calls")
        && ResourceValues.alone(workflow).state(state.uri()).values().time() == null
        && workflow.ancestors(state).stream().allMatch(above -> above.values().time() == null);
  }
}
