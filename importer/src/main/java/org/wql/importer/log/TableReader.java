package org.wql.importer.log;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a table into an event log. */
final class TableReader {
  private static final Pattern NOTE =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt)\\b.*|#.*|```.*|\\(?\\d+ rows?\\b.*");

  /** A column that becomes a variable, or the cost at the given place if that is not negative. */
  private record Extra(int column, String name, boolean ofCase, int cost) {}

  private final LogTable table;
  private final Header header;
  private final EventLog log;
  private final Findings findings;
  private final EventTimes times;
  private final List<Extra> extras = new ArrayList<>();
  private final Map<Role, String> titles = new EnumMap<>(Role.class);
  private final List<Object> attributes = new ArrayList<>();

  TableReader(LogTable table, LogOptions options, EventLog log, Findings findings) {
    this.table = table;
    this.header = table.header();
    this.log = log;
    this.findings = findings;
    times = new EventTimes(new Timestamps(options, findings, this::survey), findings);
    for (Role role : Role.values()) {
      titles.put(role, String.join("+", header.names(role)));
    }
    Map<Integer, String> costs = new HashMap<>();
    for (String name : options.names("costs")) {
      if (header.find(name) < 0) {
        throw findings.question(
            header.line(), header.unknownColumn("costs", name), "costs", header.titled());
      }
      costs.put(header.find(name), name);
    }
    Set<String> taken = new HashSet<>();
    header.free().forEach(column -> addExtra(column, costs.get(column), taken));
  }

  private void addExtra(int column, @Nullable String statedCost, Set<String> taken) {
    String ofCase = header.caseAttribute(column);
    String name = ofCase != null ? ofCase : header.names().get(column);
    if (statedCost != null || CostKeys.costOf(name) != null) {
      // A cost is called what the option calls it, however the file spells its column.
      String cost = statedCost != null && ofCase == null ? statedCost : name;
      extras.add(new Extra(column, name, ofCase != null, log.attributes().addCost(cost)));
    } else if (name.isEmpty()) {
      return;
    } else if (taken.add(ofCase != null ? "case:" + name : name)) {
      extras.add(new Extra(column, name, ofCase != null, -1));
    } else {
      findings.warn("Of the columns called " + Cells.shown(name) + ", only the first is read.");
    }
  }

  void read() {
    table.forEachRow(
        row -> {
          String caseName = text(row, Role.CASE);
          String activity = text(row, Role.ACTIVITY);
          if ((activity.equals(title(Role.ACTIVITY)) && caseName.equals(title(Role.CASE)))
              || isNote(row, caseName, activity)) {
            findings.warn(row.line(), "this is a header, a note or a total, and is left out.");
          } else {
            table.checkShape(row);
            readEvent(row, caseName, activity);
            log.makeRoom();
          }
        });
  }

  /** A row that has no time, and that shows by its words or its place that it is no event. */
  private boolean isNote(TableRow row, String caseName, String activity) {
    if (Cells.hasDigit(text(row, Role.END)) || Cells.hasDigit(text(row, Role.START))) {
      return activity.isEmpty()
          && row.text(0).startsWith("#")
          && row.cells().size() < header.width();
    }
    boolean units = log.events() == 0 && activity.isEmpty() && caseName.isEmpty();
    String words = row.texts().stream().filter(text -> !text.isEmpty()).findFirst().orElse("");
    boolean namesStep = !activity.isEmpty() && !caseName.isEmpty();
    // "Total,4" counts the rows in the column of the activity.
    boolean sums = caseName.equals(words) && Numeral.of(activity) != null;
    return units
        || (NOTE.matcher(words).matches() && (!namesStep || sums || words.startsWith("# ")));
  }

  private void readEvent(TableRow row, String caseName, String activity) {
    if (caseName.isEmpty() || activity.isEmpty()) {
      skip(row, caseName.isEmpty() ? Role.CASE : Role.ACTIVITY);
      return;
    }
    Event event = new Event(row.line());
    times.readStart(event, text(row, Role.START), title(Role.START));
    times.readEnd(event, text(row, Role.END), title(Role.END));
    if (event.start == Event.NO_TIME && event.end == Event.NO_TIME) {
      skip(row, header.has(Role.END) ? Role.END : Role.START);
      return;
    }
    log.name(event, activity, text(row, Role.LIFECYCLE));
    if (times.settle(event, header.has(Role.START) && header.has(Role.END))) {
      String instance = text(row, Role.INSTANCE);
      event.instance = instance.isEmpty() ? null : instance;
      LoggedCase owner = log.caseNamed(caseName, event.line);
      times.follow(owner.events, event);
      attributes.clear();
      extras.forEach(extra -> readExtra(extra, row.value(extra.column()), owner, event));
      log.add(owner, event, attributes);
    }
  }

  private void readExtra(Extra extra, Object value, LoggedCase owner, Event event) {
    if (value.equals("")) {
      return;
    } else if (extra.cost() < 0 && extra.ofCase()) {
      log.offer(owner, extra.name(), value, event.line);
    } else if (extra.cost() < 0) {
      attributes.add(extra.name());
      attributes.add(value);
    } else if (Cells.isMissing(value)) {
      findings.warn(
          event.line, "the cost " + Cells.shown(extra.name()) + " is missing, and counts as 0.");
    } else if (extra.ofCase()) {
      owner.costs = log.attributes().withCost(owner.costs, extra.cost(), value);
    } else {
      event.writtenCosts = log.attributes().withCost(event.writtenCosts, extra.cost(), value);
    }
  }

  private void skip(TableRow row, Role role) {
    findings.skip(
        row.line(), "The row has nothing in the column " + Cells.shown(title(role)) + ".");
  }

  private String title(Role role) {
    return titles.getOrDefault(role, "");
  }

  private String text(TableRow row, Role role) {
    List<Integer> columns = header.columns(role);
    if (columns.size() <= 1) {
      return columns.isEmpty() ? "" : row.text(columns.get(0));
    }
    List<String> parts = columns.stream().map(row::text).toList();
    if (role == Role.ACTIVITY) {
      return Classifiers.activity(parts);
    }
    return parts.contains("") ? "" : String.join(" ", parts);
  }

  private void survey(DateSurvey survey) {
    table.forEachRow(
        row -> {
          log.watchdog().check();
          survey.see(text(row, Role.START), row.line());
          survey.see(text(row, Role.END), row.line());
        });
  }
}
