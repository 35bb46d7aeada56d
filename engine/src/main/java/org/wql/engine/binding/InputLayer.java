package org.wql.engine.binding;

import java.util.List;
import org.wql.engine.model.Setting;

/** The settings of one source, and what EXPLAIN calls that source. */
public record InputLayer(String source, List<Setting> settings) {
  public InputLayer {
    settings = List.copyOf(settings);
  }
}
