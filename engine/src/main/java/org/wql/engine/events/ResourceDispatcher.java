package org.wql.engine.events;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.wql.engine.model.Need;

/**
 * Hands units to waiting steps, without pre-emption by priority. It runs when nothing else happens
 * at an instant, so releases come before requests. It looks only at the first step of each line
 * that has changed, so a grant costs time in the number of such lines, not of waiting steps.
 */
final class ResourceDispatcher {
  private final EventQueue clock;
  private final Map<String, ResourcePool> pools = new LinkedHashMap<>();
  private final Map<List<Need.Alternative>, WaitingLine> lines = new LinkedHashMap<>();
  private final List<WaitingLine> changed = new ArrayList<>();
  private long requests;

  ResourceDispatcher(QueueingModel model, EventQueue clock) {
    this.clock = clock;
    model
        .resources()
        .forEach(each -> pools.put(each.name(), new ResourcePool(each, model.start(), clock)));
  }

  List<ResourcePool> pools() {
    return List.copyOf(pools.values());
  }

  Stream<ResourceRequest> waiting() {
    return lines.values().stream().flatMap(WaitingLine::requests);
  }

  WaitingLine line(List<Need.Alternative> alternatives) {
    WaitingLine line = lines.get(alternatives);
    if (line == null) {
      line =
          new WaitingLine(
              alternatives.stream().map(each -> new ResourceSet(each, this::pool)).toList());
      lines.put(alternatives, line);
      for (ResourcePool pool :
          line.alternatives.stream().flatMap(set -> Arrays.stream(set.pools)).distinct().toList()) {
        pool.lines.add(line);
      }
    }
    return line;
  }

  private ResourcePool pool(String name) {
    return Objects.requireNonNull(pools.get(name), name);
  }

  long nextSerial() {
    return requests++;
  }

  void enqueue(ResourceRequest request, WaitingLine line) {
    line.add(request, clock.now());
    request.owner.countWaiting(1);
    markChanged(line);
  }

  private void markChanged(WaitingLine line) {
    if (!line.changed && line.length.count() > 0) {
      line.changed = true;
      changed.add(line);
    }
  }

  private void markChanged(ResourcePool pool) {
    for (int i = 0; i < pool.lines.size(); i++) {
      markChanged(pool.lines.get(i));
    }
  }

  /** Takes a request out of its line, or gives back what it holds. */
  void release(ResourceRequest request) {
    if (request.line != null) {
      request.line.remove(request, clock.now());
      request.owner.countWaiting(-1);
      return;
    }
    ResourceSet set = Objects.requireNonNull(request.chosen);
    for (int claim = 0, unit = 0; claim < set.pools.length; claim++) {
      ResourcePool pool = set.pools[claim];
      for (int i = 0; i < set.units[claim]; i++) {
        pool.giveBack(request.units[unit++]);
      }
      if (pool.interrupts) {
        pool.working.remove(request);
      }
      markChanged(pool);
    }
    request.dropUnits(clock.now());
  }

  /** Starts the first waiting step that can start, and says whether there was one. */
  boolean grantNext() {
    ResourceRequest best = null;
    int alternative = -1;
    for (int i = changed.size() - 1; i >= 0; i--) {
      WaitingLine line = changed.get(i);
      int free = line.length.count() == 0 ? -1 : line.freeAlternative();
      ResourceRequest first = free < 0 ? null : line.first();
      if (first == null) {
        line.changed = false;
        changed.set(i, changed.get(changed.size() - 1));
        changed.remove(changed.size() - 1);
      } else if (best == null || first.compareTurn(best) < 0) {
        best = first;
        alternative = free;
      }
    }
    if (best != null) {
      grant(best, alternative);
    }
    return best != null;
  }

  private void grant(ResourceRequest request, int alternative) {
    ResourceSet set = Objects.requireNonNull(request.line).alternatives.get(alternative);
    release(request);
    request.units = new int[set.allUnits];
    request.since = clock.now();
    for (int claim = 0, unit = 0; claim < set.pools.length; claim++) {
      ResourcePool pool = set.pools[claim];
      for (int i = 0; i < set.units[claim]; i++) {
        request.units[unit++] = pool.take();
      }
      // A composite keeps its units across shifts.
      if (pool.interrupts && request.token.node.start == null) {
        pool.working.add(request);
      }
    }
    if (request.hasStarted()) {
      request.owner.resume(request);
    } else {
      request.chosen = set;
      request.start = clock.now();
      request.firstUnit = request.units[0];
      request.owner.granted(request.token, request.times.get(alternative));
    }
  }

  /**
   * Applies the shifts of these pools. Idle units leave first, then those whose steps started last.
   */
  void changeShifts(List<ResourcePool> due) {
    for (ResourcePool pool : due) {
      pool.changeShift();
      markChanged(pool);
    }
    for (ResourcePool pool : due) {
      List<ResourceRequest> working = pool.isOverstaying() ? List.copyOf(pool.working) : List.of();
      for (int i = working.size() - 1; i >= 0 && pool.isOverstaying(); i--) {
        ResourceRequest request = working.get(i);
        request.owner.interrupt(request);
        release(request);
        enqueue(request, line(List.of(Objects.requireNonNull(request.chosen).alternative)));
      }
    }
  }
}
