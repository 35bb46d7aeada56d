package org.wql.importer.bpmn;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.TimerDuration;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;

/** Turns an event, activity or gateway into a state. */
final class NodeReader {
  private static final String DEFINITION = "EventDefinition";
  private static final Pattern WHOLE = Pattern.compile("(?:=|[$#]\\{)?\\s*(\\d{1,18})\\s*}?");

  private static final Pattern VARIABLE =
      Pattern.compile("(?:=|[$#]\\{)\\s*+([\\p{L}_][\\p{L}\\p{N}_.]*+)\\s*+}?");

  /** Of several triggers on one event, the one that most affects a run is kept. */
  private static final List<String> PRECEDENCE =
      List.of("timer", "link", "escalation", "cancel", "error", "terminate");

  private final Definitions definitions;
  private final Tag node;
  private final ElementAttributes attributes;
  private Values values = Values.NONE;

  NodeReader(Definitions definitions, Tag node, ElementAttributes attributes) {
    this.definitions = definitions;
    this.node = node;
    this.attributes = attributes;
  }

  State read(String uri, @Nullable String parent, boolean splits) {
    attributes.put(BpmnAttributes.ID, node.id());
    attributes.put(BpmnAttributes.KIND, definitions.kind(node));
    if (!definitions.kind(node).equals(node.name())) {
      warn("is a boundary event that a flow leads to, and is taken as an intermediate one");
    }
    attributes.flag(BpmnAttributes.TRIGGERED_BY_EVENT, node.is("triggeredByEvent"));
    attributes.flag(BpmnAttributes.FOR_COMPENSATION, node.is("isForCompensation"));
    event();
    loop();
    call();
    for (String quantity : List.of("startQuantity", "completionQuantity")) {
      if (!Set.of("", "0", "1").contains(node.get(quantity))) {
        warn("has the %s %s, which is taken as 1".formatted(quantity, node.get(quantity)));
      }
    }
    String name = definitions.name(node);
    return new State(
        uri, name.isEmpty() ? null : name, type(splits), parent, values, attributes.toMap());
  }

  private StateType type(boolean splits) {
    return switch (node.name()) {
      case "startEvent" -> StateType.INITIAL;
      case "endEvent" -> StateType.FINAL;
      case "exclusiveGateway", "eventBasedGateway" -> StateType.BRANCH;
      case "parallelGateway", "inclusiveGateway", "complexGateway" ->
          splits ? StateType.SPLIT : StateType.JOIN;
      default -> Definitions.isContainer(node) ? StateType.COMPOSITE : StateType.SIMPLE;
    };
  }

  /** An event's definitions, whether it holds them or refers to them. */
  static List<Tag> triggers(Definitions definitions, Tag event) {
    return event.children().stream()
        .flatMap(
            child ->
                child.name().equals("eventDefinitionRef")
                    ? definitions.find(child.text()).stream()
                    : Stream.of(child))
        .filter(child -> child.name().endsWith(DEFINITION))
        .toList();
  }

  private static String triggerName(Tag definition) {
    return definition.name().substring(0, definition.name().length() - DEFINITION.length());
  }

  private void event() {
    List<Tag> triggers = triggers(definitions, node);
    Optional<Tag> chosen =
        triggers.stream().max(Comparator.comparing(each -> PRECEDENCE.indexOf(triggerName(each))));
    chosen.ifPresent(this::trigger);
    if (triggers.size() > 1) {
      warn(
          "has several triggers, of which only the %s is kept"
              .formatted(triggerName(chosen.get())));
    }
    if (definitions.kind(node).equals("boundaryEvent")) {
      boolean compensates =
          chosen.filter(each -> triggerName(each).equals("compensate")).isPresent();
      attributes.put(BpmnAttributes.INTERRUPTING, !node.isNot("cancelActivity") && !compensates);
      definitions.host(node).ifPresent(host -> attributes.put("attachedTo", host.id()));
    } else if (node.name().equals("startEvent") && definitions.scope(node).is("triggeredByEvent")) {
      attributes.put(BpmnAttributes.INTERRUPTING, !node.isNot("isInterrupting"));
    }
  }

  private void trigger(Tag definition) {
    String trigger = triggerName(definition);
    attributes.put(BpmnAttributes.TRIGGER, trigger);
    attributes.put("condition", definition.textOf("condition"));
    String reference = definition.get(trigger + "Ref");
    Optional<Tag> referred = definitions.find(reference);
    if (trigger.equals("error") || trigger.equals("escalation")) {
      attributes.put(
          BpmnAttributes.CODE,
          referred
              .map(tag -> tag.get(trigger + "Code"))
              .filter(code -> !code.isEmpty())
              .orElse(Definitions.unprefixed(reference)));
    } else if (trigger.equals("timer")) {
      timer(definition);
    } else {
      referred.ifPresent(tag -> attributes.add("messages", definitions.name(tag)));
    }
  }

  private static String written(Tag timer) {
    return Stream.of("timeDuration", "timeCycle", "timeDate")
        .map(timer::textOf)
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }

  private static Optional<TimerDuration> duration(Tag timer) {
    String written = written(timer);
    return written.equals(timer.textOf("timeDuration"))
        ? TimerDuration.parse(written)
        : TimerDuration.parseCycle(written);
  }

  /** Whether it is a timer whose cycle has no repetitions. */
  static boolean neverFires(Definitions definitions, Tag event) {
    return triggers(definitions, event).stream()
        .flatMap(trigger -> duration(trigger).stream())
        .anyMatch(timer -> timer.repeats() == 0);
  }

  private void timer(Tag definition) {
    String written = written(definition);
    attributes.put("timer", written);
    // The timer that starts a process runs out before the case begins.
    if (node.name().equals("startEvent") && !definitions.scope(node).is("triggeredByEvent")) {
      return;
    }
    Optional<TimerDuration> timer = duration(definition);
    Matcher variable = VARIABLE.matcher(written);
    if (timer.isPresent()) {
      run(timer.get());
    } else if (variable.matches()) {
      attributes.put(BpmnAttributes.TIMER_VARIABLE, variable.group(1));
    } else if (!written.isEmpty()) {
      definitions
          .source()
          .warn(sentence("is set to \"%s\", which is no ISO 8601 duration".formatted(written)));
    }
  }

  private void run(TimerDuration timer) {
    if (timer.repeats() == 0 && !definitions.kind(node).equals("intermediateCatchEvent")) {
      warnOfTime("has a cycle of 0 repetitions, so it never fires");
      return;
    }
    values = new Values(new Value.Constant(timer.seconds()), Map.of());
    if (timer.repeats() == 0) {
      warnOfTime("has a cycle of 0 repetitions, but lies on a flow and is taken to wait once");
    } else if (timer.repeats() != 1) {
      attributes.put(
          BpmnAttributes.REPEATS,
          timer.repeats() == TimerDuration.UNLIMITED ? 0L : timer.repeats());
    }
    if (timer.inexact()) {
      warnOfTime(
          "counts months or years; a year is taken as 365.25 days, a month as a twelfth of it");
    }
  }

  private void loop() {
    node.first("standardLoopCharacteristics")
        .ifPresent(
            marker -> {
              attributes.put(BpmnAttributes.LOOP, "standard");
              attributes.flag(BpmnAttributes.TEST_BEFORE, marker.is("testBefore"));
              // Tools write a maximum of 0 for "not set".
              Object maximum = count(marker.get("loopMaximum"));
              attributes.put(BpmnAttributes.LOOP_MAXIMUM, maximum.equals(0L) ? "" : maximum);
            });
    node.first("multiInstanceLoopCharacteristics")
        .ifPresent(
            marker -> {
              attributes.put(
                  BpmnAttributes.LOOP, marker.is("isSequential") ? "sequential" : "parallel");
              Object instances = count(marker.textOf("loopCardinality"));
              attributes.put(BpmnAttributes.INSTANCES, instances);
              if (instances.equals(0L)) {
                warn("has a loop cardinality of 0, so it is skipped");
              }
              if (!marker.textOf("completionCondition").isEmpty()) {
                warn("has a completion condition, which is left out: all its instances run");
              }
            });
  }

  /** A number, or else an expression in the spelling of a guard. */
  private static Object count(String written) {
    Matcher whole = WHOLE.matcher(written);
    return whole.matches()
        ? Long.valueOf(whole.group(1))
        : Objects.requireNonNullElse(Conditions.guard(written), "");
  }

  private void call() {
    if (!node.name().equals("callActivity")) {
      return;
    }
    String called = Definitions.unprefixed(node.get("calledElement"));
    if (called.isEmpty()) {
      called =
          node.below("calledElement").stream()
              .map(tag -> tag.get("processId"))
              .findFirst()
              .orElse("");
    }
    // A global task is a single step, with nothing more to look up.
    if (definitions.find(called).filter(tag -> tag.name().startsWith("global")).isEmpty()) {
      attributes.put(BpmnAttributes.CALLED_ELEMENT, called);
    }
  }

  private void warn(String predicate) {
    definitions.source().assume(node.id(), sentence(predicate), ImportAssumption.Topic.ROUTE);
  }

  private void warnOfTime(String predicate) {
    definitions.source().assume(node.id(), sentence(predicate), ImportAssumption.Topic.TIME);
  }

  private String sentence(String predicate) {
    return "\"%s\" %s.".formatted(definitions.label(node), predicate);
  }
}
