package org.wql.engine.events;

import java.util.List;
import java.util.Map;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;

/**
 * How the cases of one kind run under load.
 *
 * @param model made by {@link SimulationModel#onSharedClock}
 * @param needs by the URI of a stored state
 * @param costs the costs to draw
 */
public record CaseType(SimulationModel model, Map<String, Need> needs, List<Measure> costs) {}
