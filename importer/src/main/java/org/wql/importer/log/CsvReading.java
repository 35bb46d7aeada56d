package org.wql.importer.log;

import de.siegmar.fastcsv.reader.CsvRecord;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.WqlException;

/** Reads the rows of a CSV table into an event log. */
final class CsvReading {
  private static final Pattern NOTE =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt)\\b.*|#.*|```.*|\\(?\\d+ rows?\\b.*");

  /** A column that becomes a variable, or the cost at the given place if that is not negative. */
  private record Extra(int column, String name, boolean ofCase, int cost) {}

  private final CsvTable table;
  private final Header header;
  private final EventLog log;
  private final Findings findings;
  private final Timestamps timestamps;
  private final List<Extra> extras = new ArrayList<>();
  private final Map<Role, String> titles = new EnumMap<>(Role.class);
  private final int width;

  CsvReading(CsvTable table, LogOptions options, EventLog log, Findings findings) {
    this.table = table;
    this.header = table.header();
    this.log = log;
    this.findings = findings;
    timestamps = new Timestamps(options, findings, this::survey);
    for (Role role : Role.values()) {
      titles.put(role, String.join("+", header.names(role)));
    }
    Map<Integer, String> costs = new HashMap<>();
    for (String name : options.names("costs")) {
      if (header.find(name) < 0) {
        throw findings.error(header.line(), header.unknownColumn("costs", name));
      }
      costs.put(header.find(name), name);
    }
    header.free().forEach(column -> addExtra(column, costs.get(column)));
    int named = header.names().size();
    while (header.names().get(named - 1).isEmpty()) {
      named--;
    }
    width = named;
  }

  private void addExtra(int column, @Nullable String statedCost) {
    String ofCase = header.caseAttribute(column);
    String name = ofCase != null ? ofCase : header.names().get(column);
    if (statedCost != null || Cells.folded(name).equals("costtotal")) {
      // A cost is called what the option calls it, however the file spells its column.
      String cost = statedCost != null && ofCase == null ? statedCost : name;
      extras.add(new Extra(column, name, ofCase != null, log.addCost(cost)));
    } else if (extras.stream()
        .anyMatch(e -> e.name().equals(name) && e.ofCase() == (ofCase != null))) {
      findings.warn("Of the columns called " + Cells.shown(name) + ", only the first is read.");
    } else if (!name.isEmpty()) {
      extras.add(new Extra(column, name, ofCase != null, -1));
    }
  }

  void read() {
    table.forEachRow(
        row -> {
          if (repeatsHeader(row) || isNote(row)) {
            findings.warn(
                row.getStartingLineNumber(),
                "this is a header, a note or a total, and is left out.");
          } else {
            checkShape(row);
            readEvent(row);
          }
        });
  }

  private boolean repeatsHeader(CsvRecord row) {
    return text(row, Role.ACTIVITY).equals(titles.get(Role.ACTIVITY))
        && text(row, Role.CASE).equals(titles.get(Role.CASE));
  }

  /** A row that has no time, and that shows by its words or its place that it is no event. */
  private boolean isNote(CsvRecord row) {
    if (hasDigit(text(row, Role.END)) || hasDigit(text(row, Role.START))) {
      return row.getField(0).startsWith("#")
          && row.getFieldCount() < width
          && text(row, Role.ACTIVITY).isEmpty();
    }
    boolean units =
        log.events() == 0 && text(row, Role.ACTIVITY).isEmpty() && text(row, Role.CASE).isEmpty();
    String words =
        row.getFields().stream().map(Cells::name).filter(s -> !s.isEmpty()).findFirst().orElse("");
    boolean namesStep = !text(row, Role.ACTIVITY).isEmpty() && !text(row, Role.CASE).isEmpty();
    return units || (NOTE.matcher(words).matches() && (!namesStep || words.startsWith("# ")));
  }

  private static boolean hasDigit(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isDigit(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  private void checkShape(CsvRecord row) {
    long line = row.getStartingLineNumber();
    for (int i = 0; i < row.getFieldCount(); i++) {
      String cell = row.getField(i);
      if (i >= width && !cell.isBlank()) {
        throw findings.error(
            line,
            "The row has %d cells, but the header names %d. Put a cell that holds %s in quotes."
                .formatted(row.getFieldCount(), width, shownSeparator()));
      } else if (swallowsRows(cell)) {
        throw findings.error(line, "A quote opens here and is not closed before the next rows.");
      }
    }
    if (row.getFieldCount() < width) {
      findings.warn(line, "the row has fewer cells than the header. The rest count as empty.");
    }
  }

  private String shownSeparator() {
    return table.separator() == '\t' ? "a tab" : "\"" + table.separator() + '"';
  }

  private boolean swallowsRows(String cell) {
    return (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
        && cell.lines()
            .skip(1)
            .anyMatch(
                text ->
                    text.chars().filter(c -> c == table.separator()).count() >= width - 1
                        && hasDigit(text));
  }

  private void readEvent(CsvRecord row) {
    Event event = new Event(row.getStartingLineNumber());
    LoggedCase owner = log.caseNamed(required(row, Role.CASE));
    event.activity = log.activity(required(row, Role.ACTIVITY));
    event.start = timestamps.read(text(row, Role.START), title(Role.START), event.line);
    event.end = timestamps.read(text(row, Role.END), title(Role.END), event.line);
    if (event.start == Event.NO_TIME && event.end == Event.NO_TIME) {
      throw empty(row, header.has(Role.END) ? Role.END : Role.START);
    } else if ((event.start == Event.NO_TIME || event.end == Event.NO_TIME)
        && header.has(Role.START)
        && header.has(Role.END)) {
      findings.warn(event.line, "the step lacks its start or its end, so it has no length.");
    }
    event.phase = log.phase(text(row, Role.LIFECYCLE));
    String instance = text(row, Role.INSTANCE);
    event.instance = instance.isEmpty() ? null : instance;
    log.add(owner, event);
    List<String> attributes = new ArrayList<>();
    for (Extra extra : extras) {
      String text = cell(row, extra.column());
      if (text.isEmpty()) {
        continue;
      }
      if (extra.cost() < 0 && extra.ofCase()) {
        log.offer(owner, extra.name(), text, null, event.line);
      } else if (extra.cost() < 0) {
        attributes.add(extra.name());
        attributes.add(text);
      } else if (Cells.isPlaceholder(text)) {
        findings.warn(
            event.line, "the cost " + Cells.shown(extra.name()) + " is missing, and counts as 0.");
      } else if (extra.ofCase()) {
        owner.costs = log.withCost(owner.costs, extra.cost(), text);
      } else {
        event.costs = log.withCost(event.costs, extra.cost(), text);
      }
    }
    log.describe(owner, event, attributes);
  }

  private String required(CsvRecord row, Role role) {
    String text = text(row, role);
    if (text.isEmpty()) {
      throw empty(row, role);
    }
    return text;
  }

  private WqlException empty(CsvRecord row, Role role) {
    return findings.error(
        row.getStartingLineNumber(),
        "The row has nothing in the column " + Cells.shown(title(role)) + ".");
  }

  private String title(Role role) {
    return titles.getOrDefault(role, "");
  }

  private String text(CsvRecord row, Role role) {
    List<Integer> columns = header.columns(role);
    if (columns.size() <= 1) {
      return columns.isEmpty() ? "" : cell(row, columns.get(0));
    }
    List<String> parts = columns.stream().map(column -> cell(row, column)).toList();
    return parts.contains("") ? "" : String.join(" ", parts);
  }

  private static String cell(CsvRecord row, int column) {
    return column < row.getFieldCount() ? Cells.name(row.getField(column)) : "";
  }

  private void survey(DateSurvey survey) {
    table.forEachRow(
        row -> {
          log.watchdog().check();
          survey.see(text(row, Role.START), row.getStartingLineNumber());
          survey.see(text(row, Role.END), row.getStartingLineNumber());
        });
  }
}
