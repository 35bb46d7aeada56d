package org.wql.engine.load;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.cursors.IntObjectCursor;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.numbers.Decimals;

/**
 * The distribution of any number of values in bounded memory. As in HdrHistogram, a bucket holds
 * the values that share their leading bits, here to 0.2%. It also keeps their range, so a value
 * that is alone in its bucket stays exact. Adding one takes constant time.
 */
final class ValueHistogram {
  static final int BYTES_PER_BUCKET = 70;

  private static final int DROPPED_BITS = 52 - 9;

  /** A tail with fewer values than this says nothing of where it ends. */
  private static final int FEW = 5;

  private static final class Bucket {
    long count;
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;

    void add(long more, double low, double high) {
      count += more;
      min = Math.min(min, low);
      max = Math.max(max, high);
    }

    boolean isOneValue() {
      return Decimals.compare(min, max) == 0;
    }
  }

  private final IntObjectHashMap<Bucket> buckets = new IntObjectHashMap<>();
  private long count;

  void add(double value) {
    // Adding half a bucket puts round numbers in the middle of one, where rounding cannot part
    // them.
    int size =
        (int)
            ((Double.doubleToRawLongBits(Math.abs(value)) + (1L << (DROPPED_BITS - 1)))
                >>> DROPPED_BITS);
    bucket(value < 0 ? -size : size).add(1, value, value);
    count++;
  }

  int buckets() {
    return buckets.size();
  }

  private Bucket bucket(int key) {
    Bucket bucket = buckets.get(key);
    if (bucket == null) {
      bucket = new Bucket();
      buckets.put(key, bucket);
    }
    return bucket;
  }

  /**
   * A quantile over all replications. Its interval is that of the share of values below it, read
   * back through the distribution (Woodruff 1952). Null if there are no values.
   */
  static @Nullable SampledValue quantile(List<ValueHistogram> replications, double share) {
    ValueHistogram all = new ValueHistogram();
    for (ValueHistogram each : replications) {
      all.count += each.count;
      for (IntObjectCursor<Bucket> entry : each.buckets) {
        all.bucket(entry.key).add(entry.value.count, entry.value.min, entry.value.max);
      }
    }
    if (all.count == 0) {
      return null;
    }
    int[] keys = all.buckets.keys().toArray();
    Arrays.sort(keys);
    BinPosition at = all.locate(keys, share);
    SampledValue below =
        requireNonNull(
            SampledValue.ratio(
                i -> replications.get(i).countUpTo(at.key()), i -> replications.get(i).count));
    Bucket bucket = all.bucket(at.key());
    boolean atom = bucket.isOneValue() && bucket.count >= SampledValue.REPLICATIONS;
    double margin = below.error();
    if (!atom
        && (Math.min(share, 1 - share) * all.count < FEW
            || share - margin < 0
            || share + margin > 1)) {
      return SampledValue.exact(at.value()).withSlack(Double.POSITIVE_INFINITY);
    }
    double reach =
        Math.max(
            all.locate(keys, share + margin).value() - at.value(),
            at.value() - all.locate(keys, share - margin).value());
    return below
        .mapped(at.value(), margin == 0 ? 0 : -reach / margin)
        .withSlack((bucket.max - bucket.min) / 2);
  }

  private record BinPosition(int key, double value) {}

  private BinPosition locate(int[] keys, double share) {
    double rank = Math.max(1, Math.min((double) count, Math.ceil(count * share * (1 - 1e-13))));
    int index = 0;
    for (; rank > bucket(keys[index]).count; index++) {
      rank -= bucket(keys[index]).count;
    }
    Bucket bucket = bucket(keys[index]);
    return new BinPosition(
        keys[index],
        bucket.min + (bucket.max - bucket.min) * (rank - 1) / Math.max(1, bucket.count - 1));
  }

  private double countUpTo(int key) {
    long sum = 0;
    for (IntObjectCursor<Bucket> entry : buckets) {
      sum += entry.key <= key ? entry.value.count : 0;
    }
    return (double) sum;
  }
}
