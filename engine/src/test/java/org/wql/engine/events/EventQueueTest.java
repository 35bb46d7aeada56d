package org.wql.engine.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EventQueueTest {
  @Test
  void givesWhatWasNotCancelledByTimeThenRankThenTurn() {
    record Entry(TimedToken token, double time, int rank) {}
    Random random = new Random(1);
    EventQueue queue = new EventQueue();
    List<Entry> expected = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      int action = expected.isEmpty() ? 0 : random.nextInt(5);
      if (action < 3) {
        Entry entry =
            new Entry(
                new TimedToken(null, null, null, queue, null),
                queue.now() + random.nextInt(6),
                random.nextInt(3));
        queue.schedule(entry.token(), entry.time(), entry.rank());
        expected.add(entry);
        expected.sort(Comparator.comparingDouble(Entry::time).thenComparingInt(Entry::rank));
      } else if (action == 3) {
        queue.cancel(expected.remove(random.nextInt(expected.size())).token());
      } else {
        Entry first = expected.remove(0);
        assertThat(queue.advance()).isSameAs(first.token());
        assertThat(queue.now()).isEqualTo(first.time());
      }
      assertThat(queue.nextTime())
          .isEqualTo(expected.isEmpty() ? Double.POSITIVE_INFINITY : expected.get(0).time());
    }
  }
}
