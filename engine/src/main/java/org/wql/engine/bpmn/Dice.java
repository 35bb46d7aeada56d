package org.wql.engine.bpmn;

import com.carrotsearch.hppc.IntObjectHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Measure;
import org.wql.engine.rules.Rhythm;
import org.wql.engine.rules.Rule;

/** Everything that one thread's runs draw at random: amounts and ways. */
final class Dice {
  private final Board board;
  private final List<Measure> measures;
  private final UniformRandomProvider random;
  private final UnaryOperator<Odds> bias;
  private final @Nullable Faces[] faces;

  /** What is known of a node once a run has met it. */
  private record Faces(
      Step step, List<Step> ways, @Nullable Rhythm rhythm, IntObjectHashMap<Odds> odds) {}

  Dice(
      Board board, List<Measure> measures, UniformRandomProvider random, UnaryOperator<Odds> bias) {
    this.board = board;
    this.measures = measures;
    this.random = random;
    this.bias = bias;
    this.faces = new Faces[board.course().net().nodes().size()];
  }

  private Faces faces(Node node) {
    Faces known = faces[node.index];
    if (known == null) {
      Rule rule = board.course().choices().rule(node);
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

  Step step(Node node) {
    return faces(node).step();
  }

  Step step(Way way) {
    return faces(way.source).ways().get(way.source.out.indexOf(way));
  }

  /** The ways that a node takes after the given visit. */
  List<Way> ways(Node node, int visit) {
    Faces known = faces(node);
    if (known.rhythm() == null) {
      return node.out;
    }
    int like = known.rhythm().fold(visit);
    Odds odds = known.odds().get(like);
    if (odds == null) {
      odds = bias.apply(board.course().choices().odds(node, like));
      known.odds().put(like, odds);
    }
    return odds.draw(random);
  }
}
