package org.wql.engine.net;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A marking in terms of a net's nodes and arcs. */
public final class InitialMarking {
  /** A token at a node; if it is on its way there, with the arc. */
  public record Position(CaseMarking.PlacementKind kind, NetNode node, @Nullable Arc arc) {}

  private final CaseMarking marking;
  private final TokenNet net;
  private final List<Position> positions;

  public InitialMarking(CaseMarking marking, TokenNet net) {
    this.marking = marking;
    this.net = net;
    this.positions =
        marking.placements().isEmpty()
            ? List.of(new Position(CaseMarking.PlacementKind.BEFORE, net.start(), null))
            : marking.placements().stream()
                .flatMap(placement -> position(placement).stream())
                .toList();
  }

  /** A repeated element has several nodes. The count of visits says which one is at hand. */
  private Optional<Position> position(CaseMarking.Placement placement) {
    int finished = marking.visits().getOrDefault(placement.uri(), 0);
    if (placement.kind() == CaseMarking.PlacementKind.ALONG) {
      return net.nodes().stream()
          .flatMap(node -> node.out.stream())
          .filter(arc -> arc.stored != null && arc.stored.uri().equals(placement.uri()))
          .findFirst()
          .map(arc -> new Position(placement.kind(), arc.target, arc));
    }
    List<NetNode> nodes =
        placement.kind() == CaseMarking.PlacementKind.BEFORE
            ? net.performances(placement.uri())
            : net.nodes().stream()
                .filter(node -> node.stored != null && node.stored.uri().equals(placement.uri()))
                .toList();
    int turn =
        placement.kind() == CaseMarking.PlacementKind.AFTER ? Math.max(0, finished - 1) : finished;
    return nodes.isEmpty()
        ? Optional.empty()
        : Optional.of(new Position(placement.kind(), nodes.get(turn % nodes.size()), null));
  }

  public List<Position> positions() {
    return positions;
  }

  public double elapsed() {
    return marking.elapsed();
  }

  /** The scopes that have begun, of which only a part is left to run. */
  Stream<NetNode> begun() {
    return positions.stream().flatMap(position -> position.node().scopesAround());
  }

  /** How often a node has made its choice. One whose state was just run has yet to make it. */
  public int choicesMade(NetNode node) {
    String state = node.owner == null ? "" : node.owner.uri();
    boolean pending =
        marking
            .placements()
            .contains(new CaseMarking.Placement(CaseMarking.PlacementKind.AFTER, state));
    return Math.max(0, marking.visits().getOrDefault(state, 0) - (pending ? 1 : 0));
  }

  /** What a run from here leaves out. */
  public List<String> assumptions() {
    List<String> assumptions = new ArrayList<>();
    begun()
        .filter(scope -> scope.stored == null && scope.start != null && scope.start.forks())
        .filter(scope -> positions.stream().noneMatch(position -> endsAtOnce(position, scope)))
        .map(NetNode::quoted)
        .distinct()
        .sorted()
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
  private static boolean endsAtOnce(Position position, NetNode scope) {
    return position.kind() == CaseMarking.PlacementKind.AFTER
        && position.node().scope == scope
        && position.node().out.stream().anyMatch(arc -> arc.target.halts);
  }
}
