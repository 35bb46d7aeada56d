package org.wql.engine.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One case of a workflow, such as a patient's file. Its name is unique within its workflow.
 *
 * @param settings what was stated about the case; may name elements that no longer exist
 * @param trace what the case was seen to do
 */
public record CaseRecord(String name, List<Setting> settings, Trace trace) {
  public CaseRecord {
    settings = List.copyOf(settings);
  }

  public Map<String, Object> variables() {
    Map<String, Object> variables = new LinkedHashMap<>();
    for (Setting setting : settings) {
      if (setting instanceof Setting.VariableSetting variable) {
        variables.put(variable.name(), variable.value());
      }
    }
    return variables;
  }
}
