package org.wql.translator;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.Discover;
import org.wql.engine.plan.Question;
import org.wql.translator.grammar.WqlParser;

/** Builds DISCOVER, which has options of its own and takes few clauses. */
final class DiscoverBuilder {
  private static final List<String> OPTIONS = List.of("holdout", "structure", "seed");

  private final Terms terms;
  private double holdout;
  private boolean keepsStructure;
  private final Map<String, Object> options = new HashMap<>();

  DiscoverBuilder(Terms terms) {
    this.terms = terms;
  }

  Discover build(WqlParser.DiscoverContext tree) {
    Set<Class<?>> refused =
        tree.clause().stream().<Class<?>>map(Object::getClass).collect(Collectors.toSet());
    refused.removeAll(
        Set.of(
            WqlParser.UsingFilterContext.class,
            WqlParser.UsingRecordsContext.class,
            WqlParser.UsingAllContext.class,
            WqlParser.WithOptionsContext.class));
    Clauses clauses = new Clauses(terms, tree.clause(), "DISCOVER", refused);
    clauses.get(WqlParser.WithOptionsContext.class).ifPresent(clause -> read(clause.settings()));
    Question source =
        new Question(
            terms.ref(tree.source),
            null,
            List.of(),
            false,
            clauses.sources(),
            null,
            List.of(),
            options);
    return new Discover(terms.ref(tree.target), source, holdout, keepsStructure);
  }

  private void read(WqlParser.SettingsContext tree) {
    Set<String> seen = new HashSet<>();
    for (WqlParser.SettingContext setting : tree.setting()) {
      String written = terms.name(setting.name());
      String key = written.toLowerCase(Locale.ROOT);
      if (!OPTIONS.contains(key)) {
        throw Source.error(
            ErrorCode.OPTION,
            setting,
            "DISCOVER has no option \"%s\". It takes holdout, structure and seed."
                .formatted(written));
      } else if (!seen.add(key)) {
        throw Source.error(ErrorCode.OPTION, setting, "The option " + key + " is set twice.");
      }
      Object value = Clauses.optionValue(terms, setting.scalar());
      try {
        set(key, String.valueOf(value));
      } catch (WqlException e) {
        throw e.at(Source.place(setting));
      }
    }
  }

  private void set(String key, String text) {
    if (key.equals("holdout")) {
      holdout = Quantity.parse(text, SourcePosition.NONE).map(Quantity::ratio).orElse(-1.0);
      require(holdout >= 0 && holdout < 1, key, "a share below 100%, such as 20%", text);
    } else if (key.equals("structure")) {
      keepsStructure = text.equalsIgnoreCase("keep");
      require(keepsStructure || text.equalsIgnoreCase("discover"), key, "discover or keep", text);
    } else {
      options.put(key, Options.DEFAULTS.with(Map.of(key, text)).seed());
    }
  }

  private static void require(boolean holds, String key, String expected, String text) {
    if (!holds) {
      throw new WqlException(
          ErrorCode.OPTION,
          "The option %s must be %s, but is \"%s\".".formatted(key, expected, text));
    }
  }
}
