package org.wql.engine.model;

import java.util.List;

/**
 * Cases of one kind, and when they come.
 *
 * @param name {@link #UNNAMED} for a workflow's plain arrivals
 * @param priority higher goes first
 * @param settings what holds for its cases alone
 */
public record ArrivalStream(
    String name, ArrivalProcess process, int priority, List<Setting> settings) {
  public static final String UNNAMED = "";

  public ArrivalStream {
    settings = List.copyOf(settings);
  }

  /** The unnamed stream. */
  public ArrivalStream(ArrivalProcess process) {
    this(UNNAMED, process, 0, List.of());
  }

  public ArrivalStream withProcess(ArrivalProcess newProcess) {
    return new ArrivalStream(name, newProcess, priority, settings);
  }

  public ArrivalStream withSettings(List<Setting> newSettings) {
    return new ArrivalStream(name, process, priority, newSettings);
  }
}
