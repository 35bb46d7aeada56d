package org.wql.engine.paths;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.compile.Outline;

/** A point in a {@link Terrain}, with the most probable way on from it. */
final class Node {
  /** A way on is followed as far as the first node that is not plain. */
  enum Kind {
    PLAIN,
    /** The last step of a piece. */
    LAST,
    BLOCK,
    /** Not explored; it stands for a node that will be. */
    FRONTIER
  }

  /** A move from one node to another. */
  record Edge(Node from, Node to, long cost, double probability) {}

  final Point point;
  Kind kind = Kind.FRONTIER;
  List<Edge> out = List.of();
  final List<Edge> in = new ArrayList<>(1);

  /** What its own step adds. */
  long ticks;

  int length;

  /** No piece from here costs less. */
  long distance = Ranking.NONE;

  /** By the way on which it was first met. */
  long costOfArrival;

  boolean settled;
  @Nullable Edge best;
  @Nullable Node next;

  /** The state that its step visits, or {@link Outline#TOP}. */
  int state = Outline.TOP;

  /** Where the best way stops, and what it adds up to before that node's own step. */
  Node stop = this;

  long ticksToStop;
  int lengthToStop;
  double probabilityToStop = 1;

  /** The edges that leave the best way between here and its stop. */
  @Nullable Detours detours;

  Node(Point point) {
    this.point = point;
  }

  /** Takes the best edge as final. The node that it leads to is settled already. */
  void settle() {
    settled = true;
    Edge edge = best;
    if (kind == Kind.PLAIN && edge != null) {
      next = edge.to();
      stop = next.stop;
      ticksToStop = Math.addExact(ticks, next.ticksToStop);
      lengthToStop = length + next.lengthToStop;
      probabilityToStop = edge.probability() * next.probabilityToStop;
    }
  }

  /** Once all distances are known, and those of the next node's detours too. */
  void collectDetours() {
    Edge edge = best;
    if (kind == Kind.PLAIN && edge != null) {
      detours = edge.to().detours;
      for (Edge other : out) {
        if (!other.to().equals(edge.to()) && other.to().distance != Ranking.NONE) {
          detours = Detours.add(detours, other, other.cost() + other.to().distance - distance);
        }
      }
    }
  }
}
