package org.wql.engine.patterns;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.Trait;
import org.wql.engine.plan.Variable;

/** {@code a // b}, as one match or with PATH as one for each way. */
final class WayPart {
  /** Listing ways costs most, so it comes last. */
  private static final double EXPECTED_PATHS = 1e9;

  private final Pattern.Way way;
  private final Search search;
  private final int from;
  private final int to;
  private final Filter without;
  private final List<Filter> via;
  private final Set<Variable> listed = new HashSet<>();
  private final boolean restricted;

  // The last answer, since backtracking asks again and again from one state.
  private @Nullable Shape knownShape;
  private Restriction knownRestriction = Restriction.NONE;
  private int knownOrigin = -1;
  private boolean knownForward;
  private BitSet knownEnds = new BitSet();

  WayPart(Pattern.Way way, Search search) {
    this.way = way;
    this.search = search;
    from = search.slot(way.from());
    to = search.slot(way.to());
    without = new Filter(way.without(), search);
    via = way.via().stream().map(trait -> new Filter(List.of(trait), search)).toList();
    restricted = !way.without().isEmpty() || !way.via().isEmpty();
    for (Trait trait : way.ownTraits().toList()) {
      if (trait instanceof Trait.Same same) {
        listed.add(same.variable());
      }
    }
  }

  /** The variables that WITHOUT and VIA name. */
  Set<Variable> listed() {
    return listed;
  }

  List<Constraint> constraints() {
    Constraint reaches =
        Constraint.of(
            needs(way.from(), way.to()),
            match -> ends(match, match.state(from), true).get(match.state(to)),
            new Source(
                way.to(),
                needs(way.from()),
                15,
                true,
                match -> Cursor.of(ends(match, match.state(from), true))),
            new Source(
                way.from(),
                needs(way.to()),
                15,
                true,
                match -> Cursor.of(ends(match, match.state(to), false))));
    Pattern.Listing listing = way.listing();
    if (listing == null) {
      return List.of(reaches);
    }
    Constraint each =
        new Constraint(
            needs(way.from(), way.to(), listing.path()),
            bound -> {
              throw new WqlException(
                  ErrorCode.DUPLICATE_NAME,
                  listing.place(),
                  "Two paths are called " + listing.path().name() + ".");
            },
            List.of(
                new Source(
                    listing.path(),
                    reaches.needs(),
                    EXPECTED_PATHS,
                    false,
                    match ->
                        new Walks(
                            match.shape().ways(),
                            match.state(from),
                            match.state(to),
                            listing,
                            restriction(match),
                            search.effort()))));
    return listing.eitherDirection() ? List.of(each) : List.of(reaches, each);
  }

  private Set<Variable> needs(Variable... ends) {
    Set<Variable> needs = Constraint.setOf(ends);
    needs.addAll(listed);
    return needs;
  }

  @SuppressWarnings("ReferenceEquality") // One shape is one version of one workflow.
  Restriction restriction(Match match) {
    if (knownShape != match.shape() || !listed.isEmpty()) {
      knownShape = match.shape();
      knownOrigin = -1;
      if (restricted) {
        knownRestriction =
            new Restriction(
                way.without().isEmpty() ? new BitSet() : without.states(match),
                via.isEmpty()
                    ? List.of()
                    : via.stream().map(filter -> filter.states(match)).toList());
      }
    }
    return knownRestriction;
  }

  private BitSet ends(Match match, int origin, boolean forward) {
    Restriction restriction = restriction(match);
    if (origin != knownOrigin || forward != knownForward) {
      WayGraph graph = match.shape().ways();
      knownEnds =
          restricted
              ? new Ways(graph, restriction, search.effort()).ends(origin, forward)
              : graph.reachable(origin, forward, search.effort());
      knownOrigin = origin;
      knownForward = forward;
    }
    return knownEnds;
  }

  /** The edges of the matched path, or of every way between the matched ends. */
  IntStream edges(Match match) {
    Pattern.Listing listing = way.listing();
    if (listing != null) {
      return Arrays.stream(((Walk) match.get(search.slot(listing.path()))).edges().toArray());
    }
    return new Ways(match.shape().ways(), restriction(match), search.effort())
        .edgesBetween(match.state(from), match.state(to));
  }
}
