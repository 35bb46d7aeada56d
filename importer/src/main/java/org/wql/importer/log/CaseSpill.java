package org.wql.importer.log;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.importer.Packer;
import org.wql.importer.Unpacker;
import org.wql.importer.ValueDictionary;

/**
 * Gathers the cases of a log that does not fit in memory, by an external merge sort (Knuth, The Art
 * of Computer Programming 3, 5.4). Each run of cases is written in the order of their names, and
 * one merge of all runs joins the parts of each case. It takes O(n log n) time, and memory for one
 * buffer a run.
 */
final class CaseSpill implements Closeable {
  private static final int BUFFER = 1 << 15;
  private static final int MOST_SHARED = 20_000;

  private static final List<Phase> PHASES = List.of(Phase.values());

  /** Reads one run, and stands at the part of a case. */
  private final class Run {
    final long start;
    long position;
    long remaining;
    final DataInputStream in = new DataInputStream(new BufferedInputStream(new Slice(), BUFFER));
    String name = "";

    Run(long start, long cases) {
      this.start = start;
      position = start;
      remaining = cases;
    }

    Unpacker block() throws IOException {
      return new Unpacker(in.readNBytes(in.readInt()));
    }

    void moveOn() throws IOException {
      if (remaining-- > 0) {
        name = block().text();
        runs.add(this);
      }
    }

    private final class Slice extends InputStream {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = file.read(ByteBuffer.wrap(into, offset, length), position);
        position += Math.max(count, 0);
        return count;
      }
    }
  }

  private final Watchdog watchdog;
  private final FileChannel file;
  private final PriorityQueue<Run> runs =
      new PriorityQueue<>(
          Comparator.comparing((Run run) -> run.name).thenComparingLong(run -> run.start));
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final Map<List<Object>, WrittenAttributes> shared = new HashMap<>();
  private long caseBytes;

  CaseSpill(Watchdog watchdog) {
    this.watchdog = watchdog;
    try {
      file =
          FileChannel.open(
              Files.createTempFile("wql-log", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  private static WqlException noRoom(IOException cause) {
    return new WqlException(
        ErrorCode.IMPORT,
        "A log of this size is sorted in Java's temporary folder (java.io.tmpdir), which failed: "
            + cause.getMessage());
  }

  void write(Collection<LoggedCase> cases) {
    watchdog.charge(BUFFER);
    List<LoggedCase> sorted = new ArrayList<>(cases);
    sorted.sort(Comparator.comparing(logged -> logged.name));
    try {
      Run run = new Run(file.position(), sorted.size());
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), BUFFER));
      for (LoggedCase logged : sorted) {
        for (Packer block : List.of(new Packer().text(logged.name), pack(logged))) {
          byte[] bytes = block.toBytes();
          out.writeInt(bytes.length);
          out.write(bytes);
        }
      }
      out.flush();
      run.moveOn();
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  private Packer pack(LoggedCase logged) {
    ValueDictionary values = new ValueDictionary();
    Packer out = new Packer().whole(logged.attributes.size());
    logged.attributes.forEach(
        (name, written) ->
            values.pack(written.value(), out.whole(number(name)).whole(written.line())));
    packCosts(logged.costs, values, out);
    for (Event event : logged.events) {
      out.whole(event.line).whole(number(event.activity)).whole(PHASES.indexOf(event.phase));
      out.whole(event.start).whole(event.end - event.start).whole(event.wording);
      packCosts(event.writtenCosts, values, out.text(event.instance));
      out.whole(event.written.size());
      for (int i = 0; i < event.written.size(); i++) {
        values.pack(event.written.value(i), out.whole(number(event.written.name(i))));
      }
    }
    return out;
  }

  private int number(String name) {
    return numbers.computeIfAbsent(
        name,
        key -> {
          names.add(name);
          return names.size() - 1;
        });
  }

  private static void packCosts(
      @Nullable Object @Nullable [] costs, ValueDictionary values, Packer out) {
    out.whole(costs == null ? 0 : costs.length);
    for (int i = 0; costs != null && i < costs.length; i++) {
      values.pack(Objects.requireNonNullElse(costs[i], ""), out);
    }
  }

  /** Every case once, in the order of their names, with its events in the order of the log. */
  Iterator<LoggedCase> merged() {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !runs.isEmpty();
      }

      @Override
      public LoggedCase next() {
        watchdog.charge(-caseBytes);
        caseBytes = 0;
        LoggedCase logged = new LoggedCase();
        logged.name = runs.element().name;
        try {
          while (!runs.isEmpty() && runs.element().name.equals(logged.name)) {
            Run run = runs.remove();
            unpack(run.block(), logged);
            run.moveOn();
          }
        } catch (IOException e) {
          throw noRoom(e);
        }
        return logged;
      }
    };
  }

  private void unpack(Unpacker in, LoggedCase logged) {
    ValueDictionary values = new ValueDictionary();
    for (long i = in.whole(); i > 0; i--) {
      String name = name(in);
      long line = in.whole();
      logged.offer(name, values.unpack(in), null, line);
    }
    @Nullable Object[] costs = costs(in, values);
    logged.costs = costs == null ? logged.costs : costs;
    long bytes = in.length();
    while (in.hasMore()) {
      Event event = new Event(in.whole());
      event.activity = name(in);
      event.phase = PHASES.get((int) in.whole());
      event.start = in.whole();
      event.end = event.start + in.whole();
      event.wording = (int) in.whole();
      event.instance = in.optionalText();
      event.writtenCosts = costs(in, values);
      event.written = attributes(in, values);
      logged.events.add(event);
      bytes += EventLog.EVENT_BYTES + EventLog.ATTRIBUTE_BYTES * event.written.size();
    }
    watchdog.charge(bytes);
    caseBytes += bytes;
  }

  private WrittenAttributes attributes(Unpacker in, ValueDictionary values) {
    List<Object> items = new ArrayList<>();
    int length = 0;
    for (long i = in.whole(); i > 0; i--) {
      items.add(name(in));
      Object value = values.unpack(in);
      items.add(value);
      length += 8 + (value instanceof String text ? text.length() : 0);
    }
    if (shared.size() > MOST_SHARED) {
      shared.clear();
    }
    // Long lists seldom repeat, and would take memory that nobody is charged for.
    return length > 100
        ? new WrittenAttributes(items)
        : shared.computeIfAbsent(items, WrittenAttributes::new);
  }

  private String name(Unpacker in) {
    return names.get((int) in.whole());
  }

  private static @Nullable Object @Nullable [] costs(Unpacker in, ValueDictionary values) {
    @Nullable Object[] costs = new Object[(int) in.whole()];
    for (int i = 0; i < costs.length; i++) {
      Object cost = values.unpack(in);
      costs[i] = cost.equals("") ? null : cost;
    }
    return costs.length == 0 ? null : costs;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
