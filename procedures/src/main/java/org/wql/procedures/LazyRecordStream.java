package org.wql.procedures;

import java.util.Iterator;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.neo4j.logging.Log;

/**
 * The records of a call, which starts when the first is asked for. Neo4j takes the message of an
 * error that a procedure throws before it returns as a format string, and fails on a percent sign.
 */
final class LazyRecordStream<T> extends Spliterators.AbstractSpliterator<T> {
  private final Supplier<ProcedureCall> start;
  private final Function<ProcedureCall, Iterator<T>> work;
  private final Log log;
  private @Nullable ProcedureCall call;
  private @Nullable Iterator<T> records;

  LazyRecordStream(
      Supplier<ProcedureCall> start, Function<ProcedureCall, Iterator<T>> work, Log log) {
    super(Long.MAX_VALUE, Spliterator.ORDERED);
    this.start = start;
    this.work = work;
    this.log = log;
  }

  Stream<T> stream() {
    return StreamSupport.stream(this, false).onClose(this::close);
  }

  @Override
  public boolean tryAdvance(Consumer<? super T> action) {
    Optional<T> next = CodedException.guarding(log, this::next);
    next.ifPresent(action);
    return next.isPresent();
  }

  private Optional<T> next() {
    if (records == null) {
      call = start.get();
      records = work.apply(call);
    }
    return records.hasNext() ? Optional.of(records.next()) : Optional.empty();
  }

  private void close() {
    if (call != null) {
      call.close();
    }
  }
}
