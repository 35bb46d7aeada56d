package org.wql.cli.figure;

import java.util.List;

/**
 * A picture, as {@code web/draw/figure.js} takes it.
 *
 * @param statements the further statements whose answers it shows
 * @param warnings those of these statements
 */
public record Figure(
    Kind kind,
    String title,
    String caption,
    Object data,
    List<String> statements,
    List<String> warnings) {
  /** Each has its own drawing script. */
  public enum Kind {
    MAP,
    DISTRIBUTION,
    BARS,
    TORNADO,
    WEEK
  }

  /** Whether it takes the library that draws BPMN. */
  public boolean hasDiagram() {
    return data instanceof MapFigure map && map.diagram() != null;
  }

  Figure(Kind kind, String title, String caption, Object data) {
    this(kind, title, caption, data, List.of(), List.of());
  }
}
