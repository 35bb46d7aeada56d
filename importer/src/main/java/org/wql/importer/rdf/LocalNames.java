package org.wql.importer.rdf;

import static org.wql.importer.rdf.Vocabulary.*;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.model.Uris;

/**
 * Gives terms their namespaces back where Neosemantics dropped them. It may have changed their
 * letter case too.
 */
public final class LocalNames {
  /** Where Neosemantics itself puts the names that have no namespace. */
  private static final String UNKNOWN = "neo4j://graph.schema#";

  private static final Map<String, String> CLASSES =
      byLocalName(
          terms(W, "Workflow"),
          terms(FSM, "State Simple Initial Final Branch Junction Composite Region Split Join"),
          terms(FSM, "Pseudostate SynchState StateMachine Transition"),
          terms(FD, "Probability"),
          terms(C, "Cost"),
          terms(H, "Histogram Bin"),
          terms(WQL, "Uniform Normal Exponential LogNormal Gamma Triangular Observed Mixture Part"),
          terms(WQL, "Truncated Scaled Attribute Record Step Variable Decision"),
          terms(WQL, "TimeFact CostFact ProbabilityFact"),
          terms("http://www.w3.org/2002/07/owl#", "TransitiveProperty"));
  private static final Map<String, String> OF_WORKFLOWS =
      byLocalName(terms(W, "name hasStateMachineElement init final"), terms(WQL, "origin"));
  private static final Map<String, String> OF_COSTS = byLocalName(terms(C, "name value"));
  private static final Map<String, String> OF_OUR_CLASSES =
      byLocalName(
          terms(WQL, "name value values min max mode mean sd factor offset parts weight"),
          terms(WQL, "of facts steps element after next firstVisit lastVisit"),
          terms(WQL, "activity start end open zone suspended attributes"));
  private static final Map<String, String> OF_BINS = byLocalName(terms(H, "min max observations"));
  private static final Map<String, String> OF_ANYTHING =
      byLocalName(
          terms(FSM, "Source Target Condition StateName TransitionName hasStateMachineElement"),
          terms(FSM, "contains isConcurrent isRegion"),
          terms(FD, "time probability probValue"),
          terms(C, "cost"),
          terms(DS, "elementOf"),
          terms(WQL, "attribute"),
          terms(RDF, "type first rest"),
          terms(RDFS, "label comment subClassOf subPropertyOf domain range"));

  private LocalNames() {}

  private static Stream<String> terms(String namespace, String names) {
    return Arrays.stream(names.split(" ", -1)).map(name -> namespace + name);
  }

  @SafeVarargs
  private static Map<String, String> byLocalName(Stream<String>... groups) {
    Map<String, String> terms = new HashMap<>();
    for (Stream<String> group : groups) {
      group.forEach(term -> terms.put(folded(Uris.localName(term)), term));
    }
    return Map.copyOf(terms);
  }

  private static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  public static String ofClass(String name) {
    return CLASSES.getOrDefault(folded(name), UNKNOWN + Iris.encoded(name));
  }

  /**
   * The property that a name means on a subject. Several of our namespaces have a "name".
   *
   * @param classes the URIs of the subject's classes
   * @param names the names of all its properties and of the properties that point to it
   */
  public static String ofProperty(String name, Set<String> classes, Set<String> names) {
    Set<String> around = names.stream().map(LocalNames::folded).collect(Collectors.toSet());
    Map<String, String> own = Map.of();
    if (classes.contains(W + "Workflow") || around.containsAll(Set.of("init", "name"))) {
      own = OF_WORKFLOWS;
    } else if (classes.stream().anyMatch(type -> type.startsWith(WQL))
        || around.containsAll(Set.of("activity", "start"))) {
      own = OF_OUR_CLASSES;
    } else if (classes.contains(C + "Cost") || around.containsAll(Set.of("cost", "value"))) {
      own = OF_COSTS;
    } else if (around.contains("elementof")) {
      own = OF_BINS;
    }
    return own.getOrDefault(
        folded(name), OF_ANYTHING.getOrDefault(folded(name), UNKNOWN + Iris.encoded(name)));
  }
}
