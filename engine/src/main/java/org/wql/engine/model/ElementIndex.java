package org.wql.engine.model;

import com.carrotsearch.hppc.ObjectIntHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Numbers a stored workflow's states, then its transitions. */
public final class ElementIndex {
  public static final int NONE = -1;

  private final List<Element> elements;
  private final ObjectIntHashMap<String> positions = new ObjectIntHashMap<>();

  private ElementIndex(Workflow workflow) {
    elements =
        Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
            .toList();
    elements.forEach(element -> positions.put(element.uri(), positions.size()));
  }

  public static ElementIndex of(Workflow workflow) {
    return workflow.derived(ElementIndex.class, ElementIndex::new);
  }

  /** The position of the element with this URI, or {@link #NONE}. */
  public int positionOf(@Nullable String uri) {
    return uri == null ? NONE : positions.getOrDefault(uri, NONE);
  }

  public int size() {
    return elements.size();
  }

  public Element get(int position) {
    return elements.get(position);
  }
}
