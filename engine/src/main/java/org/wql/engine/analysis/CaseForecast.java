package org.wql.engine.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.State;

/**
 * What lies ahead of an open case.
 *
 * @param next the stored steps that can start now
 * @param seconds the expected time that it still needs; null if it cannot finish
 */
public record CaseForecast(CaseRecord record, List<State> next, @Nullable Double seconds) {}
