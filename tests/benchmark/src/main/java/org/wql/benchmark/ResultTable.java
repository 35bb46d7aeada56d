package org.wql.benchmark;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The comparisons of all runs as Markdown: times are medians, and a ratio is a range. */
final class ResultTable {
  private static final List<String> HEADING =
      List.of(
          "| Work | WQL | First call | Memory | Peer | Its time | Its memory | Peer ÷ WQL | Target | Ten times the size |",
          "|---|--:|--:|--:|---|--:|--:|--:|--:|---|");

  private final Map<String, List<Comparison>> rows = new LinkedHashMap<>();

  /** Returns its row, as far as the runs have got. */
  String add(Comparison comparison) {
    List<Comparison> runs =
        rows.computeIfAbsent(key(row(List.of(comparison))), key -> new ArrayList<>());
    runs.add(comparison);
    return row(runs);
  }

  List<String> lines() {
    return Stream.concat(HEADING.stream(), rows.values().stream().map(ResultTable::row)).toList();
  }

  /**
   * Replaces the table in a page.
   *
   * @param keepOthers whether its rows that were not measured stay
   */
  void writeInto(Path page, boolean keepOthers) throws IOException {
    List<String> text = new ArrayList<>(Files.readAllLines(page));
    int first = text.indexOf(HEADING.get(0));
    if (first < 0) {
      throw new IOException(page + " has no table of results.");
    }
    List<String> old =
        text.subList(
            first,
            first
                + (int) text.stream().skip(first).takeWhile(line -> line.startsWith("|")).count());
    Map<String, String> merged = new LinkedHashMap<>();
    Stream.concat(keepOthers ? old.stream() : Stream.of(), lines().stream())
        .forEach(line -> merged.put(key(line), line));
    old.clear();
    old.addAll(merged.values());
    Files.write(page, text);
  }

  /** Its work and its peer. */
  private static String key(String row) {
    String[] cells = row.split("\\|", -1);
    return cells[1] + cells[5];
  }

  private static String row(List<Comparison> runs) {
    Comparison first = runs.get(0);
    DoubleSummaryStatistics ratios =
        runs.stream().mapToDouble(Comparison::ratio).summaryStatistics();
    String verdict =
        ratios.getMin() >= first.target()
            ? ""
            : ratios.getMax() >= first.target() ? ", not always met" : ", missed";
    return Stream.of(
            first.work(),
            time(median(runs, run -> run.ours().seconds())),
            time(median(runs, run -> run.ours().firstSeconds())),
            memory(median(runs, run -> (double) run.ours().bytes())),
            first.peerName(),
            time(median(runs, run -> run.peer().seconds())),
            memory(median(runs, run -> (double) run.peer().bytes())),
            Stream.of(ratios.getMin(), ratios.getMax())
                .map(ratio -> digits(ratio, 3))
                .distinct()
                .collect(Collectors.joining(" to ", "**", "**")),
            digits(first.target(), 3) + verdict,
            first.growth())
        .collect(Collectors.joining(" | ", "| ", " |"));
  }

  private static double median(List<Comparison> runs, Function<Comparison, Double> figure) {
    return Timing.median(runs.stream().map(figure).toList());
  }

  private static String time(double seconds) {
    return seconds < 1 ? digits(seconds * 1e3, 3) + " ms" : digits(seconds, 3) + " s";
  }

  private static String memory(double bytes) {
    return bytes == 0 ? "" : digits(bytes / 1e6, 2) + " MB";
  }

  static String digits(double value, int significant) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(significant))
        .stripTrailingZeros()
        .toPlainString();
  }
}
