package org.wql.engine.model;

/** What a state is. {@code SPLIT} and {@code JOIN} are the gateways of concurrent flows. */
public enum StateType {
  INITIAL("Initial"),
  FINAL("Final"),
  SIMPLE("Simple"),
  BRANCH("Branch"),
  COMPOSITE("Composite"),
  REGION("Region"),
  SPLIT("Split"),
  JOIN("Join");

  private final String label;

  StateType(String label) {
    this.label = label;
  }

  /** The spelling in WQL, in RDF and as a node's label. */
  public String label() {
    return label;
  }

  public boolean holdsStates() {
    return this == COMPOSITE || this == REGION;
  }
}
