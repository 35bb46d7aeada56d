package org.wql.engine.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.paths.PathVisit;

/** A path as walks over the stored graph that together make one connected picture. */
final class PathDrawing {
  private final BlockNet net;
  private final Workflow stored;
  private final List<Trail> trails = new ArrayList<>();
  private final Set<String> drawn = new HashSet<>();

  private PathDrawing(BlockNet net) {
    this.net = net;
    stored = net.problem().unfolding().stored();
  }

  /** The top level comes first. Each inside hangs on its composite or region by CONTAINS. */
  static List<Trail> of(BlockNet net, List<PathVisit> visits) {
    PathDrawing drawing = new PathDrawing(net);
    List<Element> level = new ArrayList<>();
    Deque<List<PathVisit>> scopes = new ArrayDeque<>(List.of(visits));
    while (!scopes.isEmpty()) {
      level.clear();
      drawing.collect(scopes.remove(), level, scopes);
      drawing.draw(level);
    }
    return drawing.trails;
  }

  private void collect(List<PathVisit> visits, List<Element> level, Deque<List<PathVisit>> scopes) {
    for (PathVisit visit : visits) {
      Element shown = net.problem().unfolding().original(net.scopeTree().element(visit.element()));
      if (shown == null) {
        collect(visit.inside(), level, scopes);
      } else {
        level.add(shown);
        if (!visit.inside().isEmpty()) {
          scopes.add(visit.inside());
        }
      }
    }
  }

  private void draw(List<Element> level) {
    String start = null;
    String at = null;
    List<Trail.Hop> hops = new ArrayList<>();
    for (Element element : level) {
      String needed =
          element instanceof Transition transition ? transition.source() : element.uri();
      if (at == null || !climb(at, needed, hops)) {
        finish(start, hops);
        String parent = element instanceof State state ? state.parent() : null;
        start = parent != null && drawn.contains(parent) ? parent : needed;
        climb(start, needed, hops);
      }
      at = needed;
      drawn.add(at);
      if (element instanceof Transition transition) {
        hops.add(new Trail.Hop(transition.uri(), transition.target()));
        at = transition.target();
      }
    }
    finish(start, hops);
  }

  /** Goes by CONTAINS from a state to itself or one inside it, or up to one around it. */
  private boolean climb(String from, String to, List<Trail.Hop> hops) {
    List<String> down = lineage(to, from);
    List<String> up = down.isEmpty() ? lineage(from, to) : List.of();
    Collections.reverse(down);
    (down.isEmpty() ? up : down)
        .stream().skip(1).forEach(state -> hops.add(new Trail.Hop(null, state)));
    return !down.isEmpty() || !up.isEmpty();
  }

  /** From a state out to one around it; empty if that one is not around it. */
  private List<String> lineage(String inner, String outer) {
    List<String> lineage = new ArrayList<>();
    for (String state = inner; state != null; state = stored.state(state).parent()) {
      lineage.add(state);
      if (state.equals(outer)) {
        return lineage;
      }
    }
    return new ArrayList<>();
  }

  private void finish(@Nullable String start, List<Trail.Hop> hops) {
    if (start != null) {
      trails.add(new Trail(stored.uri(), start, hops));
    }
    hops.clear();
  }
}
