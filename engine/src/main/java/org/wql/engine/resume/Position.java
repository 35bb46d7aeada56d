package org.wql.engine.resume;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import org.wql.engine.compile.Outline;

/**
 * Where all threads of a case stand. The composites around the marks are running, and those of
 * their regions that hold no mark are at their start.
 *
 * @param departures by counter, how often the states that tell their visits apart were left
 */
record Position(List<Mark> marks, SortedMap<String, Integer> departures) {
  static final Position START = new Position(List.of(), Collections.emptySortedMap());

  Position {
    marks = marks.stream().sorted(Comparator.comparingInt(Mark::element)).toList();
  }

  /** The marks on a scope or inside it. */
  List<Mark> within(int scope, Outline outline) {
    return marks.stream()
        .filter(mark -> childTowards(outline.parent(scope), mark.element(), outline) == scope)
        .toList();
  }

  /**
   * What lies directly in a scope and is or holds the element; {@link Outline#TOP} if nothing does.
   */
  static int childTowards(int scope, int element, Outline outline) {
    int child = element;
    while (child != Outline.TOP && outline.parent(child) != scope) {
      child = outline.parent(child);
    }
    return child;
  }
}
