package org.wql.engine.query.load;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.wql.engine.analysis.MovableInput;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.load.ArrivalRate;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.LoadChange;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Setting;
import org.wql.engine.result.LoadText;

/** A rate of arrivals or the size of a resource, as SENSITIVITY moves it. */
record LoadInput(String name, double mean, DoubleFunction<LoadChange> change)
    implements MovableInput {
  /** Rates are cases an hour. A size moves by whole units, and by one at least. */
  static List<LoadInput> of(LoadModel load) {
    List<LoadInput> inputs = new ArrayList<>();
    for (ArrivalStream stream : load.arrivals()) {
      inputs.add(
          new LoadInput(
              LoadText.name(stream),
              3600 * ArrivalRate.of(stream.process()).perSecond(),
              share -> new LoadChange.ScaleArrivals(stream.name(), 1 + share)));
    }
    for (Resource resource : load.resources()) {
      inputs.add(
          new LoadInput(
              "RESOURCE " + WqlText.name(resource.name()),
              resource.size(),
              share -> {
                int units = (int) Math.max(1, Math.round(Math.abs(share) * resource.size()));
                return new LoadChange.Resize(
                    resource.name(),
                    share > 0
                        ? Math.min(units, Resource.MOST_UNITS - resource.size())
                        : -Math.min(units, resource.size()));
              }));
    }
    return inputs;
  }

  @Override
  public Scenario movedIn(Scenario scenario, double share) {
    return scenario.with(
        null, new InputLayer("SENSITIVITY", List.of(new Setting.LoadSetting(change.apply(share)))));
  }
}
