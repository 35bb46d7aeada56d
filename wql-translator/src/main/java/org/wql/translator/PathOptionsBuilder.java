package org.wql.translator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.PatternVariable;
import org.wql.translator.grammar.WqlParser.LengthContext;
import org.wql.translator.grammar.WqlParser.ListedWayContext;
import org.wql.translator.grammar.WqlParser.ScalarContext;
import org.wql.translator.grammar.WqlParser.SettingContext;
import org.wql.translator.grammar.WqlParser.SettingsContext;
import org.wql.translator.grammar.WqlParser.VisitContext;

/** Builds the LENGTH and the options of a PATH. */
final class PathOptionsBuilder {
  private static final int UNBOUNDED = Integer.MAX_VALUE;
  private static final int MOST_REPEATS = 1000;
  private static final List<String> KEYS =
      List.of("repeatedStates", "repeatedTransitions", "eitherDirection");

  private final Terms terms;

  PathOptionsBuilder(Terms terms) {
    this.terms = terms;
  }

  Pattern.Listing build(ListedWayContext tree, PatternVariable path) {
    if (tree.length().size() > 1) {
      throw Source.error(ErrorCode.SYNTAX, tree.length(1), "This LENGTH clause is there twice.");
    }
    LengthContext length = tree.length(0);
    int shortest = length == null ? 1 : bound(length.shortest, 1);
    int longest =
        length == null
            ? UNBOUNDED
            : bound(length.range == null ? length.shortest : length.longest, UNBOUNDED);
    if (length != null && (longest < shortest || longest == 0)) {
      throw Source.error(
          ErrorCode.VALUE,
          length,
          "No way has this length. The shorter comes first, and a way has at least 1 step.");
    }
    Map<String, ScalarContext> options = options(tree.settings());
    ScalarContext states = options.get("repeatedStates");
    ScalarContext transitions = options.get("repeatedTransitions");
    // Either bound keeps the ways finite, so the one that is not given does not hold.
    int unset = states == null && transitions == null ? 0 : UNBOUNDED;
    return new Pattern.Listing(
        path,
        shortest,
        longest,
        count(states, unset),
        count(transitions, unset),
        flag(options.get("eitherDirection")),
        Source.place(tree.variable));
  }

  private int bound(@Nullable VisitContext tree, int open) {
    return tree == null || tree.getText().equals("*")
        ? open
        : (int) Math.min(terms.quantity(tree.getStart()).whole("A length"), UNBOUNDED);
  }

  private Map<String, ScalarContext> options(@Nullable SettingsContext tree) {
    Map<String, ScalarContext> options = new HashMap<>();
    for (SettingContext setting : tree == null ? List.<SettingContext>of() : tree.setting()) {
      String written = terms.name(setting.name());
      String key =
          KEYS.stream()
              .filter(written::equalsIgnoreCase)
              .findFirst()
              .orElseThrow(
                  () ->
                      Source.error(
                          ErrorCode.OPTION,
                          setting,
                          "A PATH has no option \"%s\".%s"
                              .formatted(written, Suggestions.nearest(written, KEYS))));
      if (options.put(key, setting.scalar()) != null) {
        throw Source.error(ErrorCode.OPTION, setting, "The option " + key + " is set twice.");
      }
    }
    return options;
  }

  private int count(@Nullable ScalarContext tree, int unset) {
    if (tree == null) {
      return unset;
    } else if (tree.quantity() == null) {
      throw Source.error(ErrorCode.OPTION, tree, "This option takes a whole number.");
    }
    long count = terms.quantity(tree.quantity()).whole("This option");
    if (count > MOST_REPEATS) {
      throw Source.error(
          ErrorCode.LIMIT,
          tree,
          "This is past the limit on repeats in a PATH, " + MOST_REPEATS + ".");
    }
    return (int) count;
  }

  private boolean flag(@Nullable ScalarContext tree) {
    String value = tree == null ? "false" : terms.scalar(tree).toString();
    if (tree != null && !value.equals("true") && !value.equals("false")) {
      throw Source.error(ErrorCode.OPTION, tree, "This option is true or false.");
    }
    return value.equals("true");
  }
}
