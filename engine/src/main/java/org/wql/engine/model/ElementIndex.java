package org.wql.engine.model;

import com.carrotsearch.hppc.ObjectIntHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.blocks.BlockNet;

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

  /** For each element of a net, the position of the stored one that it stands for, or NONE. */
  public static int[] behind(BlockNet net) {
    Unfolding unfolding = net.problem().unfolding();
    ElementIndex stored = of(unfolding.stored());
    int[] behind = new int[net.outline().size()];
    Arrays.setAll(
        behind,
        number -> {
          String uri = unfolding.standsFor().apply(net.outline().element(number).uri());
          return uri == null ? NONE : stored.positions.getOrDefault(uri, NONE);
        });
    return behind;
  }

  public int size() {
    return elements.size();
  }

  public Element get(int position) {
    return elements.get(position);
  }
}
