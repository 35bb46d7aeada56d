package org.wql.engine.events;

import com.carrotsearch.hppc.IntObjectHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.VisitPeriodicity;
import org.wql.engine.model.Measure;
import org.wql.engine.net.Arc;
import org.wql.engine.net.BranchDistribution;
import org.wql.engine.net.NetElement;
import org.wql.engine.net.NetNode;

/** Everything that one thread's runs draw at random: amounts and ways. */
public final class VariateSource {
  private final SimulationModel board;
  private final List<Measure> measures;
  private final UniformRandomProvider random;
  private final UnaryOperator<BranchDistribution> bias;
  private final @Nullable Faces[] faces;

  /** What is known of a node once a run has met it. */
  private record Faces(
      NetElement step,
      List<NetElement> ways,
      @Nullable VisitPeriodicity rhythm,
      IntObjectHashMap<BranchDistribution> odds) {}

  public VariateSource(
      SimulationModel board,
      List<Measure> measures,
      UniformRandomProvider random,
      UnaryOperator<BranchDistribution> bias) {
    this.board = board;
    this.measures = measures;
    this.random = random;
    this.bias = bias;
    this.faces = new Faces[board.course().net().nodes().size()];
  }

  private Faces faces(NetNode node) {
    Faces known = faces[node.index];
    if (known == null) {
      ChoiceRule rule = board.course().choices().rule(node);
      known =
          new Faces(
              board.step(node, measures, random),
              node.out.stream().map(way -> board.step(way, measures, random)).toList(),
              rule == null ? null : rule.rhythm(),
              new IntObjectHashMap<>());
      faces[node.index] = known;
    }
    return known;
  }

  NetElement step(NetNode node) {
    return faces(node).step();
  }

  NetElement step(Arc way) {
    return faces(way.source).ways().get(way.source.out.indexOf(way));
  }

  /** The ways that a node takes after the given visit. */
  List<Arc> ways(NetNode node, int visit) {
    Faces known = faces(node);
    if (known.rhythm() == null) {
      return node.out;
    }
    int like = known.rhythm().fold(visit);
    BranchDistribution odds = known.odds().get(like);
    if (odds == null) {
      odds = bias.apply(board.course().choices().odds(node, like));
      known.odds().put(like, odds);
    }
    return odds.draw(random);
  }
}
