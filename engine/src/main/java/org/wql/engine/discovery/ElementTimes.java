package org.wql.engine.discovery;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.binding.CaseClasses;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;

/** Gives states and transitions the times that their visits took, class by class. */
final class ElementTimes {
  /** More observations are stored as the means of so many equal shares of them. */
  private static final int MOST_VALUES = 400;

  /** The classes of an element share that number, down to this one each. */
  private static final int LEAST_VALUES = 40;

  private ElementTimes() {}

  static int rounds(Workflow workflow) {
    return workflow.attributes().get(CaseClasses.ROUNDS) instanceof Long count
        ? count.intValue()
        : 1;
  }

  static byte[] roundOfEachVisit(Workflow workflow, CaseWalks walks) {
    boolean[] goesBack = new boolean[walks.uris().size()];
    for (int number = 0; number < goesBack.length; number++) {
      goesBack[number] =
          workflow.element(walks.uris().get(number)) instanceof Transition way
              && CaseClasses.after(workflow, way, 0) > 0;
    }
    int last = rounds(workflow) - 1;
    byte[] round = new byte[walks.firstVisit(walks.cases())];
    for (int c = 0; c < walks.cases(); c++) {
      for (int visit = walks.firstVisit(c) + 1; visit < walks.firstVisit(c + 1); visit++) {
        round[visit] =
            (byte) Math.min(last, round[visit - 1] + (goesBack[walks.element(visit - 1)] ? 1 : 0));
      }
    }
    return round;
  }

  /** The classes are numbered from 0, and each case has one. */
  static Workflow assign(Workflow workflow, CaseWalks walks, double[] seconds, int[] classOf) {
    int rounds = rounds(workflow);
    int classes = (Arrays.stream(classOf).max().orElse(0) + 1) * rounds;
    List<Element> elements =
        walks.uris().stream().map(uri -> requireNonNull(workflow.element(uri))).toList();
    byte[] round = roundOfEachVisit(workflow, walks);
    long[][] counts = new long[elements.size()][classes];
    DoubleArrayList[][] times = new DoubleArrayList[elements.size()][classes];
    for (int number = 0; number < times.length; number++) {

      Arrays.setAll(times[number], k -> new DoubleArrayList(0));
    }
    long[] cases = new long[classes];
    for (int c = 0; c < walks.cases(); c++) {
      cases[classOf[c] * rounds] += walks.firstVisit(c + 1) > walks.firstVisit(c) ? 1 : 0;
      for (int visit = walks.firstVisit(c); visit < walks.firstVisit(c + 1); visit++) {
        int number = walks.element(visit);
        int k = classOf[c] * rounds + round[visit];
        counts[number][k]++;
        if (!Double.isNaN(seconds[visit])) {
          times[number][k].add(seconds[visit]);
        }
      }
    }
    Map<String, State> states = new HashMap<>();
    Map<String, Transition> transitions = new HashMap<>();
    workflow.states().forEach(state -> states.put(state.uri(), state));
    workflow.transitions().forEach(transition -> transitions.put(transition.uri(), transition));
    for (int number = 0; number < counts.length; number++) {
      Element element = elements.get(number);
      Values values = withTime(element, times[number]);
      Map<String, Object> attributes = new HashMap<>(element.attributes());
      attributes.remove(CaseClasses.COUNTS);
      if (classes > 1) {
        attributes.put(CaseClasses.COUNTS, Arrays.stream(counts[number]).boxed().toList());
      }
      if (element instanceof Transition way) {
        transitions.put(way.uri(), way.withValues(values).withAttributes(attributes));
      } else if (element instanceof State state) {
        states.put(state.uri(), state.withValues(values).withAttributes(attributes));
      }
    }
    Workflow timed = workflow.with(states.values(), transitions.values());
    Map<String, Object> attributes = new HashMap<>(timed.attributes());
    attributes.put(CaseClasses.COUNTS, Arrays.stream(cases).boxed().toList());
    return classes > 1 ? timed.withAttributes(attributes) : timed;
  }

  private static Values withTime(Element element, DoubleArrayList[] byClass) {
    int most = Math.max(LEAST_VALUES, MOST_VALUES / byClass.length);
    List<Value.Mixture.Part> parts =
        Arrays.stream(byClass)
            .filter(times -> !times.isEmpty())
            .map(times -> new Value.Mixture.Part(times.size(), observed(times.toArray(), most)))
            .toList();
    if (parts.isEmpty()) {
      return element.values();
    }
    Value first = parts.get(0).value();
    Value time =
        parts.stream().allMatch(part -> part.value().equals(first))
            ? first
            : new Value.Mixture(parts);
    boolean none = element instanceof Transition && time.equals(new Value.Observed(0));
    return element.values().with(Measure.TIME, none ? null : time);
  }

  /** The distribution of some values, to the microsecond. It has their mean. Sorts them. */
  static Value observed(double[] values) {
    return observed(values, MOST_VALUES);
  }

  private static Value observed(double[] values, int most) {
    Arrays.sort(values);
    int size = values[values.length - 1] - values[0] < 1e-6 ? 1 : Math.min(values.length, most);
    double width = (double) values.length / size;
    double[] means = new double[size];
    for (int share = 0; share < size; share++) {
      double from = share * width;
      double to = Math.min(values.length, from + width);
      double sum = 0;
      for (int i = (int) from; i < to; i++) {
        sum += values[i] * (Math.min(to, i + 1) - Math.max(from, i));
      }
      means[share] = Math.rint(sum / width * 1e6) / 1e6;
    }
    return new Value.Observed(means);
  }
}
