package org.wql.engine.solution;

import com.carrotsearch.hppc.ObjectIntHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.wql.engine.compile.Net;
import org.wql.engine.model.Element;
import org.wql.engine.model.Workflow;
import org.wql.engine.rules.Unfolding;

/** Numbers a stored workflow's states, then its transitions. */
public final class StoredElements {
  public static final int NONE = -1;

  private final List<Element> elements;
  private final ObjectIntHashMap<String> positions = new ObjectIntHashMap<>();

  private StoredElements(Workflow workflow) {
    elements =
        Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
            .toList();
    elements.forEach(element -> positions.put(element.uri(), positions.size()));
  }

  public static StoredElements of(Workflow workflow) {
    return workflow.derived(StoredElements.class, StoredElements::new);
  }

  /** For each element of a net, the position of the stored one that it stands for, or NONE. */
  static int[] behind(Net net) {
    Unfolding unfolding = net.problem().unfolding();
    StoredElements stored = of(unfolding.stored());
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
