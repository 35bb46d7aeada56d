package org.wql.engine.resume;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import org.wql.engine.blocks.ScopeTree;

/**
 * Where all threads of a case stand. The composites around the threads are running, and those of
 * their regions that hold no thread are at their start.
 *
 * @param departures by counter, how often the states that tell their visits apart were left
 */
record CasePosition(List<ThreadPosition> threadPositions, SortedMap<String, Integer> departures) {
  static final CasePosition START = new CasePosition(List.of(), Collections.emptySortedMap());

  CasePosition {
    threadPositions =
        threadPositions.stream().sorted(Comparator.comparingInt(ThreadPosition::element)).toList();
  }

  /** The threads that stand on a scope or inside it. */
  List<ThreadPosition> within(int scope, ScopeTree scopeTree) {
    return threadPositions.stream()
        .filter(
            threadPosition ->
                childTowards(scopeTree.parent(scope), threadPosition.element(), scopeTree) == scope)
        .toList();
  }

  /**
   * What lies directly in a scope and is or holds the element; {@link ScopeTree#TOP} if nothing
   * does.
   */
  static int childTowards(int scope, int element, ScopeTree scopeTree) {
    int child = element;
    while (child != ScopeTree.TOP && scopeTree.parent(child) != scope) {
      child = scopeTree.parent(child);
    }
    return child;
  }
}
