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
import org.wql.engine.net.NetNode;

/** Everything that one thread's runs of a model draw at random: times, costs and choices. */
public final class VariateSource {
  /** What is known of a node once a run has met it. */
  private record NodeSamplers(
      VisitSampler node,
      List<VisitSampler> arcs,
      @Nullable VisitPeriodicity periodicity,
      IntObjectHashMap<BranchDistribution> branches) {}

  private final SimulationModel model;
  private final List<Measure> costs;
  private final UniformRandomProvider random;
  private final UnaryOperator<BranchDistribution> bias;
  private final @Nullable NodeSamplers[] known;

  public VariateSource(
      SimulationModel model,
      List<Measure> costs,
      UniformRandomProvider random,
      UnaryOperator<BranchDistribution> bias) {
    this.model = model;
    this.costs = costs;
    this.random = random;
    this.bias = bias;
    this.known = new NodeSamplers[model.bound().net().nodes().size()];
  }

  SimulationModel model() {
    return model;
  }

  private NodeSamplers samplers(NetNode node) {
    NodeSamplers samplers = known[node.index];
    return samplers != null ? samplers : meet(node);
  }

  private NodeSamplers meet(NetNode node) {
    ChoiceRule rule = model.bound().routing().rule(node);
    NodeSamplers samplers =
        new NodeSamplers(
            model.sampler(node, costs, random),
            node.out.stream().map(arc -> model.sampler(arc, costs, random)).toList(),
            rule == null ? null : rule.periodicity(),
            new IntObjectHashMap<>());
    known[node.index] = samplers;
    return samplers;
  }

  VisitSampler sampler(NetNode node) {
    return samplers(node).node();
  }

  VisitSampler sampler(Arc arc) {
    return samplers(arc.source).arcs().get(arc.position);
  }

  /** The arcs that a node takes after the given visit. */
  List<Arc> arcs(NetNode node, int visit) {
    NodeSamplers samplers = samplers(node);
    if (samplers.periodicity() == null) {
      return node.out;
    }
    int like = samplers.periodicity().fold(visit);
    BranchDistribution branches = samplers.branches().get(like);
    if (branches == null) {
      branches = bias.apply(model.bound().routing().branches(node, like));
      samplers.branches().put(like, branches);
    }
    return branches.draw(random);
  }
}
