package org.wql.importer.bpmn;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Value;

/** SciPy's exponnorm: a normal value plus an exponential one whose mean is shape times scale. */
record ModifiedNormal(double shape, double location, double scale) {
  static final int BINS = 256;

  ModifiedNormal {
    if (!(shape > 0 && scale > 0)) {
      throw new WqlException(ErrorCode.VALUE, "The shape and scale of exponnorm must be above 0.");
    }
  }

  /** The part between min and max, with the exact probability in each bin. */
  Value histogram(double min, double max) {
    if (min == max) {
      return new Value.Constant(min);
    }
    List<Value.Mixture.Part> bins = new ArrayList<>();
    for (int bin = 0; bin < BINS; bin++) {
      double from = min + (max - min) * bin / BINS;
      double to = min + (max - min) * (bin + 1) / BINS;
      bins.add(
          new Value.Mixture.Part(Math.max(0, cdf(to) - cdf(from)), new Value.Uniform(from, to)));
    }
    return new Value.Mixture(bins);
  }

  private double cdf(double x) {
    double z = (x - location) / scale;
    double u = (1 / shape - z) / Math.sqrt(2);
    // Two spellings of one term: each overflows where the other does not.
    double delayed =
        u > 0
            ? Math.exp(-z * z / 2) * Erfcx.value(u)
            : Math.exp(1 / (2 * shape * shape) - z / shape) * Erfc.value(u);
    return (Erfc.value(-z / Math.sqrt(2)) - delayed) / 2;
  }
}
