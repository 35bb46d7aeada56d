package org.wql.engine.events;

import java.time.ZonedDateTime;
import java.util.List;
import org.wql.engine.model.Resource;

/**
 * What the replications of a {@link LoadSimulation} share.
 *
 * @param start time 0, in the zone that all schedules follow
 * @param mostCases the limit on cases in progress
 * @param everyVisit whether cases also report the visits that have no time, cost or need
 */
public record QueueingModel(
    List<Resource> resources,
    List<CaseStream> streams,
    ZonedDateTime start,
    int mostCases,
    boolean everyVisit) {}
