package org.wql.engine.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A state or a transition. Its URI is unique within its workflow. */
public sealed interface Element permits State, Transition {
  String uri();

  @Nullable String name();

  Values values();

  /**
   * What an importer knows besides, such as a BPMN element's kind and lane. A value is a String,
   * Boolean, Long or Double, or a list of one of these. All are stored and exported unchanged.
   */
  Map<String, Object> attributes();

  /** The name, else the URI's local name. */
  default String label() {
    String name = name();
    return name != null ? name : Uris.localName(uri());
  }
}
