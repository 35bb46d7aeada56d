package org.wql.engine.query.edit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Visits;

/** Lays new facts over those that a record has. */
final class FactOverlay {
  private FactOverlay() {}

  /** Decisions that come together stay together: they leave a choice between their targets. */
  static List<Setting> apply(List<Setting> old, List<Setting> added) {
    List<Setting> kept = old;
    for (Setting setting : added) {
      if (setting instanceof Setting.DecisionSetting decision) {
        kept = kept.stream().flatMap(each -> uncovered(each, decision)).toList();
      }
    }
    Map<Object, Setting> merged = new LinkedHashMap<>();
    Stream.concat(kept.stream(), added.stream()).forEach(each -> merged.put(key(each), each));
    return List.copyOf(merged.values());
  }

  private static Stream<Setting> uncovered(Setting setting, Setting.DecisionSetting cover) {
    if (!(setting instanceof Setting.DecisionSetting old) || !old.source().equals(cover.source())) {
      return Stream.of(setting);
    }
    Visits before = old.visits();
    Visits covered = cover.visits();
    List<Visits> left = new ArrayList<>();
    if (before.first() < covered.first()) {
      left.add(new Visits(before.first(), Math.min(before.last(), covered.first() - 1)));
    }
    if (before.last() > covered.last()) {
      left.add(new Visits(Math.max(before.first(), covered.last() + 1), before.last()));
    }
    return left.stream()
        .map(visits -> new Setting.DecisionSetting(old.source(), old.target(), visits));
  }

  /** Equal for two settings of which the later replaces the earlier. */
  static Object key(Setting setting) {
    if (setting instanceof Setting.VariableSetting variable) {
      return variableKey(variable.name());
    } else if (setting instanceof Setting.AmountSetting amount) {
      return valueKey(amount.element(), amount.measure());
    } else if (setting instanceof Setting.ScaleSetting scale) {
      return valueKey(scale.element(), scale.measure());
    } else if (setting instanceof Setting.ProbabilitySetting probability) {
      return probabilityKey(probability.transition());
    }
    return setting;
  }

  static Object variableKey(String name) {
    return List.of("variable", name);
  }

  static Object valueKey(String element, Measure measure) {
    return List.of(element, measure);
  }

  static Object probabilityKey(String transition) {
    return List.of("probability", transition);
  }
}
