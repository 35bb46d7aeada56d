package org.wql.engine.analysis;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.ScopeTree;
import org.wql.engine.model.State;
import org.wql.engine.paths.FlatPathWriter;
import org.wql.engine.paths.RunPath;
import org.wql.engine.plan.Expression;

/** Writes a path. States that only a compiled model has are left out. */
final class PathText {
  private final ScopeTree scopeTree;

  /** For each element of the net; null for a hidden one. */
  private final @Nullable String[] tokens;

  private final String separator;
  private final boolean namesComposites;
  private final boolean flat;

  private record Styles(PathText compact, PathText readable, PathText uris) {
    static Styles of(BlockNet net) {
      return new Styles(
          new PathText(net, PathText::token, " ", false),
          new PathText(net, PathText::token, " → ", true),
          new PathText(net, state -> "<" + state.uri() + ">", " → ", true));
    }
  }

  private PathText(
      BlockNet net, Function<State, String> token, String separator, boolean namesComposites) {
    this.separator = separator;
    this.namesComposites = namesComposites;
    scopeTree = net.scopeTree();
    flat = IntStream.range(0, scopeTree.size()).noneMatch(scopeTree::isScope);
    tokens = new String[scopeTree.size()];
    for (int element = 0; element < tokens.length; element++) {
      if (scopeTree.element(element) instanceof State own
          && net.problem().unfolding().original(own) instanceof State shown) {
        tokens[element] = token.apply(shown);
      }
    }
  }

  /** For {@code path}, {@code uri(path)} or else {@code compact(path)}. */
  static PathText of(BlockNet net, Expression column) {
    Styles styles = net.derived(Styles.class, Styles::of);
    return column == Expression.Field.PATH
        ? styles.readable()
        : column == Expression.Field.PATH_URI ? styles.uris() : styles.compact();
  }

  static String token(State state) {
    return switch (state.type()) {
      case INITIAL -> "•";
      case FINAL -> "⊙";
      default -> state.label();
    };
  }

  /** Writes the whole paths of one search. */
  Function<RunPath, String> writer() {
    return flat ? new FlatPathWriter(tokens, separator)::write : path -> write(path.states());
  }

  /** Writes states, in the order of their visits, each composite and region before its inside. */
  String write(IntArrayList states) {
    return new Writer(states).level(ScopeTree.TOP);
  }

  private final class Writer {
    private final IntArrayList states;
    private int next;

    Writer(IntArrayList states) {
      this.states = states;
    }

    private boolean isInside(int scope) {
      return next < states.size() && scopeTree.holds(scope, states.buffer[next]);
    }

    String level(int scope) {
      List<String> parts = new ArrayList<>(scope == ScopeTree.TOP ? states.size() : 8);
      while (isInside(scope)) {
        int state = states.buffer[next++];
        String own = isInside(state) ? composite(state) : tokens[state];
        if (own != null && !own.isEmpty()) {
          parts.add(own);
        }
      }
      return String.join(separator, parts);
    }

    private String composite(int state) {
      List<String> parts = new ArrayList<>();
      while (isInside(state)) {
        parts.add(level(scopeTree.isParallel(state) ? states.buffer[next++] : state));
      }
      parts.removeIf(String::isEmpty);
      String inside = String.join(" | ", parts);
      String token = tokens[state];
      if (token == null) {
        return parts.size() > 1 ? "(" + inside + ")" : inside;
      }
      return parts.isEmpty() ? token : (namesComposites ? token + " (" : "(") + inside + ")";
    }
  }
}
