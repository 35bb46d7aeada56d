package org.wql.importer.log;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Store;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.importer.Document;
import org.wql.importer.Import;
import org.wql.importer.ImportReport;
import org.wql.importer.ImportRequest;

/** Imports logs from text, and keeps what they store in memory. */
final class Logs implements Store, LogStore.Provider {
  private final Map<String, StoredCase> cases = new HashMap<>();
  private final Map<String, Workflow> workflows = new TreeMap<>();
  private final Map<String, SortedMap<String, CaseRecord>> records = new HashMap<>();
  int writes;

  private record File(String fileName, Supplier<InputStream> content) implements Document {
    @Override
    public InputStream open() {
      return content.get();
    }

    @Override
    public Optional<byte[]> sibling(String name) {
      return Optional.empty();
    }
  }

  /** Options are written as {@code key=value}. */
  ImportReport read(byte[] content, String... options) {
    Map<String, Object> config = config(options);
    try {
      return LogImport.run(
              new ImportRequest(
                  new File("ward.txt", () -> new ByteArrayInputStream(content)),
                  config,
                  this,
                  Limits.DEFAULTS,
                  Watchdog.NONE))
          .get(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, Object> config(String... options) {
    Map<String, Object> config = new HashMap<>();
    for (String option : options) {
      config.put(
          option.substring(0, option.indexOf('=')), option.substring(option.indexOf('=') + 1));
    }
    return config;
  }

  /** The door for all formats, which gets no RDF here. */
  @SuppressWarnings("NullAway")
  Import importing(Limits limits) {
    return new Import(this, null, limits, Watchdog.NONE);
  }

  ImportReport send(List<? extends Map<String, ?>> rows, String... options) {
    return EventRowsImport.run(rows, config(options), this, Limits.DEFAULTS, Watchdog.NONE);
  }

  /** Keeps each case's events, as the graph does. */
  @Override
  public LogStore logs() {
    return new PlainLogStore(this) {
      @Override
      public Optional<StoredCase> storedCase(String workflow, String name) {
        return Optional.ofNullable(cases.get(name));
      }

      @Override
      public CaseWriter writer(@Nullable String workflow, int batchSize) {
        List<StoredCase> changed = new ArrayList<>();
        return new CaseWriter() {
          @Override
          public void add(StoredCase imported) {
            changed.add(imported);
          }

          @Override
          public long finish(String owner) {
            changed.forEach(imported -> cases.put(imported.record().name(), imported));
            saveRecords(owner, changed.stream().map(StoredCase::record).toList());
            return 0;
          }
        };
      }
    };
  }

  /** A log of case 1. Each event is its activity, lifecycle, minute and instance. */
  static String events(String... events) {
    return Arrays.stream(events)
        .map(
            event ->
                "1,%s,%s,2025-03-04 08:%s,%s\n".formatted((Object[]) (event + " ").split(" ", -1)))
        .collect(Collectors.joining("", "case,activity,lifecycle,time,concept:instance\n", ""));
  }

  /** The steps of the first record. */
  List<String> steps() {
    return steps(all().get(0));
  }

  ImportReport read(String text, String... options) {
    return read(text.getBytes(StandardCharsets.UTF_8), options);
  }

  static List<CaseRecord> recordsOf(String text, String... options) {
    Logs logs = new Logs();
    logs.read(text, options);
    return logs.all();
  }

  /** The records of the only workflow. */
  List<CaseRecord> all() {
    return records(workflows.keySet().iterator().next());
  }

  /** Each step as its activity, and its start and end in minutes from the start of the case. */
  static List<String> steps(CaseRecord record) {
    long start = record.trace().start();
    return record.trace().steps().stream()
        .map(
            step ->
                step.activity()
                    + " "
                    + (step.start() - start) / 60_000_000
                    + "-"
                    + (step.end() - start) / 60_000_000)
        .toList();
  }

  @Override
  public List<WorkflowName> workflows() {
    return workflows.values().stream().map(Workflow::id).toList();
  }

  @Override
  public Workflow workflow(String uri) {
    return Objects.requireNonNull(workflows.get(uri));
  }

  @Override
  public List<CaseRecord> records(String workflow) {
    return List.copyOf(recordsByName(workflow).values());
  }

  @Override
  public Optional<CaseRecord> record(String workflow, String name) {
    return Optional.ofNullable(recordsByName(workflow).get(name));
  }

  private SortedMap<String, CaseRecord> recordsByName(String workflow) {
    return records.computeIfAbsent(workflow, uri -> new TreeMap<>());
  }

  @Override
  public Workflow lock(String uri) {
    return workflow(uri);
  }

  @Override
  public void save(Workflow workflow) {
    writes++;
    workflows.put(workflow.uri(), workflow);
  }

  @Override
  public void saveRecords(String workflow, Iterable<CaseRecord> changed) {
    for (CaseRecord record : changed) {
      writes++;
      recordsByName(workflow).put(record.name(), record);
    }
  }

  @Override
  public void delete(String workflow) {
    throw new AssertionError("An import deletes nothing.");
  }

  @Override
  public void deleteRecord(String workflow, String name) {
    throw new AssertionError("An import deletes nothing.");
  }
}
