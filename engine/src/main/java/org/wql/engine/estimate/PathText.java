package org.wql.engine.estimate;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Outline;
import org.wql.engine.model.State;
import org.wql.engine.paths.Visit;

/** Writes a path. States that only a compiled model has are left out. */
final class PathText {
  private final Net net;
  private final Function<State, String> token;
  private final String separator;
  private final boolean namesComposites;

  private PathText(
      Net net, Function<State, String> token, String separator, boolean namesComposites) {
    this.net = net;
    this.token = token;
    this.separator = separator;
    this.namesComposites = namesComposites;
  }

  static PathText compact(Net net) {
    return new PathText(net, PathText::token, " ", false);
  }

  static PathText readable(Net net) {
    return new PathText(net, PathText::token, " → ", true);
  }

  static PathText uris(Net net) {
    return new PathText(net, state -> "<" + state.uri() + ">", " → ", true);
  }

  static String token(State state) {
    return switch (state.type()) {
      case INITIAL -> "•";
      case FINAL -> "⊙";
      default -> state.label();
    };
  }

  String of(List<Visit> visits) {
    StringJoiner text = new StringJoiner(separator);
    for (Visit visit : visits) {
      String own = of(visit);
      if (!own.isEmpty()) {
        text.add(own);
      }
    }
    return text.toString();
  }

  String of(Visit visit) {
    Outline outline = net.outline();
    State shown =
        net.problem().unfolding().original(outline.element(visit.element())) instanceof State state
            ? state
            : null;
    boolean parallel = outline.isParallel(visit.element());
    String inside =
        parallel
            ? visit.inside().stream()
                .map(region -> of(region.inside()))
                .filter(region -> !region.isEmpty())
                .collect(Collectors.joining(" | "))
            : of(visit.inside());
    if (shown == null) {
      return parallel && inside.contains(" | ") ? "(" + inside + ")" : inside;
    } else if (inside.isEmpty()) {
      return token.apply(shown);
    }
    return (namesComposites ? token.apply(shown) + " (" : "(") + inside + ")";
  }
}
