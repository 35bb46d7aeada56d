package org.wql.engine.query.edit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.LoadChange;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Setting;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.WorkflowEdit;
import org.wql.engine.result.Result;

/** {@code DELETE RESOURCE} and {@code DELETE ARRIVALS}. */
final class LoadDeletions {
  private LoadDeletions() {}

  /** The states that needed the resource go on with the rest of what they need. */
  static Result resource(WorkflowDraft draft, Ref name) {
    LoadModel load = draft.load();
    if (load.resource(name.text()) == null) {
      throw LoadBinding.unknownResource(
              draft.original(), name.text(), load.resources().stream().map(Resource::name).toList())
          .at(name.place());
    }
    Map<String, Need> needs = new HashMap<>(load.needs());
    long users =
        needs.values().stream().filter(need -> need.resources().contains(name.text())).count();
    load.needs()
        .forEach(
            (state, need) -> {
              List<Need.Alternative> left = without(need.alternatives(), name.text());
              needs.compute(
                  state, (key, old) -> left.isEmpty() ? null : need.withAlternatives(left));
            });
    draft.setLoad(
        load.withNeeds(needs)
            .withResources(
                load.resources().stream().filter(each -> !each.name().equals(name.text())).toList())
            .withArrivals(
                load.arrivals().stream()
                    .map(
                        stream ->
                            stream.withSettings(
                                stream.settings().stream()
                                    .flatMap(each -> without(each, name.text()))
                                    .toList()))
                    .toList()));
    return new EditReport().with("resources", 1).with("needs", users).result();
  }

  private static List<Need.Alternative> without(
      List<Need.Alternative> alternatives, String resource) {
    return alternatives.stream()
        .map(
            each ->
                each.claims().stream().filter(claim -> !claim.resource().equals(resource)).toList())
        .filter(claims -> !claims.isEmpty())
        .map(Need.Alternative::new)
        .toList();
  }

  private static Stream<Setting> without(Setting setting, String resource) {
    if (!(setting instanceof Setting.LoadSetting load)) {
      return Stream.of(setting);
    } else if (load.change() instanceof LoadChange.Needs needs) {
      return Stream.of(
          new Setting.LoadSetting(
              new LoadChange.Needs(without(needs.alternatives(), resource)),
              load.states(),
              load.place()));
    }
    boolean goes =
        (load.change() instanceof LoadChange.TimeWith time && time.resource().equals(resource))
            || (load.change() instanceof LoadChange.ScaleTimeWith scale
                && scale.resource().equals(resource));
    return goes ? Stream.empty() : Stream.of(setting);
  }

  /** Without a name, all streams go. */
  static Result arrivals(WorkflowDraft draft, WorkflowEdit.DeleteArrivals edit) {
    Ref name = edit.stream();
    List<ArrivalStream> all = draft.load().arrivals();
    List<ArrivalStream> kept =
        all.stream().filter(stream -> name != null && !stream.name().equals(name.text())).toList();
    if (kept.size() == all.size()) {
      throw LoadBinding.unknownStream(
              draft.original(),
              name == null ? null : name.text(),
              all.stream().map(ArrivalStream::name).toList())
          .at((name == null ? edit.workflow() : name).place());
    }
    draft.setLoad(draft.load().withArrivals(kept));
    return new EditReport().with("arrivals", all.size() - kept.size()).result();
  }
}
