package org.wql.engine.query.find;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Options;
import org.wql.engine.model.Uris;
import org.wql.engine.plan.Find;
import org.wql.engine.plan.Formula;
import org.wql.engine.result.Row;

/** Turns matches into rows: DISTINCT, ORDER BY and LIMIT. Without ORDER BY, rows stream. */
final class FoundRows implements Iterator<Row> {
  private static final int BYTES_PER_ROW = 300;

  /** The columns' values, then the sort keys'. */
  private record Found(List<@Nullable Object> values, MatchStream.Hit hit, long number) {}

  private final Find find;
  private final SearchContext search;
  private final MatchStream hits;
  private final Options options;
  private final int[] shown;
  private final boolean oneRowPerWorkflow;
  private final Set<List<@Nullable Object>> seen = new HashSet<>();
  private long found;
  private long left;
  private @Nullable Iterator<Found> sorted;
  private @Nullable Found next;

  FoundRows(Find find, SearchContext search, MatchStream hits, Options options) {
    this.find = find;
    this.search = search;
    this.hits = hits;
    this.options = options;
    shown =
        IntStream.range(0, find.columns().size())
            .filter(i -> !find.columns().get(i).name().isEmpty())
            .toArray();
    left = Objects.requireNonNullElse(find.limit(), Long.MAX_VALUE);
    oneRowPerWorkflow =
        find.distinct()
            && find.columns().stream()
                .flatMap(column -> column.formula().tree())
                .noneMatch(
                    part -> part instanceof Formula.Bound || part instanceof Formula.Probability);
  }

  @Override
  public boolean hasNext() {
    if (next == null && left > 0) {
      next = find.order().isEmpty() ? nextFound() : nextSorted();
      left = next == null ? 0 : left - 1;
    }
    return next != null;
  }

  @Override
  public Row next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Found row = Objects.requireNonNull(next);
    next = null;
    @Nullable Object[] values = new Object[shown.length];
    for (int i = 0; i < shown.length; i++) {
      values[i] = row.values().get(shown[i]);
    }
    MatchStream.Hit hit = row.hit();
    return new Row(
        Arrays.asList(values),
        () -> hit.alternative().drawing().of(hit.match(), options.wholeWorkflow()));
  }

  private @Nullable Found nextFound() {
    for (MatchStream.Hit hit = hits.next(); hit != null; hit = hits.next()) {
      List<@Nullable Object> values = new ArrayList<>(hit.alternative().terms().size());
      for (FormulaEvaluator.Term term : hit.alternative().terms()) {
        values.add(search.attributes().plain(hit.match(), term.value(hit.match(), null)));
      }
      if (oneRowPerWorkflow) {
        hits.leaveWorkflow();
      }
      if (!find.distinct() || isNew(values.subList(0, find.columns().size()))) {
        return new Found(values, hit, found++);
      }
    }
    return null;
  }

  private boolean isNew(List<@Nullable Object> columns) {
    boolean isNew = seen.add(columns);
    if (isNew) {
      search.budget().charge(bytes(columns));
    }
    return isNew;
  }

  private static long bytes(List<?> values) {
    long bytes = BYTES_PER_ROW;
    for (Object value : values) {
      bytes +=
          value instanceof List<?> list
              ? bytes(list)
              : value instanceof String text ? 2L * text.length() : 16;
    }
    return bytes;
  }

  /** Keeps no more rows than LIMIT lets through. */
  private @Nullable Found nextSorted() {
    if (sorted == null) {
      Comparator<Found> order = this::compare;
      PriorityQueue<Found> lastFirst = new PriorityQueue<>(order.reversed());
      for (Found row = nextFound(); row != null; row = nextFound()) {
        lastFirst.add(row);
        search
            .budget()
            .charge(bytes(row) - (lastFirst.size() > left ? bytes(lastFirst.remove()) : 0));
      }
      sorted = lastFirst.stream().sorted(order).iterator();
    }
    return sorted.hasNext() ? sorted.next() : null;
  }

  private static long bytes(Found row) {
    return bytes(row.values()) + row.hit().match().bytes();
  }

  private int compare(Found first, Found second) {
    search.budget().spend(4);
    for (int key = 0; key < find.order().size(); key++) {
      Object one = first.values().get(find.columns().size() + key);
      Object other = second.values().get(find.columns().size() + key);
      int sign =
          one == null || other == null
              ? Boolean.compare(one == null, other == null)
              : (find.order().get(key).descending() ? -1 : 1) * compareValues(one, other);
      if (sign != 0) {
        return sign;
      }
    }
    return Long.compare(first.number(), second.number());
  }

  /** Numbers come before text. */
  private static int compareValues(Object one, Object other) {
    if (one instanceof Number first && other instanceof Number second) {
      return Double.compare(first.doubleValue(), second.doubleValue());
    } else if (one instanceof Number || other instanceof Number) {
      return one instanceof Number ? -1 : 1;
    }
    return Uris.ORDER.compare(one.toString(), other.toString());
  }
}
