package org.wql.importer.query;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.Wildcard;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Trait;
import org.wql.importer.bpmn.BpmnImport;

/** Translates a diagram in the notation of BPMN-Q to the text of a FIND. */
public final class DrawnQuery {

  private static final Pattern VARIABLE = Pattern.compile("@[\\p{L}\\p{M}\\p{N}_]+");
  private static final Pattern WAY = Pattern.compile("(?i)(X ?)?//(.*)");
  private static final Pattern LIST = Pattern.compile("(?i) ?\\b(without|via)\\b");

  private final Workflow diagram;
  private final Map<String, String> variables = new HashMap<>();
  private final Set<String> taken = new HashSet<>();
  private final Set<String> introduced = new HashSet<>();
  private final List<String> rules = new ArrayList<>();

  private int numbered;

  private DrawnQuery(Workflow diagram) {
    this.diagram = diagram;
  }

  /** The name is the file's, for messages. */
  public static String translate(byte[] bpmn, String name, Limits limits, Watchdog watchdog) {
    if (bpmn.length > limits.documentSize()) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "%s is past the limit on document size, %d bytes (dbms.wql.limits.document_size)."
              .formatted(name, limits.documentSize()));
    }

    List<Workflow> processes = BpmnImport.read(bpmn, name, watchdog);
    if (processes.size() != 1) {
      throw new WqlException(
          ErrorCode.SYNTAX,
          "%s has %d processes, but a drawn query is one.".formatted(name, processes.size()));
    }
    return new DrawnQuery(processes.get(0)).text();
  }

  private String text() {
    List<State> states = inOrder();
    states.stream().filter(DrawnQuery::isVariable).forEach(this::declare);
    states.stream()
        .filter(state -> !isVariable(state))
        .forEach(state -> variables.put(state.uri(), fresh("@n")));
    List<Transition> flows =
        states.stream().flatMap(state -> diagram.outgoing(state.uri()).stream()).toList();

    List<String> parts = new ArrayList<>();
    flows.stream().filter(flow -> !isForbidden(flow)).forEach(flow -> parts.add(part(flow)));
    // As in BPMN-Q, both ends of a forbidden flow must be there.
    states.stream()
        .filter(state -> !introduced.contains(state.uri()))
        .forEach(state -> parts.add(term(state.uri())));
    flows.stream().filter(DrawnQuery::isForbidden).forEach(flow -> parts.add("NOT " + part(flow)));
    states.forEach(this::addRules);

    Stream<String> columns =
        states.stream().filter(DrawnQuery::isOpen).map(state -> variables.get(state.uri()));
    return "FIND "
        + Stream.concat(Stream.of("workflow"), columns).collect(Collectors.joining(", "))
        + "\nMATCH "
        + String.join("\n  AND ", parts)
        + (rules.isEmpty() ? "" : "\nWHERE " + String.join("\n  AND ", rules));
  }

  /** Along the flows, as far as they allow. */
  private List<State> inOrder() {
    Set<State> ordered = new LinkedHashSet<>();
    Deque<State> open =
        diagram.states().stream()
            .sorted(Comparator.comparing(state -> !diagram.incoming(state.uri()).isEmpty()))
            .collect(Collectors.toCollection(ArrayDeque::new));
    while (!open.isEmpty()) {
      State state = open.pop();
      if (ordered.add(state)) {
        List<Transition> flows = diagram.outgoing(state.uri());
        for (int i = flows.size() - 1; i >= 0; i--) {
          open.push(diagram.state(flows.get(i).target()));
        }
      }
    }
    return List.copyOf(ordered);
  }

  private static String nameOf(Element element) {
    return Objects.requireNonNullElse(element.name(), "");
  }

  private static boolean isVariable(State state) {
    return nameOf(state).startsWith("@");
  }

  /** Whether the drawing leaves its name open, so that a column must tell it. */
  private static boolean isOpen(State state) {
    return isVariable(state)
        || Wildcard.occursIn(nameOf(state))
        || isSplitOrJoin(state)
        || (state.name() == null && state.bpmn().isActivity());
  }

  private static boolean isSplitOrJoin(State state) {
    return state.bpmn().isGateway() && Set.of("S", "J").contains(nameOf(state));
  }

  private void declare(State state) {
    String name = nameOf(state);
    if (!VARIABLE.matcher(name).matches()) {
      throw new WqlException(
          ErrorCode.SYNTAX,
          "The variable \"%s\" of the drawn query may hold only letters, digits and _."
              .formatted(name));
    } else if (!taken.add(name)) {
      throw new WqlException(
          ErrorCode.DUPLICATE_NAME, "Two elements of the drawn query are called " + name + ".");
    }
    variables.put(state.uri(), name);
  }

  private String fresh(String stem) {
    String name;
    do {
      name = stem + ++numbered;
    } while (!taken.add(name));
    return name;
  }

  /** The variable, with its name or type the first time. */
  private String term(String uri) {
    String trait = introduced.add(uri) ? trait(diagram.state(uri)) : "";
    return variables.get(uri) + (trait.isEmpty() ? "" : ":" + trait);
  }

  private static String trait(State state) {
    String name = nameOf(state);
    if (name.equals("*")) {
      return "";
    } else if (isSplitOrJoin(state)) {
      return name.equals("S") ? "Split" : "Join";
    } else if (!name.isEmpty() && !isVariable(state)) {
      return WqlText.quoted(name);
    }
    // The plainest symbols also fit workflows that were not drawn in BPMN.
    return switch (state.bpmn().element()) {
      case "task" -> "Activity";
      case "startEvent" -> "Initial";
      case "endEvent" -> "Final";
      case "exclusiveGateway" -> "Branch";
      case "subProcess" -> "Composite";
      default ->
          Trait.TYPES.contains(state.bpmn().element()) ? state.bpmn().element() : role(state);
    };
  }

  private static String role(State state) {
    return state.bpmn().isGateway() ? "Gateway" : state.bpmn().isEvent() ? "Event" : "Activity";
  }

  private void addRules(State state) {
    String variable = variables.get(state.uri());
    String lane = BpmnAttributes.text(state, "lane");
    if (!lane.isEmpty() && !lane.equals("*")) {
      rules.add(variable + ".lane LIKE " + WqlText.quoted(lane));
    }
    if (state.parent() != null) {
      rules.add(variable + ".parent = " + variables.get(state.parent()));
    }
  }

  private static boolean isForbidden(Transition flow) {
    Matcher way = WAY.matcher(nameOf(flow));
    return way.matches() ? way.group(1) != null : nameOf(flow).equalsIgnoreCase("X");
  }

  private String part(Transition flow) {
    String label = nameOf(flow);
    Matcher way = WAY.matcher(label);
    String from = term(flow.source());
    String to = term(flow.target());
    if (way.matches()) {
      return from + " // " + to + restrictions(way.group(2), label);
    } else if (label.isEmpty() || isForbidden(flow)) {
      return from + " -> " + to;
    }
    String variable = fresh("@e");
    rules.add(variable + ".name LIKE " + WqlText.quoted(label));
    return from + " -[" + variable + "]-> " + to;
  }

  /** After the slashes, {@code without A, B via C} names states. */
  private static String restrictions(String written, String label) {
    String[] lists = LIST.split(written, -1);
    List<String> keywords =
        LIST.matcher(written)
            .results()
            .map(each -> each.group(1).toUpperCase(Locale.ROOT))
            .toList();
    if (!lists[0].isBlank() || Arrays.stream(lists).skip(1).anyMatch(String::isBlank)) {
      throw new WqlException(
          ErrorCode.SYNTAX,
          "Cannot read the label \"%s\" of the drawn query. A way is //, or // without A, B via C."
              .formatted(label));
    }
    return IntStream.range(0, keywords.size())
        .mapToObj(
            i ->
                Arrays.stream(lists[i + 1].split(",", -1))
                    .map(name -> WqlText.quoted(name.strip().replaceAll("^\"|\"$", "")))
                    .collect(Collectors.joining(", ", " " + keywords.get(i) + " ", "")))
        .collect(Collectors.joining());
  }
}
