package org.wql.engine.query.find;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.RdfResource;
import org.wql.engine.model.Element;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.PatternVariable;

/**
 * Ties a pattern of RDF parts alone to the workflows. Such a match belongs to each workflow that it
 * has an element of. One that has none belongs to each workflow after IN, or else to no workflow.
 */
final class WorkflowAnchors {
  private static final Workflow NOWHERE =
      new Workflow(
          new WorkflowName("", null), Workflow.Origin.DRAWN, List.of(), List.of(), Map.of());

  private final SearchContext search;
  private final Catalog catalog;
  private final List<PatternVariable> variables;
  private final boolean listed;
  private @Nullable Set<String> elements;

  WorkflowAnchors(SearchContext search, Catalog catalog, Conjunction conjunction, boolean listed) {
    this.search = search;
    this.catalog = catalog;
    this.variables = List.copyOf(conjunction.variables());
    this.listed = listed;
  }

  /** Where the matches that belong to no workflow are looked for. */
  static IndexedWorkflow nowhere() {
    return IndexedWorkflow.of(NOWHERE);
  }

  static boolean isNowhere(IndexedWorkflow indexed) {
    return indexed.workflow().uri().isEmpty();
  }

  /** Plans that between them find each match of a workflow once. */
  List<JoinPlan> plans(JoinPlanner planner, Conjunction conjunction) {
    List<JoinPlan> plans = new ArrayList<>();
    for (int i = 0; i < variables.size(); i++) {
      PatternVariable anchor = variables.get(i);
      int[] earlier = slots(variables.subList(0, i));
      plans.add(
          planner
              .plan(conjunction, Set.of(anchor))
              .after(search.slot(anchor), WorkflowAnchors::ownElements)
              .onlyIf(
                  match -> Arrays.stream(earlier).mapToObj(match::get).noneMatch(Match::isOwn)));
    }
    int[] all = slots(variables);
    plans.add(
        planner
            .plan(conjunction, Set.of())
            .onlyIn(match -> listed || isNowhere(match.indexed()))
            .onlyIf(match -> Arrays.stream(all).mapToObj(match::get).noneMatch(this::isElement)));
    return plans;
  }

  private int[] slots(List<PatternVariable> some) {
    return some.stream().mapToInt(search::slot).toArray();
  }

  private static ValueCursor ownElements(Match match) {
    Workflow workflow = match.indexed().workflow();
    List<Object> own = new ArrayList<>(workflow.transitions());
    IntStream.range(0, match.indexed().size()).forEach(own::add);
    if (!isNowhere(match.indexed())) {
      own.add(workflow);
    }
    return ValueCursor.of(own.iterator());
  }

  private boolean isElement(Object value) {
    return Match.isOwn(value)
        || (value instanceof RdfResource resource && elements().contains(resource.uri()));
  }

  /** The URIs of all workflows and their elements that the RDF speaks of. */
  private Set<String> elements() {
    if (elements == null) {
      Set<String> found = new HashSet<>();
      for (WorkflowName id : catalog.workflows()) {
        Workflow workflow = catalog.workflow(id.uri());
        search.budget().spend(8 * workflow.states().size());
        found.add(id.uri());
        Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
            .map(Element::uri)
            .filter(uri -> search.ontology().named(Uris.localName(uri)).contains(uri))
            .forEach(found::add);
      }
      elements = found;
    }
    return elements;
  }
}
