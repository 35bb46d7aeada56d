package org.wql.engine.replay;

import com.carrotsearch.hppc.BitMixer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.Token;

/** A token of a replayed case, with what has happened to it. */
final class ReplayToken extends Token<ReplayToken> {
  Occurrence latest;

  /** The ends of the tokens inside the scope that it has entered. */
  List<Occurrence> ended = List.of();

  ReplayToken(@Nullable ReplayToken parent, NetNode node, Occurrence latest) {
    super(parent, node);
    this.latest = latest;
  }

  ReplayToken copy(@Nullable ReplayToken newParent) {
    ReplayToken copy = new ReplayToken(newParent, node, latest);
    copy.arc = arc;
    copy.phase = phase;
    copy.destination = destination;
    copy.ended = ended;
    if (!inside.isEmpty()) {
      copy.inside = new ArrayList<>(inside.size() + 1);
      inside.forEach(token -> copy.inside.add(token.copy(copy)));
    }
    return copy;
  }

  /** 64 bits that tell markings apart, whatever their history and the order of their tokens. */
  long fingerprint() {
    long hash = BitMixer.mix64((long) phase.name().hashCode() << Integer.SIZE | node.index);
    hash =
        BitMixer.mix64(
            hash + (arc == null ? -1 : (long) arc.source.index << Integer.SIZE | arc.position));
    hash = BitMixer.mix64(hash + (destination == null ? 0 : destination.index));
    for (ReplayToken token : inside) {
      hash += token.fingerprint();
    }
    return BitMixer.mix64(hash);
  }
}
