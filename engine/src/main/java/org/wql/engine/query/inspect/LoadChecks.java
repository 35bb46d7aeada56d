package org.wql.engine.query.inspect;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.catalog.Execution;
import org.wql.engine.load.LoadScenario;
import org.wql.engine.load.OfferedLoad;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Workflow;
import org.wql.engine.result.LoadText;

/** What VALIDATE finds about resources and arrivals. */
final class LoadChecks {
  private LoadChecks() {}

  static List<Finding> findings(Workflow workflow, Execution execution) {
    LoadModel load = workflow.load();
    List<Finding> findings = new ArrayList<>();
    BpmnAttributes.reimportNotice(workflow).ifPresent(notice -> findings.add(note(notice)));
    Set<String> needed = new HashSet<>();
    load.needs()
        .forEach(
            (state, need) -> {
              needed.addAll(need.resources());
              String shortage = LoadBinding.shortage(load, need);
              if (shortage != null) {
                findings.add(
                    new Finding(Finding.Severity.ERROR, workflow.state(state), "It " + shortage));
              }
            });
    for (ArrivalStream stream : load.arrivals()) {
      try {
        new Inputs(List.of(new InputLayer("stream", stream.settings())))
            .load(workflow)
            .requireUnits(false)
            .load()
            .needs()
            .values()
            .forEach(need -> needed.addAll(need.resources()));
      } catch (WqlException e) {
        findings.add(
            new Finding(Finding.Severity.ERROR, null, LoadText.name(stream) + ": " + e.detail()));
      }
    }
    load.resources().stream()
        .filter(resource -> !needed.contains(resource.name()))
        .forEach(
            resource ->
                findings.add(
                    note("No state needs the resource " + WqlText.quoted(resource.name()) + ".")));
    if (load.arrivals().isEmpty() && !load.resources().isEmpty()) {
      findings.add(
          note("It has resources but no arrivals, so a query UNDER LOAD has to give them."));
    } else if (!load.arrivals().isEmpty()
        && findings.stream().noneMatch(each -> each.severity() == Finding.Severity.ERROR)) {
      overload(workflow, execution).ifPresent(findings::add);
    }
    return findings;
  }

  private static Optional<Finding> overload(Workflow workflow, Execution execution) {
    try {
      OfferedLoad offered = LoadScenario.of(workflow, execution, warning -> {}).offeredLoad();
      return offered.isExcessive()
          ? Optional.of(new Finding(Finding.Severity.WARNING, null, offered.excess().detail()))
          : Optional.empty();
    } catch (WqlException cannotRun) {
      return Optional.of(note("Its load cannot be worked out. " + cannotRun.detail()));
    }
  }

  private static Finding note(String message) {
    return new Finding(Finding.Severity.NOTE, null, message);
  }
}
