package org.wql.engine.blocks;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.wql.engine.base.Limits;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.VisitPeriodicity;
import org.wql.engine.model.Measure;
import org.wql.engine.numbers.Ticks;

/**
 * A problem, compiled to steps that form nested threads of control. It is immutable once built, and
 * never touches the database.
 */
public final class BlockNet {
  private final Problem problem;
  private final ScopeTree scopeTree;
  private final ElementAmounts amounts;
  private final Ticks ticks;
  private final List<BlockStep> steps;
  private final ControlThread top;
  private final LiveCounters counters;
  private final BitSet partial;
  private final BitSet reachable;
  private final List<String> steered;
  private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

  /**
   * @param measures time, then the costs that are wanted
   * @param meansOnly whether each distribution is replaced by its mean
   * @throws WqlException if the workflow is invalid, or its structure shows that no run succeeds
   */
  public BlockNet(Problem problem, List<Measure> measures, boolean meansOnly, Limits limits) {
    this.problem = problem;
    scopeTree = ScopeTree.of(problem.unfolding().workflow(), limits);
    partial = partialScopes();
    amounts = new ElementAmounts(problem.unfolding(), scopeTree, measures, partial, meansOnly);
    ticks = Ticks.of(amounts.all(0));
    NetCompiler compiler = new NetCompiler(problem, scopeTree, amounts, ticks);
    top = compiler.compile();
    steps = List.copyOf(compiler.steps());
    BitSet reachesEnd = new StepsToEnd(problem, scopeTree, steps).search();
    for (BlockStep step : steps) {
      if (step.choice != null) {
        step.choice.settle(problem.givenReached() ? null : reachesEnd);
      }
    }
    reachable = StepGraph.forward(top.entry(), StepGraph::withRegions);
    steered = findSteered();
    counters = compiler.counters();
    counters.findLifetimes(steps);
    if (!reachesEnd.get(top.entry().id())) {
      throw cannotFinish();
    }
  }

  private BitSet partialScopes() {
    BitSet scopes = new BitSet();
    for (String uri :
        Stream.concat(Stream.ofNullable(problem.from()), problem.to().stream()).toList()) {
      for (int scope = scopeTree.parent(scopeTree.number(uri));
          scope != ScopeTree.TOP;
          scope = scopeTree.parent(scope)) {
        scopes.set(scope);
      }
    }
    return scopes;
  }

  /** An immutable index over this net, built on first use and kept as long as it is. */
  public <T> T derived(Class<T> type, Function<BlockNet, T> build) {
    Object known = derived.get(type);
    if (known == null) {
      known = build.apply(this);
      derived.put(type, known);
    }
    return type.cast(known);
  }

  public Problem problem() {
    return problem;
  }

  public ScopeTree scopeTree() {
    return scopeTree;
  }

  public ElementAmounts amounts() {
    return amounts;
  }

  public Ticks ticks() {
    return ticks;
  }

  public List<BlockStep> steps() {
    return steps;
  }

  public ControlThread top() {
    return top;
  }

  public int counterCount() {
    return counters.size();
  }

  public VisitPeriodicity periodicity(int counter) {
    return counters.periodicity(counter);
  }

  /** Whether FROM or TO lies strictly inside this composite or region. */
  public boolean runsInPart(int element) {
    return partial.get(element);
  }

  /** False if no run gets to the step; true if one may. */
  public boolean mayReach(BlockStep step) {
    return reachable.get(step.id());
  }

  public String describe(int element) {
    return problem.unfolding().describe(scopeTree.element(element));
  }

  /** The step about to start, with the counts that can no longer matter forgotten. */
  public ChainState chainState(BlockStep step, VisitCounts counts) {
    return new ChainState(
        step, counts.isEmpty() ? counts : counts.keep(counter -> counters.matters(counter, step)));
  }

  /** Where a region starts when its block does. */
  public ChainState entry(ControlThread region, VisitCounts counts) {
    return chainState(region.entry(), region.own(counts));
  }

  /** The counts once the state's step has started. */
  public VisitCounts counted(ChainState chainState) {
    int counter = chainState.step().counter();
    return counter == BlockStep.NO_COUNTER
        ? chainState.counts()
        : chainState
            .counts()
            .with(counter, periodicity(counter).fold(chainState.counts().get(counter) + 1));
  }

  /** Those of the counts at a block that its regions may change. */
  public VisitCounts inside(ChainState block) {
    return block.counts().keep(counter -> isInside(block.step().block(), counter));
  }

  /** The counts at a block, with those of its regions replaced. */
  public VisitCounts replaceInside(ChainState block, VisitCounts inner) {
    return block.counts().keep(counter -> !isInside(block.step().block(), counter)).and(inner);
  }

  /** Where the outer thread goes on after a block. */
  public ChainState after(ChainState block, ExitOutcome ending) {
    return chainState(
        block.step().block().ways().get(ending.way()), replaceInside(block, ending.counts()));
  }

  /** Whether a block's regions count visits that still matter after it. */
  public boolean passesCountsOn(ParallelBlock block) {
    return block.regions().stream()
        .anyMatch(region -> region.counters.intersects(region.outliving));
  }

  private static boolean isInside(ParallelBlock block, int counter) {
    return block.regions().stream().anyMatch(region -> region.counters.get(counter));
  }

  /** Calls back with each element whose row includes the time of a step. */
  public void timeOwners(BlockStep step, IntConsumer owner) {
    int element = step.element();
    if (step.kind() == BlockStep.StepKind.STUCK) {
      element = waitingScope(step);
    } else if (step.kind() == BlockStep.StepKind.PARALLEL && amounts.has(element, 0)) {
      return;
    }
    while (element != ScopeTree.TOP) {
      owner.accept(element);
      int scope = scopeTree.parent(element);
      boolean last =
          element == step.thread().region() || scope == ScopeTree.TOP || amounts.has(scope, 0);
      element = last ? ScopeTree.TOP : scope;
    }
  }

  /** The innermost scope on the thread's clock that waits with a stuck state. */
  private int waitingScope(BlockStep stuck) {
    int waiting = scopeTree.parent(stuck.element());
    for (int scope = waiting; scope != stuck.thread().region(); ) {
      scope = scopeTree.parent(scope);
      waiting = scope != ScopeTree.TOP && amounts.has(scope, 0) ? scope : waiting;
    }
    return waiting;
  }

  /** The states at which steering changes a choice that a run may face. */
  public List<String> steeredStates() {
    return steered;
  }

  private List<String> findSteered() {
    return steps.stream()
        .filter(this::mayReach)
        .map(BlockStep::choice)
        .filter(choice -> choice != null && choice.isSteered())
        .map(choice -> describe(choice.state()))
        .distinct()
        .toList();
  }

  /** The error for a problem in which no run succeeds. */
  public WqlException cannotFinish() {
    return new FailureDiagnosis(this).error();
  }
}
