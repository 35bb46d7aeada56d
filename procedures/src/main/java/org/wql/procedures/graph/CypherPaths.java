package org.wql.procedures.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Relationship;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.State;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Transition;

/** Turns trails into Cypher paths over the stored nodes and relationships. */
public final class CypherPaths {
  private final GraphCatalog catalog;
  private final Watchdog watchdog;
  private final Map<String, Node> nodes = new HashMap<>();
  private final Map<String, Relationship> relationships = new HashMap<>();

  CypherPaths(GraphCatalog catalog, Watchdog watchdog) {
    this.catalog = catalog;
    this.watchdog = watchdog;
  }

  public List<Path> paths(List<Trail> trails) {
    List<Path> paths = new ArrayList<>(trails.size());
    for (Trail trail : trails) {
      watchdog.check();
      add(trail, catalog.stored(trail.workflow()), paths);
    }
    return paths;
  }

  /**
   * A trail is split where it passes something that is not stored, and where it follows a
   * relationship again, which no Cypher path does and Bolt cannot send.
   */
  private void add(Trail trail, StoredWorkflow stored, List<Path> paths) {
    List<Node> passed = new ArrayList<>();
    Set<String> followed = new LinkedHashSet<>();
    State at = null;
    for (int i = -1; i < trail.hops().size(); i++) {
      Trail.Hop hop = i < 0 ? new Trail.Hop(null, trail.start()) : trail.hops().get(i);
      if (stored.workflow().element(hop.state()) instanceof State next
          && stored.entities().containsKey(next.uri())) {
        String link = at == null ? null : link(stored, at, hop.transition(), next);
        if (at != null && (link == null || followed.contains(link))) {
          paths.add(path(passed, followed));
          passed.subList(0, passed.size() - (link == null ? 0 : 1)).clear();
          followed.clear();
        }
        if (link != null) {
          followed.add(link);
        }
        passed.add(nodes.computeIfAbsent(stored.entities().get(next.uri()), catalog::node));
        at = next;
      }
    }
    if (at != null) {
      paths.add(path(passed, followed));
    }
  }

  private Path path(List<Node> passed, Set<String> followed) {
    List<Relationship> links = new ArrayList<>(followed.size());
    for (String id : followed) {
      links.add(relationships.computeIfAbsent(id, catalog.transaction::getRelationshipByElementId));
    }
    return new StoredPath(List.copyOf(passed), links);
  }

  private static @Nullable String link(
      StoredWorkflow stored, State from, @Nullable String transition, State to) {
    if (transition == null) {
      State child = from.uri().equals(to.parent()) ? to : from;
      boolean related = from.uri().equals(to.parent()) || to.uri().equals(from.parent());
      return related ? stored.containments().get(child.uri()) : null;
    }
    return stored.workflow().element(transition) instanceof Transition way
            && (joins(way, from, to) || joins(way, to, from))
        ? stored.entities().get(transition)
        : null;
  }

  private static boolean joins(Transition way, State source, State target) {
    return way.source().equals(source.uri()) && way.target().equals(target.uri());
  }
}
