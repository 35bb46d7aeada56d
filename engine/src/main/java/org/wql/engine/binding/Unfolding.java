package org.wql.engine.binding;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;
import org.wql.engine.model.Workflow;

/**
 * A workflow that runs in place of a stored one.
 *
 * @param standsFor for each of its elements' URIs the stored one's, or null for an element that no
 *     row shows. Several may stand for one, and their rows are added.
 */
public record Unfolding(
    Workflow stored, Workflow workflow, Function<String, @Nullable String> standsFor) {
  /** A workflow that runs as it is stored. */
  public static Unfolding none(Workflow stored) {
    return new Unfolding(stored, stored, uri -> uri);
  }

  public Unfolding with(Workflow changed) {
    return new Unfolding(stored, changed, standsFor);
  }

  /** A larger workflow, each of whose elements is one of this one's, a copy of one, or hidden. */
  public Unfolding extended(Workflow larger, Function<String, @Nullable String> original) {
    return new Unfolding(
        stored,
        larger,
        uri -> {
          String known = original.apply(uri);
          return known == null ? null : standsFor.apply(known);
        });
  }

  /** The stored element behind one that runs, if there is one. */
  public @Nullable Element original(Element element) {
    String uri = standsFor.apply(element.uri());
    return uri == null ? null : stored.element(uri);
  }

  /** How a message names an element that runs. */
  public String describe(Element element) {
    Element original = original(element);
    return original == null ? workflow.describe(element) : stored.describe(original);
  }
}
