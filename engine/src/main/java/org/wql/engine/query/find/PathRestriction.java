package org.wql.engine.query.find;

import java.util.BitSet;
import java.util.List;

/**
 * WITHOUT and VIA, in the states of one workflow.
 *
 * @param required for each entry of VIA, the states that satisfy it
 */
record PathRestriction(BitSet avoided, List<BitSet> required) {
  static final PathRestriction NONE = new PathRestriction(new BitSet(), List.of());

  /** One bit for each entry of VIA that the state satisfies. */
  int marks(int state) {
    int marks = 0;
    for (int entry = 0; entry < required.size(); entry++) {
      marks |= required.get(entry).get(state) ? 1 << entry : 0;
    }
    return marks;
  }

  int allMarks() {
    return (1 << required.size()) - 1;
  }
}
