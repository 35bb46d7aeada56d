package org.wql.importer.log;

import org.jspecify.annotations.Nullable;

/** The columns and XES keys that are costs by their name: {@code cost:total[:name]}. */
final class CostKeys {
  private static final String TOTAL = "cost:total";
  private static final String PLAIN = "cost";

  private CostKeys() {}

  /** The name of the cost that a key holds; null if it holds none. */
  static @Nullable String costOf(String key) {
    if (key.startsWith(TOTAL + ":") && key.length() > TOTAL.length() + 1) {
      return key.substring(TOTAL.length() + 1);
    }
    return Cells.folded(key).equals("costtotal") ? PLAIN : null;
  }

  static String keyOf(String cost) {
    return cost.equals(PLAIN) ? TOTAL : TOTAL + ":" + cost;
  }
}
