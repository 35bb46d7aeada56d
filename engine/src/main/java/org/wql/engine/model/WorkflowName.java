package org.wql.engine.model;

import org.jspecify.annotations.Nullable;

/** What identifies a workflow, without its content. */
public record WorkflowName(String uri, @Nullable String name) {
  /** The name, else the URI's local name. */
  public String label() {
    return name != null ? name : Uris.localName(uri);
  }
}
