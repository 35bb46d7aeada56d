package org.wql.engine.query.find;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.PatternVariable;
import org.wql.engine.plan.Trait;

/** {@code a // b}, as one match or with PATH as one for each way. */
final class PathConstraint {
  /** Listing ways costs most, so it comes last. */
  private static final double EXPECTED_PATHS = 1e9;

  private final Pattern.Way way;
  private final SearchContext search;
  private final int from;
  private final int to;
  private final TraitFilter without;
  private final List<TraitFilter> via;
  private final Set<PatternVariable> listed = new HashSet<>();
  private final boolean restricted;

  // The last answer, since backtracking asks again and again from one state.
  private @Nullable IndexedWorkflow knownShape;
  private PathRestriction knownRestriction = PathRestriction.NONE;
  private int knownOrigin = -1;
  private boolean knownForward;
  private BitSet knownEnds = new BitSet();

  PathConstraint(Pattern.Way way, SearchContext search) {
    this.way = way;
    this.search = search;
    from = search.slot(way.from());
    to = search.slot(way.to());
    without = new TraitFilter(way.without(), search);
    via = way.via().stream().map(trait -> new TraitFilter(List.of(trait), search)).toList();
    restricted = !way.without().isEmpty() || !way.via().isEmpty();
    for (Trait trait : way.ownTraits().toList()) {
      if (trait instanceof Trait.Same same) {
        listed.add(same.variable());
      }
    }
  }

  /** The variables that WITHOUT and VIA name. */
  Set<PatternVariable> listed() {
    return listed;
  }

  List<Constraint> constraints() {
    Constraint reaches =
        Constraint.of(
            needs(way.from(), way.to()),
            match -> ends(match, match.state(from), true).get(match.state(to)),
            new ValueSource(
                way.to(),
                needs(way.from()),
                15,
                true,
                match -> ValueCursor.of(ends(match, match.state(from), true))),
            new ValueSource(
                way.from(),
                needs(way.to()),
                15,
                true,
                match -> ValueCursor.of(ends(match, match.state(to), false))));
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
                new ValueSource(
                    listing.path(),
                    reaches.needs(),
                    EXPECTED_PATHS,
                    false,
                    match ->
                        new PathEnumerator(
                            match.indexed().ways(),
                            match.state(from),
                            match.state(to),
                            listing,
                            restriction(match),
                            search.budget()))));
    return listing.eitherDirection() ? List.of(each) : List.of(reaches, each);
  }

  private Set<PatternVariable> needs(PatternVariable... ends) {
    Set<PatternVariable> needs = Constraint.setOf(ends);
    needs.addAll(listed);
    return needs;
  }

  @SuppressWarnings("ReferenceEquality") // One shape is one version of one workflow.
  PathRestriction restriction(Match match) {
    if (knownShape != match.indexed() || !listed.isEmpty()) {
      knownShape = match.indexed();
      knownOrigin = -1;
      if (restricted) {
        knownRestriction =
            new PathRestriction(
                way.without().isEmpty() ? new BitSet() : without.states(match),
                via.isEmpty()
                    ? List.of()
                    : via.stream().map(filter -> filter.states(match)).toList());
      }
    }
    return knownRestriction;
  }

  private BitSet ends(Match match, int origin, boolean forward) {
    PathRestriction restriction = restriction(match);
    if (origin != knownOrigin || forward != knownForward) {
      ReachabilityGraph graph = match.indexed().ways();
      knownEnds =
          restricted
              ? new RestrictedReachability(graph, restriction, search.budget())
                  .ends(origin, forward)
              : graph.reachable(origin, forward, search.budget());
      knownOrigin = origin;
      knownForward = forward;
    }
    return knownEnds;
  }

  /** The edges of the matched path, or of every way between the matched ends. */
  IntStream edges(Match match) {
    Pattern.Listing listing = way.listing();
    if (listing != null) {
      return Arrays.stream(
          ((MatchedPath) match.get(search.slot(listing.path()))).edges().toArray());
    }
    return new RestrictedReachability(match.indexed().ways(), restriction(match), search.budget())
        .edgesBetween(match.state(from), match.state(to));
  }
}
