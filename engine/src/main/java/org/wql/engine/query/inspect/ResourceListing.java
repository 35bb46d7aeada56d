package org.wql.engine.query.inspect;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Resource;
import org.wql.engine.model.State;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Workflow;
import org.wql.engine.result.Heading;
import org.wql.engine.result.LoadText;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** {@code SHOW RESOURCES}: a row for each resource, and the arrivals and the zone beside them. */
final class ResourceListing {
  private ResourceListing() {}

  static Result of(Workflow workflow) {
    LoadModel load = workflow.load();
    List<Row> rows = new ArrayList<>();
    for (Resource resource : load.resources()) {
      List<State> steps =
          workflow.states().stream()
              .filter(state -> load.needs().containsKey(state.uri()))
              .filter(
                  state ->
                      requireNonNull(load.needs().get(state.uri()))
                          .resources()
                          .contains(resource.name()))
              .toList();
      rows.add(
          new Row(
              List.of(
                  resource.name(),
                  (long) resource.size(),
                  LoadText.shifts(resource),
                  resource.payPerHour(),
                  resource.overtime(),
                  steps.stream().map(State::label).sorted().toList()),
              () -> steps.stream().map(step -> Trail.of(workflow, step)).toList()));
    }
    Map<String, Object> info = new LinkedHashMap<>();
    info.put(
        "arrivals",
        load.arrivals().stream()
            .map(stream -> LoadText.name(stream) + " = " + LoadText.arrivals(stream))
            .toList());
    info.put("timezone", load.zone().getId());
    info.put("warnings", BpmnAttributes.reimportNotice(workflow).stream().toList());
    return new Result(
        Heading.plain("resource", "size", "shifts", "payPerHour", "overtime", "steps"),
        rows.iterator(),
        () -> info);
  }
}
