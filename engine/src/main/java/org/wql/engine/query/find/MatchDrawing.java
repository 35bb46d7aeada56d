package org.wql.engine.query.find;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wql.engine.model.Element;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.PatternVariable;

/** The matched part of a workflow, as trails. */
final class MatchDrawing {
  private final SearchContext search;
  private final Conjunction conjunction;

  MatchDrawing(SearchContext search, Conjunction conjunction) {
    this.search = search;
    this.conjunction = conjunction;
  }

  List<Trail> of(Match match, boolean withWorkflow) {
    IndexedWorkflow indexed = match.indexed();
    Workflow workflow = indexed.workflow();
    Set<Trail> trails = new LinkedHashSet<>();
    conjunction
        .all(Pattern.Link.class)
        .flatMap(link -> transitions(link, match))
        .forEach(transition -> trails.add(Trail.of(workflow, transition)));
    conjunction
        .all(Pattern.Way.class)
        .forEach(
            way ->
                trails.addAll(
                    joined(trails(indexed, new PathConstraint(way, search).edges(match)), way)));
    if (withWorkflow) {
      workflow.transitions().forEach(transition -> trails.add(Trail.of(workflow, transition)));
      trails.addAll(trails(indexed, IntStream.range(0, indexed.ways().edges(true).size())));
    }
    Set<String> drawn = new HashSet<>();
    for (Trail trail : trails) {
      drawn.add(trail.start());
      trail.hops().forEach(hop -> drawn.addAll(Arrays.asList(hop.transition(), hop.state())));
    }
    Stream.concat(elements(match), withWorkflow ? workflow.states().stream() : Stream.empty())
        .filter(element -> drawn.add(element.uri()))
        .forEach(element -> trails.add(Trail.of(workflow, element)));
    return List.copyOf(trails);
  }

  private Stream<Element> elements(Match match) {
    return conjunction.variables().stream()
        .map(variable -> match.get(search.slot(variable)))
        .map(value -> value instanceof Integer state ? match.indexed().state(state) : value)
        .filter(Element.class::isInstance)
        .map(Element.class::cast);
  }

  private Stream<Transition> transitions(Pattern.Link link, Match match) {
    PatternVariable named = link.transition();
    return named == null
        ? new TransitionConstraint(link, search).transitions(match).stream()
        : Stream.of((Transition) match.get(search.slot(named)));
  }

  private static List<Trail> trails(IndexedWorkflow indexed, IntStream edges) {
    return edges.mapToObj(indexed.ways()::trail).flatMap(Optional::stream).toList();
  }

  /** A PATH that keeps to the arrows is one trail. */
  private static List<Trail> joined(List<Trail> steps, Pattern.Way way) {
    Pattern.Listing listing = way.listing();
    if (listing == null || listing.eitherDirection()) {
      return steps;
    }
    if (steps.stream().anyMatch(step -> step.hops().isEmpty())) {
      return steps; // A throw to an event sub-process at the top level follows no relationship.
    }
    Trail first = steps.get(0);
    return List.of(
        new Trail(
            first.workflow(),
            first.start(),
            steps.stream().flatMap(step -> step.hops().stream()).toList()));
  }
}
