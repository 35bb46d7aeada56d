package org.wql.engine.rules;

import java.util.List;
import org.wql.engine.model.Setting;

/** The settings of one source, and what EXPLAIN calls that source. */
public record Layer(String source, List<Setting> settings) {
  public Layer {
    settings = List.copyOf(settings);
  }
}
