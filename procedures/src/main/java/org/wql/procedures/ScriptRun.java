package org.wql.procedures;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Path;
import org.wql.engine.Engine;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Execution;
import org.wql.engine.plan.Statement;
import org.wql.engine.result.Result;
import org.wql.importer.log.LogStore;
import org.wql.procedures.StatementRows.Wanted;
import org.wql.procedures.WqlProcedures.StatementRecord;
import org.wql.procedures.cache.MemoryAccount;
import org.wql.translator.Script;

/** Runs the statements of a script, one after the other, in the caller's transaction. */
final class ScriptRun {
  static final List<String> CONFIG_KEYS =
      Stream.concat(Options.KEYS.stream(), Stream.of("summary", "context", "batchSize")).toList();

  private static final int BYTES_PER_VALUE = 100;
  private static final int PLAN_BYTES_PER_CHARACTER = 30;

  /** Tokens and the parse tree, if the script is one statement of very short words. */
  private static final int PARSING_BYTES_PER_CHARACTER = 170;

  /** The records that were computed while the statement could still begin again, and the rest. */
  private record Started(Deque<StatementRecord> ready, Iterator<StatementRecord> rest) {}

  private final ProcedureCall call;
  private final String text;
  private final Script script;
  private final Options options;
  private final int batchSize;
  private boolean summary;
  private Set<String> yielded;

  ScriptRun(
      ProcedureCall call,
      String text,
      Map<String, ?> parameters,
      CallConfig config,
      Set<String> yielded) {
    this.call = call;
    this.text = text;
    this.yielded = yielded;
    summary = config.takeFlag("summary");
    batchSize = LogStore.batchSize(config.takeText("batchSize"));
    String context = config.takeText("context");
    options = Options.DEFAULTS.with(config.rest());
    long length = text.length() > call.state().limits().scriptLength() ? 0 : text.length();
    call.watchdog().charge(length * (PARSING_BYTES_PER_CHARACTER + PLAN_BYTES_PER_CHARACTER));
    script = call.state().script(text, parameters, context);
    call.watchdog().charge(-length * PARSING_BYTES_PER_CHARACTER);
  }

  /** Has each statement end with its final info, whatever the caller asked for. */
  ScriptRun summarised() {
    summary = true;
    yielded = yielded.contains("graph") ? Set.of("graph", "info") : Set.of("info");
    return this;
  }

  /** Runs everything. Cypher would hold all the records of a write procedure anyway. */
  List<StatementRecord> run() {
    List<StatementRecord> answers = new ArrayList<>();
    for (int index = 0; index < script.statements().size(); index++) {
      Deque<StatementRecord> ready = start(index, Integer.MAX_VALUE).ready();
      ready.forEach(answer -> call.watchdog().charge(bytes(answer)));
      answers.addAll(ready);
    }
    return answers;
  }

  /** Computes each record when it is asked for. */
  Iterator<StatementRecord> query() {
    if (script.statements().stream().anyMatch(Statement::writes)) {
      throw new WqlException(
          ErrorCode.READ_ONLY, "This statement writes, which wql.query may not. Use wql.run.");
    }
    return new Iterator<>() {
      private Started current = new Started(new ArrayDeque<>(), Collections.emptyIterator());
      private int next;

      @Override
      public boolean hasNext() {
        if (current.ready().isEmpty()) {
          current.ready().addAll(following(current.rest()));
        }
        while (current.ready().isEmpty() && next < script.statements().size()) {
          current = start(next++, 1);
        }
        return !current.ready().isEmpty();
      }

      @Override
      public StatementRecord next() {
        return current.ready().remove();
      }
    };
  }

  private Deque<StatementRecord> following(Iterator<StatementRecord> rest) {
    return placed(() -> ProcedureCall.onLiveNodes(() -> take(rest, 1, Watchdog.NONE)));
  }

  private Started start(int index, int atOnce) {
    Statement statement = script.statements().get(index);
    ProcedureCall.Work<Started> work =
        (store, watchdog) -> {
          DatabaseState state = call.state();
          store.deleteAtMost(batchSize);
          Execution execution =
              new Execution(store, state::guard, options, state.limits(), watchdog);
          Result result =
              CaptionInfo.addedTo(Engine.run(statement, execution, store), statement, store);
          Iterator<StatementRecord> rows =
              new StatementRows(result, index + 1, wanted(statement), store.drawings(), watchdog);
          return new Started(take(rows, atOnce, watchdog), rows);
        };
    return placed(() -> statement.writes() ? call.writing(work) : call.reading(work));
  }

  private Wanted wanted(Statement statement) {
    boolean graph = yielded.contains("graph") && options.with(statement.options()).graph();
    return new Wanted(graph, yielded.contains("info"), summary, script.context());
  }

  private static Deque<StatementRecord> take(
      Iterator<StatementRecord> rows, int most, Watchdog watchdog) {
    Deque<StatementRecord> taken = new ArrayDeque<>(1);
    MemoryAccount meter = new MemoryAccount(watchdog);
    while (taken.size() < most && rows.hasNext()) {
      taken.add(rows.next());
      meter.charge(most == 1 ? 0 : bytes(taken.getLast()));
    }
    meter.release();
    return taken;
  }

  private <T> T placed(Supplier<T> work) {
    try {
      return work.get();
    } catch (WqlException e) {
      throw e.in(text);
    }
  }

  private static long bytes(@Nullable Object value) {
    long inside = 0;
    if (value instanceof StatementRecord answer) {
      inside = bytes(answer.row()) + bytes(answer.graph()) + 64L * answer.info().size();
    } else if (value instanceof Map<?, ?> map) {
      inside = bytes(map.values());
    } else if (value instanceof Collection<?> items) {
      inside = items.stream().mapToLong(ScriptRun::bytes).sum();
    } else if (value instanceof Path path) {
      inside = 16L * path.length();
    } else if (value instanceof String string) {
      inside = 4L * string.length();
    }
    return BYTES_PER_VALUE + inside;
  }
}
