package org.wql.engine.query.find;

import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.wql.engine.catalog.RdfResource;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.PatternVariable;
import org.wql.engine.plan.Ref;

/** The parts of a pattern that ask the imported RDF. */
final class RdfConstraints {
  private final SearchContext search;

  RdfConstraints(SearchContext search) {
    this.search = search;
  }

  Constraint instanceOf(Pattern.InstanceOf part) {
    PatternVariable variable = part.variable();
    int slot = search.slot(variable);
    Set<Object> instances =
        search.ontology().instances(search.resource(part.type()), search.budget());
    return Constraint.of(
        Set.of(variable),
        match -> instances.contains(match.toRdf(match.get(slot))),
        among(variable, instances));
  }

  /** A URI that stands for a subject or an object. */
  Constraint is(PatternVariable variable, Ref uri) {
    int slot = search.slot(variable);
    RdfResource resource = search.resource(uri);
    return Constraint.of(
        Set.of(variable),
        match -> resource.equals(match.toRdf(match.get(slot))),
        among(variable, Set.of(resource)));
  }

  List<Constraint> related(Pattern.Related part) {
    String property = search.resource(part.property()).uri();
    PatternVariable subject = part.subject();
    PatternVariable object = part.object();
    int subjectSlot = search.slot(subject);
    int objectSlot = search.slot(object);
    Set<Object> subjects = search.ontology().subjects(property, search.budget());
    return List.of(
        Constraint.of(
            Set.of(subject),
            match -> subjects.contains(match.toRdf(match.get(subjectSlot))),
            among(subject, subjects)),
        Constraint.of(
            Constraint.setOf(subject, object),
            match ->
                related(match, subjectSlot, property, true)
                    .contains(match.toRdf(match.get(objectSlot))),
            new ValueSource(
                object,
                Set.of(subject),
                2,
                false,
                match -> cursor(match, related(match, subjectSlot, property, true))),
            new ValueSource(
                subject,
                Set.of(object),
                2 + subjects.size() / 4.0,
                false,
                match -> cursor(match, related(match, objectSlot, property, false)))));
  }

  private Set<Object> related(Match match, int slot, String property, boolean forward) {
    return search
        .ontology()
        .related(match.toRdf(match.get(slot)), property, forward, search.budget());
  }

  private static ValueSource among(PatternVariable variable, Set<Object> values) {
    return new ValueSource(
        variable, Set.of(), values.size(), false, match -> cursor(match, values));
  }

  private static ValueCursor cursor(Match match, Set<Object> values) {
    Iterator<Object> each = values.iterator();
    return () -> each.hasNext() ? match.fromRdf(each.next()) : null;
  }
}
