package org.wql.importer.rdf;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Visits;
import org.wql.importer.rdf.Turtle.Block;

/** Writes records as {@link RecordReader} reads them. */
final class RecordWriter {
  private final Turtle turtle;
  private final ValueWriter values;

  RecordWriter(Turtle turtle, ValueWriter values) {
    this.turtle = turtle;
    this.values = values;
  }

  void write(String workflow, CaseRecord record) {
    Block block =
        Block.of("wql:Record")
            .with("wql:of", turtle.resource(workflow))
            .with("wql:name", Turtle.quoted(record.name()));
    if (!record.settings().isEmpty()) {
      block.with(
          "wql:facts", Turtle.list(record.settings().stream().map(s -> fact(s).inline()).toList()));
    }
    Trace trace = record.trace();
    if (!trace.equals(Trace.NONE)) {
      block
          .with("wql:start", instant(trace.start()))
          .with("wql:end", instant(trace.end()))
          .with("wql:open", trace.open() ? "true" : null)
          .with("wql:zone", trace.zone() == null ? null : Turtle.quoted(trace.zone().getId()))
          .with("wql:steps", Turtle.list(trace.steps().stream().map(this::step).toList()));
    }
    turtle.write("[]", block);
  }

  Block fact(Setting setting) {
    if (setting instanceof Setting.VariableSetting variable) {
      return Block.of("wql:Variable")
          .with("wql:name", Turtle.quoted(variable.name()))
          .with("wql:value", Turtle.plain(variable.value()));
    } else if (setting instanceof Setting.AmountSetting amount) {
      return about(amount.element(), amount.measure())
          .with("wql:value", values.value(amount.value()));
    } else if (setting instanceof Setting.ScaleSetting scale) {
      return about(scale.element(), scale.measure())
          .with("wql:factor", Turtle.number(scale.factor()));
    } else if (setting instanceof Setting.DecisionSetting decision) {
      Visits visits = decision.visits();
      return Block.of("wql:Decision")
          .with("wql:after", turtle.resource(decision.source()))
          .with("wql:next", turtle.resource(decision.target()))
          .with("wql:firstVisit", visits.first() == 1 ? null : Turtle.number(visits.first()))
          .with(
              "wql:lastVisit",
              visits.last() == Visits.UNBOUNDED ? null : Turtle.number(visits.last()));
    }
    Setting.ProbabilitySetting probability = (Setting.ProbabilitySetting) setting;
    return Block.of("wql:ProbabilityFact")
        .with("wql:element", turtle.resource(probability.transition()))
        .with("wql:value", Turtle.number(probability.probability()));
  }

  private Block about(String element, Measure measure) {
    return Block.of(measure.isTime() ? "wql:TimeFact" : "wql:CostFact")
        .with("wql:element", turtle.resource(element))
        .with("wql:name", Turtle.optional(measure.cost()));
  }

  private String step(Trace.Step step) {
    Block block =
        new Block()
            .with("wql:activity", Turtle.quoted(step.activity()))
            .with("wql:start", instant(step.start()))
            .with("wql:end", step.end() == step.start() ? null : instant(step.end()))
            .with(
                "wql:suspended",
                step.suspended() == 0 ? null : Turtle.number(step.suspended() / 1e6));
    if (!step.attributes().isEmpty()) {
      List<String> attributes = new ArrayList<>();
      new TreeMap<>(step.attributes())
          .forEach(
              (name, value) ->
                  attributes.add(fact(new Setting.VariableSetting(name, value)).inline()));
      block.with("wql:attributes", String.join(", ", attributes));
    }
    Map<String, Value> costs = new HashMap<>();
    step.costs().forEach((name, cost) -> costs.put(name, new Value.Constant(cost)));
    values.describe(block, new Values(null, costs));
    return block.inline();
  }

  private static String instant(long micros) {
    return Turtle.quoted(Instant.EPOCH.plus(micros, ChronoUnit.MICROS).toString())
        + "^^xsd:dateTime";
  }
}
