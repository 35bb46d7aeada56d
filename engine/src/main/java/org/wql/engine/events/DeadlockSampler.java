package org.wql.engine.events;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.State;
import org.wql.engine.model.StructureRules;
import org.wql.engine.net.BoundNet;
import org.wql.engine.net.BranchDistribution;
import org.wql.engine.net.NetNode;

/**
 * Looks for the arcs in which a diagram fails, by runs that take all possible arcs about equally
 * often. It can miss a failure, but each that it finds is real.
 */
public final class DeadlockSampler {
  private static final int RUNS = 2000;
  private static final int RUNS_BEFORE_GIVING_UP = 20_000;
  private static final int STEPS_PER_RUN = 20_000;
  private static final int STEPS_IN_ALL = 2_000_000;

  private final BoundNet bound;
  private final Set<State> deadlocked =
      new TreeSet<>(Comparator.comparing(State::label).thenComparing(State::uri));
  private final Set<String> stuck = new TreeSet<>();
  private long steps;
  private boolean hopeful;

  public DeadlockSampler(SimulationModel model, Watchdog watchdog) {
    this.bound = model.bound();
    VariateSource levelled = variates(model, BranchDistribution::levelled);
    for (int i = 0; i < RUNS && steps < STEPS_IN_ALL; i++) {
      watchdog.check();
      attempt(levelled);
    }
    // Levelled odds can make a success rare that is common under the true ones.
    VariateSource fair = variates(model, UnaryOperator.identity());
    for (int i = 0; i < RUNS_BEFORE_GIVING_UP && !hopeful; i++) {
      watchdog.check();
      attempt(fair);
    }
  }

  private static VariateSource variates(
      SimulationModel model, UnaryOperator<BranchDistribution> bias) {
    return new VariateSource(model, List.of(), new SplitMix64(1L), bias);
  }

  private void attempt(VariateSource variates) {
    CaseRun run = new CaseRun(variates, false, STEPS_PER_RUN, () -> steps++);
    try {
      if (run.run()) {
        hopeful = true;
      } else if (run.stuck().isEmpty()) {
        run.deadlocked().forEach(join -> deadlocked.add(requireNonNull(join.owner)));
      } else {
        run.stuck().forEach(node -> stuck.add(node.quoted()));
      }
    } catch (CaseRun.Endless mayEndInTheSimulation) {
      hopeful = true;
    }
  }

  /** Whether every run failed, so that a simulation need not try millions more. */
  public boolean isHopeless() {
    return !hopeful;
  }

  /** The gateways at which a run can deadlock, each with a sentence that names it. */
  public List<StructureRules.Fault> deadlocks() {
    return deadlocked.stream()
        .map(
            gateway ->
                new StructureRules.Fault(gateway, deadlockAt(BpmnAttributes.quoted(gateway))))
        .toList();
  }

  /** One sentence that names them all, if there are any. */
  public Optional<String> deadlock() {
    return deadlocked.stream()
        .map(BpmnAttributes::quoted)
        .reduce((first, second) -> first + " or " + second)
        .map(this::deadlockAt);
  }

  private String deadlockAt(String gateways) {
    return "\"%s\" can deadlock: the gateway %s waits for a token that never comes. Ways that exclude each other have to meet in an exclusive gateway."
        .formatted(bound.diagram().label(), gateways);
  }

  /** Why no run succeeds. */
  public String failure() {
    String ends =
        bound.to().isEmpty()
            ? "its end"
            : bound.to().stream()
                .map(NetNode::quoted)
                .distinct()
                .sorted()
                .collect(Collectors.joining(" or "));
    String cause =
        stuck.isEmpty()
            ? "The runs end before they get there."
            : "Its flows, conditions and decisions leave no way there from %s."
                .formatted(String.join(" or ", stuck));
    return "No run of \"%s\" gets to %s. %s"
        .formatted(bound.diagram().label(), ends, deadlock().orElse(cause));
  }
}
