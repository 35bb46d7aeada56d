package org.wql.benchmark;

import com.ctc.wstx.stax.WstxInputFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.wql.cli.database.Neo4jHome;

/** Stores an XES log and discovers its workflow, beside only reading it. */
final class LogImport {
  private static final int BUFFER = 1 << 16;

  private record Counts(long cases, long events) {}

  private LogImport() {}

  static void compare(Path log, Consumer<Comparison> report) throws Exception {
    try (Embedded database = new Embedded();
        Neo4jHome scratch = Neo4jHome.createTemporary()) {
      // A new name each time, since importing the same log again would store nothing.
      AtomicInteger imports = new AtomicInteger();
      Function<Path, Counts> store =
          file -> store(database, file, "log" + imports.incrementAndGet());
      Interleaved<Counts, Counts> both =
          Interleaved.of(() -> store.apply(log), () -> tokenise(log));
      Timing<Counts> ours = both.ours();
      Timing<Counts> peer = both.peer();
      Comparison.requireSame(
          "Cases", (double) ours.answer().cases, (double) peer.answer().cases, 0);
      Comparison.requireSame(
          "Events", (double) ours.answer().events, (double) peer.answer().events, 0);

      String growth =
          Comparison.growth(
              () -> {
                Path large = tenfold(log, scratch.directory().resolve("tenfold.xes.gz"));
                Timing<Counts> grown = Timing.once(() -> store.apply(large));
                Comparison.requireSame(
                    "Cases of the copies",
                    (double) grown.answer().cases,
                    10.0 * peer.answer().cases,
                    0);
                return Comparison.growth(ours, grown);
              });
      String work =
          String.format(
              Locale.ROOT, "Import and discover a log of %,d events", peer.answer().events);
      report.accept(
          new Comparison(work, ours, "unpack and tokenise, Woodstox", peer, 0.25, growth));
    }
  }

  private static Counts store(Embedded database, Path log, String workflow) {
    Map<String, Object> counts =
        database.client().importFile(log, Map.of("workflow", workflow)).get(0).counts();
    return new Counts(
        (long) Embedded.number(counts, "records"), (long) Embedded.number(counts, "events"));
  }

  private static Counts tokenise(Path log) throws IOException, XMLStreamException {
    long cases = 0;
    long events = 0;
    try (InputStream bytes = new GZIPInputStream(Files.newInputStream(log), BUFFER)) {
      XMLStreamReader xml = new WstxInputFactory().createXMLStreamReader(bytes);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          cases += xml.getLocalName().equals("trace") ? 1 : 0;
          events += xml.getLocalName().equals("event") ? 1 : 0;
        }
      }
    }
    return new Counts(cases, events);
  }

  /** Each case ten times, under new names. */
  static Path tenfold(Path log, Path copy) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(log), BUFFER);
        OutputStream out = new GZIPOutputStream(Files.newOutputStream(copy), BUFFER)) {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      int first = text.indexOf("<trace>");
      int end = text.lastIndexOf("</log>");
      out.write(text.substring(0, first).getBytes(StandardCharsets.UTF_8));
      for (int round = 0; round < 10; round++) {
        String traces =
            text.substring(first, end)
                .replaceAll("(?s)<trace>.*?key=\"concept:name\" value=\"", "$0" + round + "-");
        out.write(traces.getBytes(StandardCharsets.UTF_8));
      }
      out.write("</log>".getBytes(StandardCharsets.UTF_8));
    }
    return copy;
  }
}
