package org.wql.engine.solution;

import java.util.List;
import org.wql.engine.model.Element;

/** One stored state's or transition's row. Amounts are in the order of the demand's measures. */
public record ElementFigures(
    Element element, Figure visits, Figure probability, List<Figure> amounts) {}
