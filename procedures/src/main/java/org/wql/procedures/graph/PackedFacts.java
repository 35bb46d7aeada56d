package org.wql.procedures.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Supplier;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.model.LoadChange;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Visits;
import org.wql.importer.Packer;
import org.wql.importer.Unpacker;
import org.wql.importer.ValueNotation;

/** A record's facts as bytes. A variable is packed as its name only, which keeps its place. */
final class PackedFacts {
  private static final int VARIABLE = 0;
  private static final int AMOUNT = 1;
  private static final int SCALE = 2;
  private static final int DECISION = 3;
  private static final int PROBABILITY = 4;

  private static final int NEEDS = 5;
  private static final int TIME_WITH = 6;
  private static final int SCALE_TIME_WITH = 7;

  private PackedFacts() {}

  /** Whether unpacking no bytes would give these: only variables, ordered by name. */
  static boolean areImplied(List<Setting> settings) {
    String previous = null;
    for (Setting setting : settings) {
      if (!(setting instanceof Setting.VariableSetting variable)
          || (previous != null && previous.compareTo(variable.name()) >= 0)) {
        return false;
      }
      previous = variable.name();
    }
    return true;
  }

  static byte[] pack(List<Setting> settings) {
    Packer out = new Packer();
    for (Setting setting : settings) {
      if (setting instanceof Setting.VariableSetting variable) {
        out.whole(VARIABLE).text(variable.name());
      } else if (setting instanceof Setting.AmountSetting amount) {
        out.whole(AMOUNT).text(amount.element()).text(amount.measure().cost());
        out.text(ValueNotation.of(amount.value()));
      } else if (setting instanceof Setting.ScaleSetting scale) {
        out.whole(SCALE).text(scale.element()).text(scale.measure().cost()).number(scale.factor());
      } else if (setting instanceof Setting.DecisionSetting decision) {
        out.whole(DECISION).text(decision.source()).text(decision.target());
        out.whole(decision.visits().first()).whole(decision.visits().last());
      } else if (setting instanceof Setting.LoadSetting load) {
        pack(load, out);
      } else {
        Setting.ProbabilitySetting probability = (Setting.ProbabilitySetting) setting;
        out.whole(PROBABILITY).text(probability.transition()).number(probability.probability());
      }
    }
    return out.toBytes();
  }

  /** Only the cases of a stream have such facts, and only those about their states. */
  private static void pack(Setting.LoadSetting setting, Packer out) {
    if (setting.change() instanceof LoadChange.Needs needs) {
      out.whole(NEEDS).whole(needs.alternatives().size());
      for (Need.Alternative alternative : needs.alternatives()) {
        out.whole(alternative.claims().size());
        alternative.claims().forEach(claim -> out.text(claim.resource()).whole(claim.units()));
      }
    } else if (setting.change() instanceof LoadChange.TimeWith time) {
      out.whole(TIME_WITH).text(time.resource()).text(ValueNotation.of(time.time()));
    } else {
      LoadChange.ScaleTimeWith scale = (LoadChange.ScaleTimeWith) setting.change();
      out.whole(SCALE_TIME_WITH).text(scale.resource()).number(scale.factor());
    }
    out.whole(setting.states().size());
    setting.states().forEach(out::text);
  }

  private static Setting about(LoadChange change, Unpacker in) {
    return new Setting.LoadSetting(change, list(in, in::text), SourcePosition.NONE);
  }

  private static Need.Alternative alternative(Unpacker in) {
    return new Need.Alternative(list(in, () -> new Need.Claim(in.text(), (int) in.whole())));
  }

  private static <T> List<T> list(Unpacker in, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (long left = in.whole(); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }

  /** The variables are those of the node. Any that the bytes do not place come last. */
  static List<Setting> unpack(byte[] bytes, SortedMap<String, Setting> variables) {
    List<Setting> settings = new ArrayList<>();
    for (Unpacker in = new Unpacker(bytes); in.hasMore(); ) {
      Setting setting =
          switch ((int) in.whole()) {
            case VARIABLE -> variables.remove(in.text());
            case AMOUNT ->
                new Setting.AmountSetting(
                    in.text(), new Measure(in.optionalText()), ValueNotation.parse(in.text()));
            case SCALE ->
                new Setting.ScaleSetting(in.text(), new Measure(in.optionalText()), in.number());
            case DECISION ->
                new Setting.DecisionSetting(
                    in.text(), in.text(), new Visits((int) in.whole(), (int) in.whole()));
            case PROBABILITY -> new Setting.ProbabilitySetting(in.text(), in.number());
            case NEEDS -> about(new LoadChange.Needs(list(in, () -> alternative(in))), in);
            case TIME_WITH ->
                about(new LoadChange.TimeWith(in.text(), ValueNotation.parse(in.text())), in);
            case SCALE_TIME_WITH -> about(new LoadChange.ScaleTimeWith(in.text(), in.number()), in);
            default -> throw new IndexOutOfBoundsException("No such kind of fact");
          };
      if (setting != null) {
        settings.add(setting);
      }
    }
    settings.addAll(variables.values());
    return settings;
  }
}
