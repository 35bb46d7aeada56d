package org.wql.importer.rdf;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.DrawnVariable;
import org.wql.engine.model.LoadChange;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Setting;
import org.wql.engine.model.WeeklySchedule;
import org.wql.importer.rdf.Turtle.Block;

/** Writes resources, needs and arrivals as {@link LoadModelReader} reads them. */
final class LoadModelWriter {
  private final Turtle turtle;
  private final ValueWriter values;

  LoadModelWriter(Turtle turtle, ValueWriter values) {
    this.turtle = turtle;
    this.values = values;
  }

  void describe(Block workflow, LoadModel load) {
    load.resources()
        .forEach(resource -> workflow.with("wql:hasResource", resource(resource).inline()));
    load.arrivals().forEach(stream -> workflow.with("wql:arrivals", stream(stream).inline()));
    load.variables().forEach(variable -> workflow.with("wql:draws", variable(variable).inline()));
    workflow.with(
        "wql:zone", load.zone().equals(LoadModel.UTC) ? null : Turtle.quoted(load.zone().getId()));
  }

  void describe(Block state, Need need) {
    state
        .with("wql:needs", alternatives(need.alternatives()))
        .with("wql:payFactor", need.payFactor() == 1 ? null : Turtle.number(need.payFactor()))
        .with("wql:importedPayReplaced", need.importedPayReplaced() ? "true" : null);
    need.times()
        .forEach(
            (resource, time) ->
                state.with(
                    "wql:timeWith",
                    with(new Block(), resource).with("wql:value", values.value(time)).inline()));
  }

  private static Block resource(Resource resource) {
    return Block.of("wql:Resource")
        .with("wql:name", Turtle.quoted(resource.name()))
        .with(
            "wql:shifts",
            list(
                resource.shifts(),
                shift -> during(shift.during()).with("wql:units", Turtle.number(shift.units()))))
        .with(
            "wql:payPerHour",
            resource.payPerHour() == 0 ? null : Turtle.number(resource.payPerHour()))
        .with("wql:payImported", resource.payImported() ? "true" : null)
        .with("wql:overtime", resource.overtime() ? "true" : null);
  }

  private Block stream(ArrivalStream stream) {
    Block block =
        Block.of("wql:Arrivals")
            .with("wql:name", stream.name().isEmpty() ? null : Turtle.quoted(stream.name()))
            .with("wql:priority", stream.priority() == 0 ? null : Turtle.number(stream.priority()))
            .with(
                "wql:facts",
                stream.settings().isEmpty() ? null : list(stream.settings(), this::fact));
    if (stream.process() instanceof ArrivalProcess.Gaps gaps) {
      return block
          .with("wql:every", values.value(gaps.gap()))
          .with("wql:during", text(gaps.during()));
    }
    return block.with(
        "wql:rates",
        list(
            ((ArrivalProcess.Poisson) stream.process()).rates(),
            rate -> during(rate.during()).with("wql:perHour", Turtle.number(rate.perHour()))));
  }

  private Block fact(Setting setting) {
    if (!(setting instanceof Setting.LoadSetting load)) {
      return new RecordWriter(turtle, values).fact(setting);
    }
    Block block;
    if (load.change() instanceof LoadChange.Needs needs) {
      block = Block.of("wql:NeedFact").with("wql:needs", alternatives(needs.alternatives()));
    } else if (load.change() instanceof LoadChange.TimeWith time) {
      block =
          with(Block.of("wql:TimeFact"), time.resource())
              .with("wql:value", values.value(time.time()));
    } else {
      LoadChange.ScaleTimeWith scale = (LoadChange.ScaleTimeWith) load.change();
      block =
          with(Block.of("wql:TimeFact"), scale.resource())
              .with("wql:factor", Turtle.number(scale.factor()));
    }
    return block.with(
        "wql:element", Turtle.list(load.states().stream().map(turtle::resource).toList()));
  }

  private static Block variable(DrawnVariable variable) {
    return Block.of("wql:DrawnVariable")
        .with("wql:name", Turtle.quoted(variable.name()))
        .with(
            "wql:parts",
            list(
                variable.chances(),
                chance ->
                    new Block()
                        .with("wql:value", Turtle.plain(chance.value()))
                        .with("wql:weight", Turtle.number(chance.weight()))));
  }

  private static String alternatives(List<Need.Alternative> alternatives) {
    return list(
        alternatives,
        each -> new Block().with("wql:all", list(each.claims(), LoadModelWriter::claim)));
  }

  private static Block claim(Need.Claim claim) {
    return with(new Block(), claim.resource())
        .with("wql:units", claim.units() == 1 ? null : Turtle.number(claim.units()));
  }

  private static Block with(Block block, String resource) {
    return block.with("wql:resource", Turtle.quoted(resource));
  }

  private static Block during(WeeklySchedule schedule) {
    return new Block().with("wql:during", text(schedule));
  }

  private static @Nullable String text(WeeklySchedule schedule) {
    return schedule.isAlways() ? null : Turtle.quoted(schedule.toString());
  }

  private static <T> String list(List<T> items, Function<T, Block> block) {
    return Turtle.list(items.stream().map(item -> block.apply(item).inline()).toList());
  }
}
