package org.wql.importer.log;

import com.carrotsearch.hppc.BitMixer;
import com.carrotsearch.hppc.LongHashSet;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Suggestions;
import org.wql.importer.Document;
import org.wql.importer.Import;
import org.wql.importer.OptionChoices;

/** Streams an XES file into an event log. */
final class XesReader {
  private static final long KEY_BYTES = 300;
  private static final long NAME_HASH_BYTES = 24;
  private static final int EXACT_DIGITS = 15;

  /** An attribute's key: one with a role, a cost at this place, or else a variable. */
  private static final class Key {
    final String name;
    final @Nullable Role role;
    final int cost;

    /** Its latest value, and the number of the event that had it. */
    String text = "";

    long event = -1;

    Key(String name, @Nullable Role role, int cost) {
      this.name = name;
      this.role = role;
      this.cost = cost;
    }
  }

  private final Document document;
  private final LogOptions options;
  private final EventLog log;
  private final Findings findings;
  private final EventTimes times;
  private final Classifiers classifiers;
  private final Map<String, Role> roles = new HashMap<>();
  private final Map<String, Key> keys = new HashMap<>();
  private final List<Object> attributes = new ArrayList<>();

  /** Hashes of the traces' names, since the traces themselves may have left memory. */
  private final LongHashSet traceNames = new LongHashSet();

  private final String caseKey;
  private final boolean eventsNameCases;
  private @Nullable List<String> classifier;
  private int traces;
  private long events;

  XesReader(Document document, LogOptions options, EventLog log, Findings findings) {
    this.document = document;
    this.options = options;
    this.log = log;
    this.findings = findings;
    times = new EventTimes(new Timestamps(options, findings, this::survey), findings);
    eventsNameCases = options.column(Role.CASE) != null;
    caseKey = eventsNameCases ? keyOf(Role.CASE) : "concept:name";
    classifiers = new Classifiers(keyOf(Role.ACTIVITY), keyOf(Role.LIFECYCLE));
    Arrays.stream(Role.values())
        .sorted(Comparator.comparing(role -> options.column(role) != null))
        .forEach(role -> roles.put(keyOf(role), role));
  }

  private String keyOf(Role role) {
    return Objects.requireNonNullElse(options.column(role), role.xesKey());
  }

  void read() throws IOException {
    try (InputStream in = new ReadAhead(document.open())) {
      XmlCursor xml = new XmlCursor(in, options.encoding());
      try {
        readLog(xml);
      } catch (XMLStreamException e) {
        throw broken(e, xml.line());
      }
    } catch (XMLStreamException e) {
      throw broken(e, 1);
    }
    options.names("costs").forEach(key -> requireSeen("costs", key));
    for (Role role : Role.values()) {
      if (options.column(role) != null) {
        requireSeen(role.option(), keyOf(role));
      }
    }
    classifier().forEach(key -> requireSeen("classifier", key));
    if (classifier().isEmpty()) {
      classifiers.mention(log.completesSteps(), findings);
    }
  }

  private void requireSeen(String option, String key) {
    if (!keys.containsKey(key)) {
      List<String> choices = new ArrayList<>(new TreeSet<>(keys.keySet()));
      if (option.equals("classifier")) {
        choices.addAll(0, classifiers.names());
      }
      throw findings.error(
          OptionChoices.appended(
              "The option %s names %s, which the log does not have.%s"
                  .formatted(option, Cells.shown(key), Suggestions.nearest(key, choices)),
              Map.of(option, choices)));
    }
  }

  /** The keys that name an activity; none without the option. Declarations precede all events. */
  private List<String> classifier() {
    if (classifier == null) {
      classifier = classifiers.chosen(options.names("classifier"));
      classifier.forEach(key -> roles.remove(key, Role.LIFECYCLE));
    }
    return classifier;
  }

  private RuntimeException broken(XMLStreamException e, long fallbackLine) {
    long line = e.getLocation() == null ? fallbackLine : e.getLocation().getLineNumber();
    if (e.getCause() instanceof CharConversionException) {
      return findings.question(
          line,
          "From about here the file is not in the encoding that it declares. Set the option"
              + " encoding, for example to windows-1252.",
          "encoding",
          CsvEncodings.USUAL);
    } else if (e.getCause() instanceof XmlMemoryGuard.Exceeded exceeded) {
      return findings.error(line, String.valueOf(exceeded.getMessage()));
    } else if (e.getCause() instanceof IOException unreadable) {
      return new UncheckedIOException(unreadable);
    }
    String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
    return findings.error(line, "The XML is broken: " + cause);
  }

  private void readLog(XmlCursor xml) throws XMLStreamException {
    if (!xml.nextChild() || !xml.name().equals("log")) {
      throw findings.error("This is not XES: its root element is not <log>.");
    }
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "trace" -> readTrace(xml);
        case "event" -> readEvent(xml, null);
        case "classifier" -> {
          if (!"trace".equals(xml.attribute("scope"))) {
            classifiers.declare(
                Objects.toString(xml.attribute("name"), ""),
                Objects.toString(xml.attribute("keys"), ""));
          }
          xml.skip();
        }
        case "events", "objects", "object-types", "event-types" ->
            throw findings.error("This " + Import.OBJECT_CENTRIC);
        default -> xml.skip();
      }
      log.makeRoom();
    }
    xml.nextElement(); // A second log pasted after the first must not go unnoticed.
  }

  private void readTrace(XmlCursor xml) throws XMLStreamException {
    long line = xml.line();
    traces++;
    LoggedCase logged = new LoggedCase();
    String id = "";
    while (xml.nextChild()) {
      String type = xml.name();
      if (type.equals("event")) {
        readEvent(xml, logged);
        continue;
      }
      String name = xml.attribute("key");
      String text = valueOf(xml, name);
      if (name == null || text == null) {
        continue;
      }
      Key key = key(name);
      if (name.equals(caseKey)) {
        id = Cells.name(text);
      } else if (key.cost >= 0) {
        logged.costs = log.attributes().withCost(logged.costs, key.cost, typed(type, text));
      } else {
        log.offer(logged, key.name, typed(type, text), line);
      }
    }
    if (!logged.events.isEmpty() || !eventsNameCases) {
      log.put(uniqueName(id, line), logged, line);
    }
  }

  private String uniqueName(String id, long line) {
    String name = id;
    if (name.isEmpty()) {
      findings.warn(line, "the trace has no name, so it is named by its position.");
      name = "trace " + traces;
    }
    log.watchdog().charge(NAME_HASH_BYTES);
    while (log.holds(name) || !traceNames.add(hash(name))) {
      findings.warn(line, "an earlier trace has the same name, so its position is added to it.");
      name += " (" + traces + ")";
    }
    return name;
  }

  private static long hash(String name) {
    long hash = name.length();
    for (int i = 0; i < name.length(); i++) {
      hash = BitMixer.mix64(hash + name.charAt(i));
    }
    return hash;
  }

  private void readEvent(XmlCursor xml, @Nullable LoggedCase trace) throws XMLStreamException {
    List<String> classifying = classifier();
    Event event = new Event(xml.line());
    events++;
    String activity = "";
    String lifecycle = "";
    String caseName = "";
    attributes.clear();
    while (xml.nextChild()) {
      String type = xml.name();
      String name = xml.attribute("key");
      String text = valueOf(xml, name);
      if (name == null || text == null) {
        continue;
      }
      Key key = key(name);
      if (key.event == events) {
        findings.warn(event.line, "the event repeats a key, whose first value counts.");
        continue;
      }
      key.event = events;
      key.text = text;
      if (key.role == null) {
        readOther(event, key, typed(type, text));
        continue;
      }
      switch (key.role) {
        case ACTIVITY -> activity = text;
        case START -> times.readStart(event, text, name);
        case END -> times.readEnd(event, text, name);
        case LIFECYCLE -> lifecycle = text;
        case INSTANCE -> event.instance = text;
        case CASE -> caseName = trace == null || eventsNameCases ? Cells.name(text) : "";
      }
    }
    if (classifying.isEmpty()) {
      classifiers.see(activity, this::current);
    } else {
      activity = Classifiers.activity(classifying.stream().map(this::current).toList());
    }
    if (trace == null && caseName.isEmpty()) {
      skip(event, Role.CASE, "is in no trace");
    } else if (log.activity(activity).isEmpty()) {
      skip(event, Role.ACTIVITY, "has no activity");
    } else if (event.start == Event.NO_TIME && event.end == Event.NO_TIME) {
      skip(event, Role.END, "has no timestamp");
    } else {
      log.name(event, activity, lifecycle);
      if (times.settle(event, false)) {
        LoggedCase owner =
            trace != null && caseName.isEmpty() ? trace : log.caseNamed(caseName, event.line);
        times.follow(owner.events, event);
        log.add(owner, event, attributes);
      }
    }
  }

  /** The value of a key in the event at hand; empty if it has none. */
  private String current(String name) {
    Key key = keys.get(name);
    return key != null && key.event == events ? key.text : "";
  }

  private Key key(String name) {
    Key key = keys.get(name);
    if (key == null) {
      log.watchdog().charge(KEY_BYTES + 2L * name.length());
      boolean isCost = CostKeys.costOf(name) != null || options.names("costs").contains(name);
      key = new Key(name, roles.get(name), isCost ? log.attributes().addCost(name) : -1);
      keys.put(name, key);
    }
    return key;
  }

  private void readOther(Event event, Key key, Object value) {
    if (key.cost >= 0) {
      event.writtenCosts = log.attributes().withCost(event.writtenCosts, key.cost, value);
    } else {
      attributes.add(key.name);
      attributes.add(value);
    }
  }

  /** The value that an element's type declares. What is not of its type stays text. */
  private static Object typed(String type, String text) {
    if (type.equals("boolean")) {
      String word = text.strip();
      Boolean digit = word.equals("1") ? Boolean.TRUE : word.equals("0") ? Boolean.FALSE : null;
      return digit != null
          ? digit
          : Objects.<Object>requireNonNullElse(ValueColumn.flag(word), text);
    } else if (!type.equals("float") && !(type.equals("int") && text.length() <= EXACT_DIGITS)) {
      return text;
    }
    try {
      double number = Double.parseDouble(text);
      return Double.isFinite(number) ? (Object) (number + 0.0) : text;
    } catch (NumberFormatException e) {
      Numeral numeral = Numeral.of(Cells.name(text));
      Character mark = numeral == null ? null : numeral.mark();
      return numeral == null || mark == null ? text : (Object) numeral.with(mark);
    }
  }

  private void skip(Event event, Role role, String cause) {
    findings.skip(
        event.line,
        "The event %s in %s. The option %s names another attribute."
            .formatted(cause, Cells.shown(keyOf(role)), role.option()));
  }

  /** The value of the attribute at hand, whose element is then passed. Null if it has none. */
  private @Nullable String valueOf(XmlCursor xml, @Nullable String key) throws XMLStreamException {
    String value = xml.attribute("value");
    if (xml.skip()) {
      findings.warn(
          "What is nested in %s is left out.".formatted(Cells.shown(String.valueOf(key))));
    }
    return value == null || value.isBlank() ? null : value;
  }

  private void survey(DateSurvey survey) {
    try (InputStream in = document.open()) {
      for (XmlCursor xml = new XmlCursor(in, options.encoding()); xml.nextElement(); ) {
        Role role = roles.get(xml.attribute("key"));
        String value = xml.attribute("value");
        if ((role == Role.START || role == Role.END) && value != null) {
          survey.see(value, xml.line());
        }
      }
    } catch (XMLStreamException e) {
      throw broken(e, 1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
