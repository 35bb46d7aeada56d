package org.wql.benchmark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.wql.engine.result.Row;

/** How often each state of a flat chain with loops is visited. */
final class ExpectedVisits {
  private static final int SMALL = 2_000;
  private static final int LARGE = 100_000;

  private ExpectedVisits() {}

  static void compare(Consumer<Comparison> report) throws Exception {
    Sketch small = chain(SMALL);
    // R gives the number of steps, which is the sum of the visits without the last.
    Interleaved<List<Row>, double[]> both =
        Interleaved.around(estimate(small), () -> Program.script("Rscript", "visits.R", small));
    double steps =
        both.ours().answer().stream().mapToDouble(row -> EngineAlone.number(row, 1)).sum() - 1;
    Comparison.requireSame("Steps", steps, both.peer().answer()[0], 1e-9);
    report.accept(
        both.comparison(
            "Expected visits, 2,000 states with loops; engine alone",
            "markovchain, R",
            20,
            both.growth(() -> estimate(chain(10 * SMALL)))));
    compareWithLu(report);
  }

  private static void compareWithLu(Consumer<Comparison> report) throws Exception {
    Sketch model = chain(LARGE);

    Map<String, Integer> index = new HashMap<>();
    model.nodes().stream()
        .filter(node -> !node.name().equals(Sketch.END))
        .forEach(node -> index.put(node.name(), index.size()));
    index.put(Sketch.END, index.size());
    ToIntFunction<Object> place = name -> Objects.requireNonNull(index.get(String.valueOf(name)));

    DMatrixSparseTriplet entries =
        new DMatrixSparseTriplet(index.size(), index.size(), model.edges().size());
    index.values().forEach(i -> entries.addItem(i, i, 1));
    model
        .edges()
        .forEach(
            edge ->
                entries.addItem(
                    place.applyAsInt(edge.target()),
                    place.applyAsInt(edge.source()),
                    -edge.probability()));
    DMatrixSparseCSC system = DConvertMatrixStruct.convert(entries, new DMatrixSparseCSC(1, 1));
    Interleaved<List<Row>, DMatrixRMaj> both =
        Interleaved.of(estimate(model), () -> solve(system, place.applyAsInt(Sketch.START)));
    Timing<List<Row>> ours = both.ours();
    Timing<DMatrixRMaj> peer = both.peer();

    Comparison.requireSame("States", ours.answer().size(), index.size(), 0);
    for (Row row : ours.answer()) {
      String name = String.valueOf(row.values().get(0));
      Comparison.requireSame(
          name, EngineAlone.number(row, 1), peer.answer().get(place.applyAsInt(name)), 1e-9);
    }
    String growth =
        Comparison.growth(() -> Comparison.growth(ours, Timing.once(estimate(chain(10 * LARGE)))));
    report.accept(
        new Comparison("The same, 100,000 states", ours, "sparse LU, EJML", peer, 1, growth));
  }

  private static DMatrixRMaj solve(DMatrixSparseCSC system, int start) {
    LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
        LinearSolverFactory_DSCC.lu(FillReducing.NONE);
    if (!solver.setA(system)) {
      throw new IllegalStateException("The system is singular");
    }
    DMatrixRMaj entering = new DMatrixRMaj(system.numRows, 1);
    entering.set(start, 1);
    DMatrixRMaj visits = new DMatrixRMaj(system.numRows, 1);
    solver.solve(entering, visits);
    return visits;
  }

  private static Callable<List<Row>> estimate(Sketch model) {
    EngineAlone engine = new EngineAlone(model.workflow());
    return () -> engine.query("ESTIMATE name(node), visits OF " + model.name());
  }

  /** Each state leads to the next, to one a little further on, and to one a little way back. */
  static Sketch chain(int states) {
    Sketch model = new Sketch("chain" + states);
    Random random = new Random(1);
    int steps = states - 2;
    IntFunction<String> name = i -> i >= steps ? Sketch.END : "s" + i;
    model.connect(Sketch.START, name.apply(0), 1);
    for (int i = 0; i < steps; i++) {
      Map<String, Integer> weights = new TreeMap<>();
      weights.put(name.apply(i + 2 + random.nextInt(5)), 100 + random.nextInt(200));
      weights.put(name.apply(i + 1), 500 + random.nextInt(300));
      if (i > 0) {
        weights.put(name.apply(Math.max(0, i - 1 - random.nextInt(10))), 50 + random.nextInt(100));
      }
      model.step(name.apply(i), "", 60, 0);
      model.branch(name.apply(i), weights);
    }
    return model;
  }
}
