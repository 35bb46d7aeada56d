package org.wql.benchmark;

import com.ctc.wstx.stax.WstxInputFactory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.wql.cli.database.Neo4jHome;

/**
 * Learns from 70% of a log's cases, resumes every prefix of the others, and scores the estimates.
 */
final class Prediction {
  private static final double LEARNED_SHARE = 0.7;
  private static final int SPLITS = 3;
  private static final double DAY = 86_400;
  private static final String HEADER = "case,activity,timestamp,learned\n";

  private record Event(String activity, long second) {}

  private Prediction() {}

  /** A table with a row for each random split. */
  static String score(Path log) throws IOException, XMLStreamException {
    List<List<Event>> cases = read(log);
    StringBuilder table =
        new StringBuilder(
            """
        | Seed | Prefixes | Mean error of the median | Of a constant | The 90th percentile holds |
        |---|---|---|---|---|
        """);
    try (Embedded database = new Embedded();
        Neo4jHome scratch = Neo4jHome.createTemporary()) {
      for (int seed = 1; seed <= SPLITS; seed++) {
        List<List<Event>> shuffled = new ArrayList<>(cases);
        Collections.shuffle(shuffled, new Random(seed));
        table.append(split(database, scratch.directory().resolve("cases.csv"), shuffled, seed));
      }
    }
    return table.toString();
  }

  private static String split(Embedded database, Path file, List<List<Event>> cases, int seed)
      throws IOException {
    int learned = (int) Math.round(LEARNED_SHARE * cases.size());
    StringBuilder finished = new StringBuilder(HEADER);
    StringBuilder running = new StringBuilder(HEADER);
    List<Long> learnedRests = new ArrayList<>();
    Map<String, Long> rests = new HashMap<>();
    for (int i = 0; i < cases.size(); i++) {
      List<Event> events = cases.get(i);
      for (int length = 1; length < events.size(); length++) {
        long rest = events.get(events.size() - 1).second() - events.get(length - 1).second();
        if (i < learned) {
          learnedRests.add(rest);
        } else {
          rests.put(i + "/" + length, rest);
          write(running, i + "/" + length, events.subList(0, length), false);
        }
      }
      write(finished, String.valueOf(i), i < learned ? events : List.of(), true);
    }
    String workflow = "split" + seed;
    database.client().importFile(Files.writeString(file, finished), Map.of("workflow", workflow));
    database
        .client()
        .importFile(
            Files.writeString(file, running),
            Map.of("workflow", workflow, "endsWith", "no activity"));
    List<Map<String, Object>> rows =
        database.wql(
            "ESTIMATE record, median(time) AS median, percentile(time, 90) AS high OF "
                + workflow
                + " USING RECORDS WHERE learned RESUME ALL RECORDS OPTIONS { precision = 0.01 }");
    Comparison.requireSame("Prefixes", rows.size(), rests.size(), 0);
    Collections.sort(learnedRests);
    return row(seed, rows, rests, learnedRests.get(learnedRests.size() / 2));
  }

  private static String row(
      int seed, List<Map<String, Object>> rows, Map<String, Long> rests, long constant) {
    double error = 0;
    double constantError = 0;
    double held = 0;
    for (Map<String, Object> row : rows) {
      long rest = Objects.requireNonNull(rests.get(String.valueOf(row.get("record"))));
      error += Math.abs(Embedded.number(row, "median") - rest);
      constantError += Math.abs(constant - rest);
      held += rest <= Embedded.number(row, "high") ? 1 : 0;
    }
    return String.format(
        Locale.ROOT,
        "| %d | %,d | %.1f days | %.1f days | %.1f%% |%n",
        seed,
        rows.size(),
        error / rows.size() / DAY,
        constantError / rows.size() / DAY,
        100 * held / rows.size());
  }

  private static void write(StringBuilder csv, String name, List<Event> events, boolean learned) {
    for (Event event : events) {
      csv.append(
          "%s,\"%s\",%s,%s\n"
              .formatted(name, event.activity().replace("\"", "\"\""), event.second(), learned));
    }
  }

  /** Each event is a step. The log is read here, so that the truth does not rest on our import. */
  private static List<List<Event>> read(Path log) throws IOException, XMLStreamException {
    List<List<Event>> cases = new ArrayList<>();
    try (InputStream bytes = new GZIPInputStream(Files.newInputStream(log))) {
      XMLStreamReader xml = new WstxInputFactory().createXMLStreamReader(bytes);
      Map<String, String> attributes = new HashMap<>();
      while (xml.hasNext()) {
        int token = xml.next();
        if (token == XMLStreamConstants.START_ELEMENT) {
          attributes.put(xml.getAttributeValue(null, "key"), xml.getAttributeValue(null, "value"));
          if (xml.getLocalName().equals("trace")) {
            cases.add(new ArrayList<>());
          }
        } else if (token == XMLStreamConstants.END_ELEMENT && xml.getLocalName().equals("event")) {
          long second =
              OffsetDateTime.parse(Objects.requireNonNull(attributes.get("time:timestamp")))
                  .toEpochSecond();
          cases
              .get(cases.size() - 1)
              .add(new Event(Objects.requireNonNull(attributes.get("concept:name")), second));
        }
      }
    }
    cases.forEach(events -> events.sort(Comparator.comparingLong(Event::second)));
    return cases;
  }
}
