package org.wql.importer.process;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Uris;

/** What a method's hmap says: which activity hands a product to which. */
final class DataFlow {
  private static final int MOST_ACTIVITIES = 2000;

  /** A hand-over between two activities. A probability marks it as one that feeds back. */
  record Link(String map, String producer, String consumer, @Nullable Double probability) {}

  private final Resources resources;
  private final Terms terms;
  private final String method;
  private final List<String> activities;
  private final Map<String, List<String>> producers = new HashMap<>();
  private final Map<String, List<String>> consumers = new HashMap<>();
  private final Map<String, List<Link>> leaving = new HashMap<>();
  private final Map<String, List<Link>> entering = new HashMap<>();
  private final Set<String> fed = new TreeSet<>();

  DataFlow(Resources resources, Terms terms, String method) {
    this.resources = resources;
    this.terms = terms;
    this.method = method;
    this.activities = terms.activities(method);
    if (activities.isEmpty()) {
      throw resources.error(method, "is a method, but has no activity (alpha)");
    } else if (activities.size() > MOST_ACTIVITIES) {
      throw resources.error(method, "passes the limit of " + MOST_ACTIVITIES + " activities");
    }
    for (String activity : activities) {
      terms.outputs(activity).forEach(variable -> listed(producers, variable).add(activity));
      terms.inputs(activity).forEach(variable -> listed(consumers, variable).add(activity));
    }
    resources.objects(method, "hmap").forEach(this::read);
  }

  private static <T> List<T> listed(Map<String, List<T>> lists, String key) {
    return lists.computeIfAbsent(key, any -> new ArrayList<>());
  }

  /** The thesis does not name the ends of a map. One is an output, and one an input. */
  private void read(String map) {
    List<String> ends =
        resources.neighbours(map).stream()
            .filter(end -> producers.containsKey(end) || consumers.containsKey(end))
            .toList();
    boolean isShared = resources.neighbours(map).size() == 1;
    List<String> outputs = narrowed(map, "from", ends, producers);
    List<String> inputs = narrowed(map, "to", ends, consumers);
    if (ends.size() > 1 && outputs.size() > 1 && inputs.containsAll(outputs)) {
      throw resources.error(map, "can be read in both directions. Name its ends with from and to");
    }
    boolean links = false;
    for (String output : outputs) {
      for (String input : inputs) {
        if (isShared || !output.equals(input)) {
          link(map, output, input);
          links = true;
        }
      }
    }
    if (!links) {
      resources.warn(
          map, "links no output to an input of the method's activities, and was left out");
    }
  }

  private List<String> narrowed(
      String map, String term, List<String> ends, Map<String, List<String>> owners) {
    List<String> possible = ends.stream().filter(owners::containsKey).toList();
    List<String> named = resources.objects(map, term).stream().filter(possible::contains).toList();
    return named.isEmpty() ? possible : named;
  }

  private void link(String map, String output, String input) {
    fed.add(input);
    Double probability = resources.probability(map).orElse(null);
    for (String producer : listed(producers, output)) {
      for (String consumer : listed(consumers, input)) {
        if (!producer.equals(consumer) || !output.equals(input)) {
          Link link = new Link(map, producer, consumer, probability);
          listed(leaving, producer).add(link);
          listed(entering, consumer).add(link);
        }
      }
    }
  }

  String method() {
    return method;
  }

  List<String> activities() {
    return activities;
  }

  List<String> fed() {
    return List.copyOf(fed);
  }

  /** An activity's links, in an order that does not depend on that of the triples. */
  List<Link> leaving(String activity) {
    return listed(leaving, activity).stream()
        .sorted(Comparator.comparing(Link::consumer, Uris.ORDER))
        .toList();
  }

  /**
   * The activities that lie on a cycle with this one, and itself; those that can start it first.
   */
  List<String> cycleOf(String activity) {
    Set<String> cycle = Terms.closure(List.of(activity), this::next);
    cycle.retainAll(Terms.closure(List.of(activity), this::previous));
    String entry =
        cycle.stream()
            .min(
                Comparator.comparing((String each) -> !isFedBack(each))
                    .thenComparing(each -> cycle.containsAll(previous(each)))
                    .thenComparing(each -> fed.containsAll(terms.inputs(each)))
                    .thenComparing(Uris.ORDER))
            .orElseThrow();
    return Terms.closure(List.of(entry), this::next).stream().filter(cycle::contains).toList();
  }

  private boolean isFedBack(String activity) {
    return listed(entering, activity).stream().anyMatch(link -> link.probability() != null);
  }

  private List<String> next(String activity) {
    return leaving(activity).stream().map(Link::consumer).toList();
  }

  private List<String> previous(String activity) {
    return listed(entering, activity).stream().map(Link::producer).toList();
  }
}
