package org.wql.engine.net;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A marking in terms of a net's nodes and ways. */
public final class InitialMarking {
  /** A token at a node; if it waits there, with the way by which it came. */
  public record Stand(CaseMarking.PlacementKind kind, NetNode node, @Nullable Arc way) {}

  private final CaseMarking marking;
  private final TokenNet net;
  private final List<Stand> stands;

  public InitialMarking(CaseMarking marking, TokenNet net) {
    this.marking = marking;
    this.net = net;
    this.stands = marking.spots().stream().flatMap(spot -> stand(spot).stream()).toList();
  }

  /** A repeated element has several nodes. The count of visits says which one is at hand. */
  private Optional<Stand> stand(CaseMarking.Placement spot) {
    int finished = marking.visits().getOrDefault(spot.uri(), 0);
    if (spot.kind() == CaseMarking.PlacementKind.WAITING) {
      return net.nodes().stream()
          .flatMap(node -> node.out.stream())
          .filter(way -> way.stored != null && way.stored.uri().equals(spot.uri()))
          .findFirst()
          .map(way -> new Stand(spot.kind(), way.target, way));
    }
    List<NetNode> nodes =
        spot.kind() == CaseMarking.PlacementKind.BEFORE
            ? net.performances(spot.uri())
            : net.nodes().stream()
                .filter(node -> node.stored != null && node.stored.uri().equals(spot.uri()))
                .toList();
    int turn =
        spot.kind() == CaseMarking.PlacementKind.AFTER ? Math.max(0, finished - 1) : finished;
    return nodes.isEmpty()
        ? Optional.empty()
        : Optional.of(new Stand(spot.kind(), nodes.get(turn % nodes.size()), null));
  }

  public List<Stand> stands() {
    return stands;
  }

  public double elapsed() {
    return marking.elapsed();
  }

  /** The scopes that have begun, of which only a part is left to run. */
  Stream<NetNode> begun() {
    return stands.stream()
        .flatMap(
            stand ->
                Stream.concat(
                    Stream.of(stand.node())
                        .filter(node -> stand.kind() == CaseMarking.PlacementKind.DONE),
                    stand.node().scopesAround()));
  }

  /** How often a node has made its choice. One whose state was just run has yet to make it. */
  public int choicesMade(NetNode node) {
    String state = node.owner == null ? "" : node.owner.uri();
    boolean pending =
        marking.spots().contains(new CaseMarking.Placement(CaseMarking.PlacementKind.AFTER, state));
    return Math.max(0, marking.visits().getOrDefault(state, 0) - (pending ? 1 : 0));
  }

  /** What a run from here leaves out. */
  public List<String> assumptions() {
    List<String> assumptions = new ArrayList<>();
    begun()
        .filter(scope -> scope.stored == null && scope.start != null && scope.start.forks())
        .filter(scope -> stands.stream().noneMatch(stand -> endsAtOnce(stand, scope)))
        .map(NetNode::quoted)
        .distinct()
        .map(
            "The timers and other instances that run beside %s are left out of what remains."
                ::formatted)
        .forEach(assumptions::add);
    if (elapsed() > 0) {
      assumptions.add(
          "AFTER shortens the steps that are next, but leaves the odds of the ways to them as they are. A step that cannot last so long ends at once.");
    }
    return assumptions;
  }

  /** An activity that is over has won the race against its timers. */
  private static boolean endsAtOnce(Stand stand, NetNode scope) {
    return stand.kind() == CaseMarking.PlacementKind.AFTER
        && stand.node().scope == scope
        && stand.node().out.stream().anyMatch(way -> way.target.halts);
  }
}
