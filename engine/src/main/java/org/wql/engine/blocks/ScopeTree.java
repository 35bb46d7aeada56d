package org.wql.engine.blocks;

import com.carrotsearch.hppc.ObjectIntHashMap;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.StructureRules;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/**
 * A valid workflow's elements, numbered so that a scope is followed by everything inside it. A
 * transition lies in the innermost scope that holds both of its ends.
 */
public final class ScopeTree {
  /** The workflow itself, as a scope; also "no element". */
  public static final int TOP = -1;

  private final Workflow workflow;
  private final Element[] elements;
  private final int[] parent;
  private final int[] end;
  private final int[] depth;
  private final ObjectIntHashMap<String> numbers;
  private int count;
  private int deepest;

  private ScopeTree(Workflow workflow) {
    List<StructureRules.Fault> faults = StructureRules.faults(workflow);
    if (!faults.isEmpty()) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          "Workflow \"" + workflow.label() + "\" cannot run. " + faults.get(0).message());
    }
    this.workflow = workflow;
    int size = workflow.states().size() + workflow.transitions().size();
    elements = new Element[size];
    parent = new int[size];
    end = new int[size];
    depth = new int[size];
    numbers = new ObjectIntHashMap<>(size);
    numberElements();
    for (Transition transition : workflow.transitions()) {
      int scope = parent[number(transition.source())];
      int target = number(transition.target());
      while (!holds(scope, target)) {
        scope = parent[scope];
      }
      parent[number(transition.uri())] = scope;
    }
  }

  public static ScopeTree of(Workflow workflow, Limits limits) {
    ScopeTree scopeTree = workflow.derived(ScopeTree.class, ScopeTree::new);
    if (scopeTree.deepest > limits.nesting()) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "Workflow \"%s\" nests composites %d deep; the limit on nesting is %d (dbms.wql.limits.nesting)."
              .formatted(workflow.label(), scopeTree.deepest, limits.nesting()));
    }
    return scopeTree;
  }

  /** Depth first, without recursion, since the nesting has not been measured yet. */
  private void numberElements() {
    record Open(int scope, Iterator<State> children) {}
    Deque<Open> open = new ArrayDeque<>(List.of(new Open(TOP, workflow.children(null).iterator())));
    while (!open.isEmpty()) {
      Open current = open.element();
      if (current.children().hasNext()) {
        State child = current.children().next();
        int number = add(child, current.scope());
        open.push(new Open(number, workflow.children(child.uri()).iterator()));
      } else if (open.pop().scope() != TOP) {
        end[current.scope()] = count;
        workflow.outgoing(elements[current.scope()].uri()).forEach(way -> add(way, TOP));
      }
    }
  }

  private int add(Element element, int scope) {
    elements[count] = element;
    parent[count] = scope;
    end[count] = count + 1;
    depth[count] = scope == TOP ? 0 : depth[scope] + (isRegion(count) ? 0 : 1);
    deepest = Math.max(deepest, depth[count]);
    numbers.put(element.uri(), count);
    return count++;
  }

  public int size() {
    return elements.length;
  }

  public int number(String uri) {
    return numbers.get(uri);
  }

  public Element element(int number) {
    return elements[number];
  }

  public int parent(int element) {
    return parent[element];
  }

  /** Whether a state lies strictly inside a scope. */
  public boolean holds(int scope, int state) {
    return scope == TOP || (scope < state && state < end[scope]);
  }

  public boolean is(int element, StateType type) {
    return elements[element] instanceof State state && state.type() == type;
  }

  public boolean isRegion(int element) {
    return is(element, StateType.REGION);
  }

  /** Whether it has an inside. A composite with no children acts as a simple state. */
  public boolean isScope(int element) {
    return end[element] > element + 1 || isRegion(element);
  }

  public boolean isParallel(int element) {
    return end[element] > element + 1 && isRegion(element + 1);
  }

  /** Ordered by URI. */
  public int[] children(int scope) {
    return workflow.children(scope == TOP ? null : elements[scope].uri()).stream()
        .mapToInt(child -> number(child.uri()))
        .toArray();
  }

  /** A scope's initial state, or {@link #TOP} if it has none. */
  public int initial(int scope) {
    for (State child : workflow.children(scope == TOP ? null : elements[scope].uri())) {
      if (child.type() == StateType.INITIAL) {
        return number(child.uri());
      }
    }
    return TOP;
  }

  public int target(int transition) {
    return number(((Transition) elements[transition]).target());
  }
}
