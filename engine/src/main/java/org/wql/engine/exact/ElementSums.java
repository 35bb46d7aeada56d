package org.wql.engine.exact;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.model.ElementIndex;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.ElementFigures;
import org.wql.engine.solution.Figure;

/** Sums for each stored element: its visits, its chance of a visit, and its measures. */
public final class ElementSums implements ElementAccumulator.RowSink {
  private final ElementIndex stored;
  private final double[] visits;
  private final double[] hits;
  private final double[][] amounts;

  public ElementSums(BlockNet net, Demand demand) {
    stored = ElementIndex.of(net.problem().unfolding().stored());
    int size = demand.elements() ? stored.size() : 0;
    visits = new double[size];
    hits = new double[size];
    amounts = new double[net.amounts().measures().size()][size];
  }

  @Override
  public void visit(int element, double weight) {
    visits[element] += weight;
  }

  @Override
  public void spend(int element, int measure, double amount) {
    amounts[measure][element] += amount;
  }

  @Override
  public void hit(int element, double probability) {
    hits[element] += probability;
  }

  /**
   * The rows of the visited elements, scaled, with each time between this table's and another's.
   */
  public List<ElementFigures> figures(ElementSums other, double scale) {
    int[] visited = new int[visits.length];
    int found = 0;
    for (int element = 0; element < visits.length; element++) {
      if (visits[element] > 0) {
        visited[found++] = element;
      }
    }
    int count = found;
    return new AbstractList<>() {
      @Override
      public int size() {
        return count;
      }

      @Override
      public ElementFigures get(int index) {
        int element = visited[Objects.checkIndex(index, count)];
        List<Figure> measures = new ArrayList<>(amounts.length);
        for (int measure = 0; measure < amounts.length; measure++) {
          measures.add(
              Figure.between(
                  scale * amounts[measure][element], scale * other.amounts[measure][element]));
        }
        return new ElementFigures(
            stored.get(element),
            Figure.exact(visits[element] * scale),
            Figure.exact(Math.min(1, hits[element] * scale)),
            measures);
      }
    };
  }
}
