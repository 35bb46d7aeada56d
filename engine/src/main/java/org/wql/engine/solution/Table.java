package org.wql.engine.solution;

import java.util.ArrayList;
import java.util.List;
import org.wql.engine.compile.Net;

/** Sums for each stored element: its visits, its chance of a visit, and its measures. */
public final class Table implements Tally.Rows {
  private final StoredElements stored;
  private final double[] visits;
  private final double[] hits;
  private final double[][] amounts;

  public Table(Net net, Demand demand) {
    stored = StoredElements.of(net.problem().unfolding().stored());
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
  public List<ElementFigures> figures(Table other, double scale) {
    List<ElementFigures> figures = new ArrayList<>();
    for (int element = 0; element < visits.length; element++) {
      if (visits[element] > 0) {
        List<Figure> measures = new ArrayList<>();
        for (int measure = 0; measure < amounts.length; measure++) {
          measures.add(
              Figure.between(amounts[measure][element], other.amounts[measure][element])
                  .times(scale));
        }
        figures.add(
            new ElementFigures(
                stored.get(element),
                Figure.exact(visits[element] * scale),
                Figure.exact(Math.min(1, hits[element] * scale)),
                measures));
      }
    }
    return figures;
  }
}
