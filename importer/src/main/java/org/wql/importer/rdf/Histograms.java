package org.wql.importer.rdf;

import java.util.Comparator;
import java.util.List;
import org.wql.engine.model.Value;

/** RDF gives the bins of a histogram no order, so they get one that no file format can change. */
final class Histograms {
  static final Comparator<Value.Mixture.Part> BIN_ORDER =
      Comparator.comparingDouble((Value.Mixture.Part bin) -> range(bin).min())
          .thenComparingDouble(bin -> range(bin).max())
          .thenComparingDouble(Value.Mixture.Part::weight);

  private Histograms() {}

  static Value.Uniform range(Value.Mixture.Part bin) {
    return (Value.Uniform) bin.value();
  }

  /** Whether the mixture would be read back unchanged from an h:Histogram. */
  static boolean isHistogram(Value.Mixture mixture) {
    List<Value.Mixture.Part> parts = mixture.parts();
    return parts.stream().allMatch(part -> part.value() instanceof Value.Uniform)
        && parts.stream().sorted(BIN_ORDER).toList().equals(parts);
  }
}
