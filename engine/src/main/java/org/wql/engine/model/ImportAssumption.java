package org.wql.engine.model;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Something that an import guessed or left out. It is stored among the attributes of a workflow or
 * of one element, so that it can be repeated with each number that it bears on.
 *
 * @param text a whole sentence that makes sense beside an answer
 */
public record ImportAssumption(Topic topic, String text) {
  /** Which numbers an assumption bears on. */
  public enum Topic {
    /** Which way cases go, and so every number. */
    ROUTE("assumed"),
    TIME("assumedTime"),
    COST("assumedCost"),
    /** Only answers under load. */
    LOAD("assumedLoad");

    private final String attribute;

    Topic(String attribute) {
      this.attribute = attribute;
    }

    public static Topic of(Measure measure) {
      return measure.isTime() ? TIME : COST;
    }

    /** The texts that these attributes hold on this topic. */
    public List<String> in(Map<String, Object> attributes) {
      return ProcessTypeAttributes.list(attributes, attribute);
    }

    /** The attributes without their assumptions on this topic. */
    public Map<String, Object> removedFrom(Map<String, Object> attributes) {
      Map<String, Object> rest = new HashMap<>(attributes);
      rest.remove(attribute);
      return rest;
    }
  }

  /** A copy of the attributes of a workflow or element, with these assumptions added. */
  public static Map<String, Object> addedTo(
      Map<String, Object> attributes, Collection<ImportAssumption> assumptions) {
    Map<String, Object> all = new HashMap<>(attributes);
    for (ImportAssumption each : assumptions) {
      all.put(
          each.topic.attribute,
          Stream.concat(each.topic.in(all).stream(), Stream.of(each.text)).distinct().toList());
    }
    return all;
  }

  /**
   * The warnings for an answer on a topic: those of the workflow, and of each state that counts.
   */
  public static List<String> warnings(Workflow workflow, Topic topic, Predicate<State> counts) {
    return Stream.concat(
            topic.in(workflow.attributes()).stream(),
            workflow.derived(Holders.class, Holders::of).states().stream()
                .filter(state -> !topic.in(state.attributes()).isEmpty() && counts.test(state))
                .flatMap(state -> topic.in(state.attributes()).stream()))
        .distinct()
        .map(
            text ->
                (workflow.attributes().containsKey(Workflow.DISCOVERED_FROM)
                        ? "From DISCOVER: "
                        : "From the import: ")
                    + text)
        .toList();
  }

  /** The states that hold any assumption, so that a query need not look at all. */
  private record Holders(List<State> states) {
    static Holders of(Workflow workflow) {
      return new Holders(
          workflow.states().stream()
              .filter(
                  state ->
                      Arrays.stream(Topic.values())
                          .anyMatch(topic -> state.attributes().containsKey(topic.attribute)))
              .toList());
    }
  }
}
