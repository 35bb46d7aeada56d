package org.wql.importer.log;

import com.ctc.wstx.stax.WstxInputFactory;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.importer.Document;

/** Streams an XES file into an event log. It follows no DTD and no external entity. */
final class XesReader {
  /** What an attribute is: one with a role, a cost at this place, or else a variable. */
  private record Key(String name, @Nullable Role role, @Nullable Integer cost) {}

  private final Document document;
  private final LogOptions options;
  private final EventLog log;
  private final Findings findings;
  private final Timestamps timestamps;
  private final Map<String, Role> roles = new HashMap<>();
  private final Map<String, Integer> costs = new HashMap<>();
  private final Map<String, Key> seenKeys = new HashMap<>();
  private final List<String> pending = new ArrayList<>();
  private final String caseKey;
  private int traces;

  XesReader(Document document, LogOptions options, EventLog log, Findings findings) {
    this.document = document;
    this.options = options;
    this.log = log;
    this.findings = findings;
    timestamps = new Timestamps(options, findings, this::survey);
    caseKey = Objects.requireNonNullElse(options.column(Role.CASE), "concept:name");
    Arrays.stream(Role.values())
        .filter(role -> options.column(role) == null)
        .forEach(role -> roles.put(role.xesKey(), role));
    Arrays.stream(Role.values())
        .filter(role -> options.column(role) != null)
        .forEach(role -> roles.put(options.column(role), role));
    costs.put("cost:total", log.addCost("cost:total"));
    options.names("costs").forEach(key -> costs.put(key, log.addCost(key)));
  }

  void read() throws IOException {
    try (InputStream in = new ReadAhead(document.open())) {
      XMLStreamReader xml = open(in);
      try {
        readLog(xml);
      } catch (XMLStreamException e) {
        throw broken(e, line(xml));
      }
    } catch (XMLStreamException e) {
      throw broken(e, 1);
    }
    Stream.concat(
            options.names("costs").stream(),
            Arrays.stream(Role.values()).map(options::column).filter(Objects::nonNull))
        .filter(key -> !seenKeys.containsKey(key))
        .findFirst()
        .ifPresent(
            key -> {
              throw findings.error(
                  "An option names the attribute %s, which the log does not have.%s"
                      .formatted(Cells.shown(key), Suggestions.nearest(key, seenKeys.keySet())));
            });
  }

  private XMLStreamReader open(InputStream in) throws XMLStreamException {
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    Charset encoding = options.encoding();
    return encoding == null
        ? factory.createXMLStreamReader(in)
        : factory.createXMLStreamReader(new InputStreamReader(in, encoding));
  }

  private RuntimeException broken(XMLStreamException e, long line) {
    if (e.getCause() instanceof IOException unreadable
        && !(unreadable instanceof CharConversionException)) {
      return new UncheckedIOException(unreadable);
    }
    String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
    return findings.error(
        e.getLocation() == null ? line : e.getLocation().getLineNumber(),
        e.getCause() instanceof CharConversionException
            ? "From about here the file is not in the encoding that it declares. Set the option"
                + " encoding, for example to windows-1252."
            : "The XML is broken: " + cause);
  }

  private void readLog(XMLStreamReader xml) throws XMLStreamException {
    if (!nextChild(xml) || !name(xml).equals("log")) {
      throw findings.error("This is not XES: its root element is not <log>.");
    }
    while (nextChild(xml)) {
      switch (name(xml)) {
        case "trace" -> readTrace(xml);
        case "event" -> readEvent(xml, null);
        default -> skip(xml);
      }
    }
    while (xml.hasNext()) {
      xml.next(); // A second log pasted after the first must not go unnoticed.
    }
  }

  private void readTrace(XMLStreamReader xml) throws XMLStreamException {
    long line = line(xml);
    traces++;
    LoggedCase logged = new LoggedCase();
    String id = "";
    while (nextChild(xml)) {
      if (name(xml).equals("event")) {
        readEvent(xml, logged);
        continue;
      }
      String key = xml.getAttributeValue(null, "key");
      String value = valueOf(xml, key);
      if (key == null || value == null) {
        continue;
      }
      Integer cost = see(key).cost();
      if (key.equals(caseKey)) {
        id = Cells.name(value);
      } else if (cost != null) {
        logged.costs = log.withCost(logged.costs, cost, value);
      } else {
        log.offer(logged, key, value, null, line);
      }
    }
    if (!logged.events.isEmpty() || options.column(Role.CASE) == null) {
      log.put(uniqueName(id, line), logged);
    }
  }

  private String uniqueName(String id, long line) {
    String name = id;
    if (name.isEmpty()) {
      findings.warn(line, "the trace has no name, so it is named by its position.");
      name = "trace " + traces;
    }
    while (log.cases().containsKey(name)) {
      findings.warn(line, "an earlier trace has the same name, so its position is added to it.");
      name += " (" + traces + ")";
    }
    return name;
  }

  private void readEvent(XMLStreamReader xml, @Nullable LoggedCase trace)
      throws XMLStreamException {
    Event event = new Event(line(xml));
    LoggedCase owner = trace;
    pending.clear();
    while (nextChild(xml)) {
      String key = xml.getAttributeValue(null, "key");
      String value = valueOf(xml, key);
      if (key == null || value == null) {
        continue;
      }
      Key known = see(key);
      Role role = known.role();
      if (role == null) {
        readOther(event, known, value);
        continue;
      }
      switch (role) {
        case ACTIVITY -> event.activity = log.activity(value);
        case START -> event.start = timestamps.read(value, key, event.line);
        case END -> event.end = timestamps.read(value, key, event.line);
        case LIFECYCLE -> event.phase = log.phase(value);
        case INSTANCE -> event.instance = value;
        case CASE -> {
          if (trace == null || options.column(Role.CASE) != null) {
            owner = log.caseNamed(Cells.name(value));
          }
        }
      }
    }
    if (owner == null) {
      throw lacks(event, Role.CASE, "is in no trace");
    } else if (event.activity.isEmpty()) {
      throw lacks(event, Role.ACTIVITY, "has no activity");
    } else if (event.start == Event.NO_TIME && event.end == Event.NO_TIME) {
      throw lacks(event, Role.END, "has no timestamp");
    }
    log.add(owner, event);
    log.describe(owner, event, pending);
  }

  private Key see(String name) {
    Key key = seenKeys.get(name);
    if (key == null) {
      key = new Key(name, roles.get(name), costs.get(name));
      seenKeys.put(name, key);
    }
    return key;
  }

  private void readOther(Event event, Key key, String value) {
    Integer cost = key.cost();
    if (cost != null) {
      event.costs = log.withCost(event.costs, cost, value);
    } else {
      pending.add(key.name());
      pending.add(value);
    }
  }

  private WqlException lacks(Event event, Role role, String cause) {
    String key = Objects.requireNonNullElse(options.column(role), role.xesKey());
    return findings.error(
        event.line,
        "The event %s: it lacks %s. The option %s names another attribute."
            .formatted(cause, Cells.shown(key), role.option()));
  }

  /** The value of the attribute at hand, whose element is then passed. Null if it has none. */
  private @Nullable String valueOf(XMLStreamReader xml, @Nullable String key)
      throws XMLStreamException {
    String value = xml.getAttributeValue(null, "value");
    if (skip(xml)) {
      findings.warn(
          "What is nested in %s is left out.".formatted(Cells.shown(String.valueOf(key))));
    }
    return value == null || value.isBlank() ? null : value;
  }

  private void survey(DateSurvey survey) {
    try (InputStream in = document.open()) {
      XMLStreamReader xml = open(in);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          Role role = roles.get(xml.getAttributeValue(null, "key"));
          String value = xml.getAttributeValue(null, "value");
          if ((role == Role.START || role == Role.END) && value != null) {
            survey.see(value, line(xml));
          }
        }
      }
    } catch (XMLStreamException e) {
      throw broken(e, 1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Moves to the next child of the current element; false at that element's end. */
  private static boolean nextChild(XMLStreamReader xml) throws XMLStreamException {
    while (true) {
      int token = xml.next();
      if (token == XMLStreamConstants.START_ELEMENT) {
        return true;
      } else if (token == XMLStreamConstants.END_ELEMENT
          || token == XMLStreamConstants.END_DOCUMENT) {
        return false;
      }
    }
  }

  /** Moves to the end of the current element, and tells whether it had children. */
  private static boolean skip(XMLStreamReader xml) throws XMLStreamException {
    boolean nested = false;
    for (int depth = 1; depth > 0; ) {
      boolean deeper = nextChild(xml);
      depth += deeper ? 1 : -1;
      nested |= deeper;
    }
    return nested;
  }

  /** Without its prefix. Resolving namespaces would cost time and tell nothing. */
  private static String name(XMLStreamReader xml) {
    String name = xml.getLocalName();
    return name.substring(name.indexOf(':') + 1);
  }

  private static long line(XMLStreamReader xml) {
    return xml.getLocation().getLineNumber();
  }
}
