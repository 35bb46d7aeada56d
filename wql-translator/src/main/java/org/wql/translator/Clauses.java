package org.wql.translator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Guard;
import org.wql.engine.base.InstantText;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Resume;
import org.wql.engine.plan.Sources;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser.AsOfContext;
import org.wql.translator.grammar.WqlParser.ClauseContext;
import org.wql.translator.grammar.WqlParser.CompareContext;
import org.wql.translator.grammar.WqlParser.ExpressionContext;
import org.wql.translator.grammar.WqlParser.FromContext;
import org.wql.translator.grammar.WqlParser.GivenReachedContext;
import org.wql.translator.grammar.WqlParser.LearnContext;
import org.wql.translator.grammar.WqlParser.LimitContext;
import org.wql.translator.grammar.WqlParser.OrderByContext;
import org.wql.translator.grammar.WqlParser.RefContext;
import org.wql.translator.grammar.WqlParser.ResumeContext;
import org.wql.translator.grammar.WqlParser.ScalarContext;
import org.wql.translator.grammar.WqlParser.ScenarioContext;
import org.wql.translator.grammar.WqlParser.SettingContext;
import org.wql.translator.grammar.WqlParser.SettingsContext;
import org.wql.translator.grammar.WqlParser.SortKeyContext;
import org.wql.translator.grammar.WqlParser.ToContext;
import org.wql.translator.grammar.WqlParser.UsingAllContext;
import org.wql.translator.grammar.WqlParser.UsingFilterContext;
import org.wql.translator.grammar.WqlParser.UsingOpenContext;
import org.wql.translator.grammar.WqlParser.UsingRecordContext;
import org.wql.translator.grammar.WqlParser.UsingRecordsContext;
import org.wql.translator.grammar.WqlParser.WhereContext;
import org.wql.translator.grammar.WqlParser.WithOptionsContext;

/** The clauses of one query. They come in any order, each at most once. */
final class Clauses {
  private final Terms terms;
  private final Map<Class<?>, ClauseContext> byKind = new HashMap<>();

  /** Refuses the kinds of clause that the statement does not take. */
  Clauses(Terms terms, List<ClauseContext> trees, String statement, Set<Class<?>> refused) {
    this.terms = terms;
    for (ClauseContext tree : trees) {
      String keyword = tree.getStart().getText().toUpperCase(Locale.ROOT);
      if (refused.contains(tree.getClass())) {
        throw Source.error(ErrorCode.SYNTAX, tree, statement + " takes no " + keyword + " clause.");
      }
      if (byKind.put(tree.getClass(), tree) != null) {
        throw Source.error(ErrorCode.SYNTAX, tree, "This " + keyword + " clause is there twice.");
      }
    }
  }

  <T extends ClauseContext> Optional<T> get(Class<T> kind) {
    return Optional.ofNullable(kind.cast(byKind.get(kind)));
  }

  List<SortKeyContext> sortKeys() {
    return get(OrderByContext.class).map(OrderByContext::sortKey).orElse(List.of());
  }

  @Nullable Long limit() {
    return get(LimitContext.class)
        .map(limit -> terms.quantity(limit.quantity()).whole("LIMIT"))
        .orElse(null);
  }

  Question question(RefContext workflow) {
    return new Question(
        terms.ref(workflow),
        get(FromContext.class).map(from -> terms.ref(from.ref())).orElse(null),
        get(ToContext.class).map(to -> terms.refs(to.ref())).orElse(List.of()),
        get(GivenReachedContext.class).isPresent(),
        sources(),
        get(ResumeContext.class).map(this::resume).orElse(null),
        get(WhereContext.class)
            .map(where -> new FactBuilder(terms).facts(where.facts()))
            .orElse(List.of()),
        get(WithOptionsContext.class)
            .map(clause -> options(terms, clause.settings()))
            .orElse(Map.of()));
  }

  private Resume resume(ResumeContext tree) {
    if (get(FromContext.class).isPresent()) {
      throw Source.error(
          ErrorCode.SYNTAX, tree, "RESUME starts where the record stands, so it takes no FROM.");
    }
    if (tree.quantity() != null && get(AsOfContext.class).isPresent()) {
      throw Source.error(
          ErrorCode.SYNTAX,
          tree,
          "AS OF gives each case its own idle time, so RESUME takes no AFTER.");
    }
    return new Resume(
        tree.name() == null ? null : terms.nameRef(tree.name()),
        tree.expression() == null ? null : condition(tree.expression()),
        tree.quantity() == null ? 0 : terms.quantity(tree.quantity()).duration(),
        Source.place(tree));
  }

  Sources sources() {
    return new Sources(
        get(UsingRecordContext.class).map(using -> terms.nameRef(using.name())).orElse(null),
        get(UsingRecordsContext.class).map(using -> terms.nameRefs(using.name())).orElse(List.of()),
        Stream.of(
                get(UsingFilterContext.class).map(UsingFilterContext::expression),
                get(UsingOpenContext.class).map(UsingOpenContext::expression))
            .flatMap(Optional::stream)
            .map(this::condition)
            .reduce(Guard.And::new)
            .orElse(null),
        get(UsingAllContext.class).isPresent(),
        get(UsingOpenContext.class).isPresent(),
        get(AsOfContext.class).map(this::instant).orElse(null),
        get(LearnContext.class).isPresent());
  }

  private Guard condition(ExpressionContext tree) {
    return new CaseFormulaBuilder(terms, /* inColumn= */ false).build(tree);
  }

  private InstantText instant(AsOfContext tree) {
    Token written = tree.getStop();
    try {
      return InstantText.required(
          tree.PARAMETER() == null ? terms.text(written) : terms.parameter(written).toString());
    } catch (WqlException e) {
      throw e.at(Source.place(written));
    }
  }

  static Map<String, Object> options(Terms terms, SettingsContext tree) {
    Map<String, Object> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (SettingContext setting : tree.setting()) {
      String key = terms.name(setting.name());
      Object value = optionValue(terms, setting.scalar());
      try {
        Options unused = Options.DEFAULTS.with(Map.of(key, value));
      } catch (WqlException e) {
        throw e.at(Source.place(setting));
      }
      if (options.put(key, value) != null) {
        throw Source.error(ErrorCode.OPTION, setting, "The option " + key + " is set twice.");
      }
    }
    return options;
  }

  /** A number stays as it was written, since a seed has more digits than a double. */
  static Object optionValue(Terms terms, ScalarContext tree) {
    if (tree.getStart().getType() == WqlLexer.PARAMETER && tree.getStart().equals(tree.getStop())) {
      return terms.parameter(tree.getStart());
    }
    return tree.quantity() != null ? tree.getText() : terms.scalar(tree);
  }

  List<Estimate.NamedScenario> scenarios() {
    List<Estimate.NamedScenario> scenarios = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (ScenarioContext tree :
        get(CompareContext.class).map(CompareContext::scenario).orElse(List.of())) {
      String name = terms.name(tree.name());
      if (!names.add(name)) {
        throw Source.error(
            ErrorCode.DUPLICATE_NAME,
            tree,
            "Two scenarios are named " + WqlText.quoted(name) + ".");
      }
      scenarios.add(new Estimate.NamedScenario(name, new FactBuilder(terms).facts(tree.facts())));
    }
    return scenarios;
  }
}
