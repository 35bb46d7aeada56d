package org.wql.procedures.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Value;
import org.wql.engine.model.Visits;

class RecordPropertiesTest {
  private final Arbitrary<String> names = Arbitraries.of("", "a", "name", "ä b", "🩺", "x\ny");
  private final Arbitrary<Double> numbers =
      Arbitraries.of(0.0, -0.0, 1.0, -2.5, 0.1, 1e-300, 1e15, 123456789.12345679, 1e300);

  @Property(seed = "1", tries = 300)
  void aRecordIsReadAsItWasWritten(@ForAll("records") CaseRecord record) {
    assertThat(new RecordProperties().read(RecordProperties.of(record))).isEqualTo(record);
  }

  @Provide
  Arbitrary<CaseRecord> records() {
    Arbitrary<Long> instants = Arbitraries.longs().between(-(1L << 55), 1L << 55);
    Arbitrary<Trace.Step> steps =
        Combinators.combine(
                names,
                instants,
                instants,
                Arbitraries.maps(names, numbers).ofMaxSize(2),
                Arbitraries.maps(
                        names,
                        Arbitraries.<Object>oneOf(names, numbers, Arbitraries.of(true, false)))
                    .ofMaxSize(3),
                Arbitraries.of(0L, 0L, 90_000_000L))
            .as(Trace.Step::new);
    Arbitrary<Trace> traces =
        Combinators.combine(
                steps.list().ofMaxSize(5),
                instants,
                instants,
                Arbitraries.of(true, false),
                Arbitraries.of("UTC", "Europe/Berlin", "+05:30").map(ZoneId::of).injectNull(0.3))
            .as(Trace::new);
    Arbitrary<List<Setting>> settings =
        settings()
            .list()
            .ofMaxSize(6)
            .uniqueElements(
                each -> each instanceof Setting.VariableSetting variable ? variable.name() : each);
    return Combinators.combine(names, settings, traces).as(CaseRecord::new);
  }

  private Arbitrary<Setting> settings() {
    Arbitrary<Measure> measures = names.injectNull(0.3).map(Measure::new);
    return Arbitraries.oneOf(
        Combinators.combine(
                names, Arbitraries.<Object>oneOf(names, numbers, Arbitraries.just(true)))
            .as(Setting.VariableSetting::new),
        Combinators.combine(names, measures, values(2)).as(Setting.AmountSetting::new),
        Combinators.combine(names, measures, numbers).as(Setting.ScaleSetting::new),
        Combinators.combine(names, names, Arbitraries.of(Visits.ALL, new Visits(2, 300)))
            .as(Setting.DecisionSetting::new),
        Combinators.combine(names, numbers).as(Setting.ProbabilitySetting::new));
  }

  private Arbitrary<Value> values(int depth) {
    Arbitrary<Value> plain =
        numbers.flatMap(
            x ->
                Arbitraries.of(
                    new Value.Constant(x),
                    new Value.Normal(x, 2),
                    new Value.Triangular(-3, -3, x),
                    new Value.Observed(x, 1)));
    return depth == 0
        ? plain
        : values(depth - 1)
            .flatMap(
                inner ->
                    Arbitraries.of(
                        inner,
                        new Value.Scaled(inner, 0.5, -1),
                        new Value.Truncated(
                            inner, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
                        new Value.Mixture(
                            List.of(
                                new Value.Mixture.Part(2, inner),
                                new Value.Mixture.Part(0.5, inner)))));
  }

  @Property(seed = "2", tries = 1000)
  void damagedBytesGiveARecordOrACodedError(
      @ForAll byte[] bytes, @ForAll @IntRange(max = 2) int which) {
    Trace trace = new Trace(List.of(new Trace.Step("A", 0, 1, Map.of())), 0, 1, false);
    Map<String, Object> properties = RecordProperties.of(new CaseRecord("p", List.of(), trace));
    properties.put(List.of("steps", "facts", "stepAttributes").get(which), bytes);

    try {
      assertThat(new RecordProperties().read(properties).name()).isEqualTo("p");
    } catch (WqlException e) {
      assertThat(e).hasMessageContaining("\"p\" is damaged");
    }
  }
}
