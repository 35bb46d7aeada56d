package org.wql.importer.rdf;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.importer.Family;
import org.wql.importer.rdf.Turtle.Block;

/** Writes times, costs and attributes as {@link ValueReader} reads them. */
final class ValueWriter {
  private final Turtle turtle;
  private int histograms;

  ValueWriter(Turtle turtle) {
    this.turtle = turtle;
  }

  void describe(Block block, Values values) {
    if (values.time() != null) {
      block.with("fd:time", value(values.time()));
    }
    values
        .costs()
        .forEach(
            (name, value) ->
                block.with(
                    "c:cost",
                    Block.of("c:Cost")
                        .with("c:name", Turtle.quoted(name))
                        .with("c:value", value(value))
                        .inline()));
  }

  static void describe(Block block, Map<String, Object> attributes) {
    new TreeMap<>(attributes)
        .forEach(
            (name, value) ->
                block.with(
                    "wql:attribute",
                    Block.of("wql:Attribute")
                        .with("wql:name", Turtle.quoted(name))
                        .with("wql:value", attribute(value))
                        .inline()));
  }

  private static String attribute(Object value) {
    return value instanceof List<?> items
        ? Turtle.list(items.stream().map(Turtle::plain).toList())
        : Turtle.plain(value);
  }

  String value(Value value) {
    if (value instanceof Value.Constant constant) {
      return Turtle.number(constant.number());
    } else if (value instanceof Value.Mixture mixture) {
      return Histograms.isHistogram(mixture) ? histogram(mixture) : mixture(mixture);
    } else if (value instanceof Value.Observed observed) {
      String values =
          Arrays.stream(observed.values()).mapToObj(Family::text).collect(Collectors.joining(" "));
      return Block.of("wql:Observed").with("wql:values", Turtle.quoted(values)).inline();
    } else if (value instanceof Value.Truncated truncated) {
      return Block.of("wql:Truncated")
          .with("wql:value", value(truncated.value()))
          .with("wql:min", Turtle.number(truncated.min()))
          .with("wql:max", Turtle.number(truncated.max()))
          .inline();
    } else if (value instanceof Value.Scaled scaled) {
      return Block.of("wql:Scaled")
          .with("wql:value", value(scaled.value()))
          .with("wql:factor", Turtle.number(scaled.factor()))
          .with("wql:offset", Turtle.number(scaled.offset()))
          .inline();
    }
    Family.Member member = Family.of(value);
    Block block = Block.of("wql:" + member.family().label());
    List<String> parameters = member.family().parameters();
    for (int i = 0; i < parameters.size(); i++) {
      block.with("wql:" + parameters.get(i), Turtle.number(member.numbers().get(i)));
    }
    return block.inline();
  }

  private String histogram(Value.Mixture mixture) {
    String histogram = "_:histogram" + ++histograms;
    turtle.write(histogram, Block.of("h:Histogram"));
    for (Value.Mixture.Part bin : mixture.parts()) {
      turtle.write(
          "[]",
          Block.of("h:Bin")
              .with("ds:elementOf", histogram)
              .with("h:min", Turtle.number(Histograms.range(bin).min()))
              .with("h:max", Turtle.number(Histograms.range(bin).max()))
              .with("h:observations", Turtle.number(bin.weight())));
    }
    return histogram;
  }

  private String mixture(Value.Mixture mixture) {
    List<String> parts =
        mixture.parts().stream()
            .map(
                part ->
                    Block.of("wql:Part")
                        .with("wql:weight", Turtle.number(part.weight()))
                        .with("wql:value", value(part.value()))
                        .inline())
            .toList();
    return Block.of("wql:Mixture").with("wql:parts", Turtle.list(parts)).inline();
  }
}
