package org.wql.translator;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Comparison;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Horizon;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sensitivity;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser.ByContext;
import org.wql.translator.grammar.WqlParser.ClauseContext;
import org.wql.translator.grammar.WqlParser.CompareContext;
import org.wql.translator.grammar.WqlParser.ComparisonContext;
import org.wql.translator.grammar.WqlParser.EstimateContext;
import org.wql.translator.grammar.WqlParser.ExpressionContext;
import org.wql.translator.grammar.WqlParser.FromContext;
import org.wql.translator.grammar.WqlParser.GivenReachedContext;
import org.wql.translator.grammar.WqlParser.GroupByContext;
import org.wql.translator.grammar.WqlParser.LearnContext;
import org.wql.translator.grammar.WqlParser.LimitContext;
import org.wql.translator.grammar.WqlParser.OrderByContext;
import org.wql.translator.grammar.WqlParser.QuantityContext;
import org.wql.translator.grammar.WqlParser.SensitivityContext;
import org.wql.translator.grammar.WqlParser.SimulationContext;
import org.wql.translator.grammar.WqlParser.SizingContext;
import org.wql.translator.grammar.WqlParser.SoThatContext;
import org.wql.translator.grammar.WqlParser.StartingContext;
import org.wql.translator.grammar.WqlParser.StatementContext;
import org.wql.translator.grammar.WqlParser.ToContext;
import org.wql.translator.grammar.WqlParser.UnderLoadContext;
import org.wql.translator.grammar.WqlParser.UsingAllContext;
import org.wql.translator.grammar.WqlParser.UsingFilterContext;
import org.wql.translator.grammar.WqlParser.UsingRecordContext;
import org.wql.translator.grammar.WqlParser.UsingRecordsContext;
import org.wql.translator.grammar.WqlParser.WhereContext;
import org.wql.translator.grammar.WqlParser.WithOptionsContext;

/** Builds the statements in which cases arrive and compete: UNDER LOAD, SIZE and SIMULATE. */
final class LoadQueryBuilder {
  private static final Set<Class<?>> OWN =
      Set.of(UnderLoadContext.class, StartingContext.class, SoThatContext.class);
  private static final Set<Class<?>> OF_ALL =
      Set.of(
          StartingContext.class,
          WhereContext.class,
          WithOptionsContext.class,
          GivenReachedContext.class,
          UsingRecordContext.class,
          UsingRecordsContext.class,
          UsingFilterContext.class,
          UsingAllContext.class,
          LearnContext.class);
  private static final DateTimeFormatter START =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE)
          .appendPattern("[['T'][ ]HH:mm[:ss[.SSSSSSSSS][.SSSSSS][.SSS]]][XXX]['['VV']']")
          .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private final Terms terms;

  LoadQueryBuilder(Terms terms) {
    this.terms = terms;
  }

  static boolean applies(StatementContext tree) {
    return tree instanceof SizingContext
        || tree instanceof SimulationContext
        || tree.getRuleContexts(ClauseContext.class).stream()
            .anyMatch(clause -> OWN.contains(clause.getClass()));
  }

  LoadQuery build(StatementContext tree) {
    if (tree instanceof SimulationContext simulation) {
      Clauses clauses = clauses(tree, "SIMULATE");
      return new LoadQuery.SimulatedLog(
          clauses.question(simulation.ref()), horizon(clauses, cases(simulation.quantity()), null));
    } else if (tree instanceof SizingContext sizing) {
      return sizing(sizing);
    } else if (tree instanceof SensitivityContext sensitivity) {
      return sensitivity(sensitivity);
    } else if (!(tree instanceof EstimateContext)) {
      throw Source.error(
          ErrorCode.SYNTAX,
          tree,
          "This statement takes no UNDER LOAD, STARTING or SO THAT clause.");
    }
    EstimateContext estimate = (EstimateContext) tree;
    Clauses clauses =
        underLoad(
            tree,
            "ESTIMATE",
            CompareContext.class,
            GroupByContext.class,
            OrderByContext.class,
            LimitContext.class);
    LoadColumns columns = new LoadColumns(terms, clauses);
    Selection selection = columns.selection(estimate.columns());
    return new LoadQuery.LoadEstimate(
        selection,
        columns.grouping(),
        clauses.question(estimate.ref()),
        clauses.scenarios(),
        horizon(clauses),
        estimate.EXPLAIN() != null);
  }

  private Clauses underLoad(StatementContext tree, String statement, Class<?>... taken) {
    if (tree.getRuleContext(UnderLoadContext.class, 0) == null) {
      throw Source.error(
          ErrorCode.SYNTAX, tree, "This " + statement + " lacks its UNDER LOAD clause.");
    }
    return clauses(
        tree,
        statement + " under load",
        Stream.concat(
                Stream.<Class<?>>of(UnderLoadContext.class, FromContext.class, ToContext.class),
                Arrays.stream(taken))
            .toArray(Class<?>[]::new));
  }

  private Clauses clauses(StatementContext tree, String statement, Class<?>... taken) {
    List<ClauseContext> written = tree.getRuleContexts(ClauseContext.class);
    Set<Class<?>> refused = new HashSet<>();
    written.forEach(clause -> refused.add(clause.getClass()));
    refused.removeAll(OF_ALL);
    Arrays.stream(taken).forEach(refused::remove);
    return new Clauses(terms, written, statement, refused);
  }

  private Horizon horizon(Clauses clauses) {
    UnderLoadContext clause = clauses.get(UnderLoadContext.class).orElseThrow();
    if (clause.quantity() == null) {
      return horizon(clauses, null, null);
    } else if (clause.CASES() != null) {
      return horizon(clauses, cases(clause.quantity()), null);
    }
    double seconds = terms.quantity(clause.quantity()).duration();
    if (seconds == 0) {
      throw Source.error(ErrorCode.VALUE, clause.quantity(), "In no time, no case arrives.");
    }
    return horizon(clauses, null, seconds);
  }

  private long cases(QuantityContext tree) {
    long cases = terms.quantity(tree).whole("The number of cases");
    if (cases == 0) {
      throw Source.error(ErrorCode.VALUE, tree, "At least one case has to arrive.");
    }
    return cases;
  }

  private Horizon horizon(Clauses clauses, @Nullable Long cases, @Nullable Double seconds) {
    Token written = clauses.get(StartingContext.class).map(StartingContext::getStop).orElse(null);
    if (written == null) {
      return new Horizon(cases, seconds, Horizon.DEFAULT_START, null);
    }
    String text =
        written.getType() == WqlLexer.PARAMETER
            ? terms.parameter(written).toString()
            : terms.text(written);
    try {
      TemporalAccessor start = START.parse(text.strip());
      return new Horizon(
          cases, seconds, LocalDateTime.from(start), start.query(TemporalQueries.offset()));
    } catch (DateTimeException e) {
      throw new WqlException(
          ErrorCode.VALUE,
          Source.place(written),
          "%s is no instant. Write it like \"2025-03-03T07:00\", with or without an offset."
              .formatted(WqlText.quoted(text)));
    }
  }

  private LoadQuery sensitivity(SensitivityContext tree) {
    Clauses clauses = underLoad(tree, "SENSITIVITY", ByContext.class, LimitContext.class);
    LoadColumns columns = new LoadColumns(terms, clauses);
    Expression result =
        ColumnBuilder.numeric(
            columns.builder(Map.of()).build(tree.expression()), tree.expression());
    columns.require(result, LoadQuery.Grouping.TOTAL, tree.expression());
    return new LoadQuery.LoadSensitivity(
        new Sensitivity(
            result,
            clauses.question(tree.ref()),
            StatementBuilder.swing(terms, clauses),
            clauses.limit()),
        horizon(clauses));
  }

  private LoadQuery sizing(SizingContext tree) {
    Clauses clauses = underLoad(tree, "SIZE", SoThatContext.class);
    ExpressionContext conditions =
        clauses
            .get(SoThatContext.class)
            .orElseThrow(
                () ->
                    Source.error(
                        ErrorCode.SYNTAX,
                        tree,
                        "SIZE needs a target, as in SO THAT waiting <= 10 min."))
            .expression();
    if (conditions.conjunction().size() > 1) {
      throw Source.error(ErrorCode.SYNTAX, conditions, "The conditions of SIZE are joined by AND.");
    }
    LoadColumns columns = new LoadColumns(terms, clauses);
    return new LoadQuery.Sizing(
        terms.nameRefs(tree.name()),
        clauses.question(tree.ref()),
        horizon(clauses),
        conditions.conjunction(0).comparison().stream()
            .map(each -> target(each, columns))
            .toList());
  }

  private static LoadQuery.Target target(ComparisonContext tree, LoadColumns columns) {
    if (tree.comparator() != null && tree.negations.isEmpty()) {
      Comparison comparison = ExpressionBuilder.comparison(tree.comparator());
      List<Expression> sides =
          tree.sum().stream().map(side -> columns.builder(Map.of()).side(side, 0)).toList();
      int side = sides.get(0) instanceof Expression.NumberLiteral ? 1 : 0;
      Expression value = ColumnBuilder.numeric(sides.get(side), tree);
      if (sides.get(1 - side) instanceof Expression.NumberLiteral bound
          && value.leaves().findAny().isPresent()
          && !LoadColumns.isName(value)
          && comparison != Comparison.EQUAL
          && comparison != Comparison.NOT_EQUAL) {
        boolean perResource =
            !value.leaves().allMatch(leaf -> LoadColumns.fits(leaf, LoadQuery.Grouping.TOTAL))
                && value
                    .leaves()
                    .allMatch(leaf -> LoadColumns.fits(leaf, LoadQuery.Grouping.RESOURCE));
        columns.require(
            value,
            perResource ? LoadQuery.Grouping.RESOURCE : LoadQuery.Grouping.TOTAL,
            tree.sum(side));
        return new LoadQuery.Target(
            Source.text(tree.sum(side)),
            value,
            side == 0 ? comparison : ColumnBuilder.mirrored(comparison),
            bound.number(),
            perResource);
      }
    }
    throw Source.error(
        ErrorCode.COLUMNS,
        tree,
        "A condition of SIZE compares a column with a number by <, <=, > or >=, as in waiting <= 10 min.");
  }
}
