package org.wql.engine.blocks;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Truth;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.Problem;
import org.wql.engine.model.Transition;

/** Names what keeps every run from succeeding. */
final class FailureDiagnosis {
  private static final int MOST_CAUSES = 4;
  private static final int MOST_NAMES = 6;

  private final BlockNet net;
  private final StepsToEnd wayToEnd;
  private final BitSet reached;
  private final BitSet open;
  private final BitSet drawn;
  private final Set<String> causes = new LinkedHashSet<>();

  FailureDiagnosis(BlockNet net) {
    this.net = net;
    wayToEnd = new StepsToEnd(net.problem(), net.scopeTree(), net.steps());
    reached = StepGraph.forward(net.top().entry(), wayToEnd::successors);
    open = wayToEnd.search();
    drawn = new StepGraph(net.steps(), FailureDiagnosis::asDrawn).leadingTo(StepsToEnd::isEnd);
  }

  /** What follows a step if no guard, decision or sibling region stands in the way. */
  private static List<BlockStep> asDrawn(BlockStep step) {
    StepChoice choice = step.choice;
    ParallelBlock around = step.thread().block();
    if (choice != null) {
      return IntStream.range(0, choice.rule().size()).mapToObj(choice::target).toList();
    }
    return step.kind() == BlockStep.StepKind.END && around != null
        ? List.of(around.ways.get(step.way()))
        : StepGraph.withRegions(step);
  }

  WqlException error() {
    boolean blocked = !open.get(net.top().entry().id());
    reachedSteps().forEach(step -> inspect(step, blocked));
    if (causes.isEmpty() && blocked) {
      deadEnds();
    }
    if (causes.isEmpty()) {
      causes.add("No way leads there from " + net.describe(net.top().entry().element()) + ".");
    }
    Problem problem = net.problem();
    String end =
        problem.to().isEmpty()
            ? "a final state"
            : problem.to().stream()
                .map(uri -> net.describe(net.scopeTree().number(uri)))
                .distinct()
                .sorted()
                .collect(Collectors.joining(" or "));
    return new WqlException(
        ErrorCode.CANNOT_FINISH,
        "No run of \"%s\" gets to %s. %s"
            .formatted(
                problem.unfolding().stored().label(),
                end,
                causes.stream().limit(MOST_CAUSES).collect(Collectors.joining(" "))));
  }

  private Stream<BlockStep> reachedSteps() {
    return net.steps().stream().filter(step -> reached.get(step.id()));
  }

  private void inspect(BlockStep step, boolean blocked) {
    StepChoice choice = step.choice;
    for (int way = 0; choice != null && way < choice.rule().size(); way++) {
      boolean excluded =
          blocked
              ? !choice.rule().isOpen(way)
              : choice.counter() != BlockStep.NO_COUNTER
                  || !choice.possible().contains(choice.target(way));
      if (excluded && drawn.get(choice.target(way).id())) {
        exclusion(choice, way).ifPresent(causes::add);
      }
    }
    ParallelBlock block = step.block;
    if (block != null && blocked && drawn.get(block.ways.get(ParallelBlock.COMPLETION).id())) {
      block.regions.stream()
          .filter(region -> !wayToEnd.canComplete(region.region()))
          .forEach(
              region -> {
                causes.add(
                    "The region "
                        + net.describe(region.region())
                        + " of "
                        + net.describe(step.element())
                        + " cannot complete.");
                deadEnds(reachedSteps().filter(inner -> inner.thread() == region).toList());
              });
    } else if (block != null && !blocked && block.isRace()) {
      causes.add(
          "In "
              + net.describe(step.element())
              + ", the exit that comes first cuts the other regions.");
    }
  }

  private Optional<String> exclusion(StepChoice choice, int way) {
    ChoiceRule rule = choice.rule();
    Transition transition = rule.transition(way);
    if (BlockUnfolder.isNeverTaken(transition, net.problem().unfolding())) {
      return Optional.empty();
    }
    String name = net.problem().unfolding().describe(transition);
    int visits =
        choice.counter() == BlockStep.NO_COUNTER
            ? 1
            : Math.min(1000, net.periodicity(choice.counter()).length());
    for (int visit = 1; visit <= visits; visit++) {
      String when = rule.isOpen(way) ? " at visit " + visit + "." : ".";
      if (rule.truth(way, visit) == Truth.FALSE) {
        return Optional.of(
            "The guard '" + transition.guard() + "' on " + name + " is false" + when);
      } else if (!rule.allowed(visit)[way]) {
        return Optional.of(
            (rule.hasDecisions() ? "A decision at " : "A true guard at ")
                + net.describe(choice.state())
                + " rules out "
                + name
                + when);
      }
    }
    return choice.possible().contains(choice.target(way))
        ? Optional.empty()
        : Optional.of(name + " has probability 0.");
  }

  private void deadEnds() {
    if (net.problem().to().isEmpty()) {
      deadEnds(reachedSteps().toList());
    }
  }

  /** Reports the states among these steps that have no way on, or else a loop with no way out. */
  private void deadEnds(List<BlockStep> steps) {
    boolean found = false;
    for (BlockStep step : steps) {
      if (step.choice != null && step.choice.rule().size() == 0) {
        found = true;
        causes.add(net.describe(step.element()) + " is a dead end: no transition leaves it.");
      }
    }
    BitSet canStop =
        new StepGraph(net.steps(), StepGraph::withRegions)
            .leadingTo(
                step ->
                    step.kind() == BlockStep.StepKind.END
                        || step.kind() == BlockStep.StepKind.STUCK);
    List<BlockStep> trapped = steps.stream().filter(step -> !canStop.get(step.id())).toList();
    if (!found && !trapped.isEmpty()) {
      causes.add("The loop through " + loopFrom(trapped.get(0)) + " has no way out.");
    }
  }

  private String loopFrom(BlockStep start) {
    Set<BlockStep> passed = new LinkedHashSet<>();
    BlockStep step = start;
    while (passed.add(step)) {
      step = step.successors().get(0);
    }
    BlockStep repeated = step;
    return passed.stream()
        .dropWhile(each -> !each.equals(repeated))
        .filter(each -> each.kind() == BlockStep.StepKind.STATE)
        .map(each -> net.describe(each.element()))
        .limit(MOST_NAMES)
        .collect(Collectors.joining(", "));
  }
}
