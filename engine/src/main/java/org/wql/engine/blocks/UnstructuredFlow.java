package org.wql.engine.blocks;

import org.wql.engine.net.NetNode;

/** Why a diagram cannot be unfolded into regions, as a sentence that names the element. */
public final class UnstructuredFlow extends Exception {
  private static final long serialVersionUID = 1L;

  UnstructuredFlow(String reason) {
    super(reason, null, false, false);
  }

  static UnstructuredFlow at(NetNode node) {
    return new UnstructuredFlow("The concurrent flows at " + node.quoted() + " do not nest.");
  }

  static UnstructuredFlow tooLarge(NetNode node) {
    return new UnstructuredFlow(
        "The concurrent flows at " + node.quoted() + " combine in too many ways.");
  }
}
