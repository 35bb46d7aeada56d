package org.wql.engine.bpmn;

/** Why a diagram cannot be unfolded into regions, as a sentence that names the element. */
final class NotNested extends Exception {
  private static final long serialVersionUID = 1L;

  NotNested(String reason) {
    super(reason, null, false, false);
  }

  static NotNested at(Node node) {
    return new NotNested("The concurrent flows at " + node.quoted() + " do not nest.");
  }

  static NotNested tooLarge(Node node) {
    return new NotNested("The concurrent flows at " + node.quoted() + " combine in too many ways.");
  }
}
