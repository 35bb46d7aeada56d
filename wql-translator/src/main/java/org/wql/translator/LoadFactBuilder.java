package org.wql.translator;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.LoadChange;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Visits;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.plan.Fact;
import org.wql.engine.plan.Subject;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser;
import org.wql.translator.grammar.WqlParser.ArrivalsContext;
import org.wql.translator.grammar.WqlParser.ClaimsContext;
import org.wql.translator.grammar.WqlParser.CountContext;
import org.wql.translator.grammar.WqlParser.DuringContext;
import org.wql.translator.grammar.WqlParser.LoadContext;
import org.wql.translator.grammar.WqlParser.NameContext;
import org.wql.translator.grammar.WqlParser.NeedsContext;
import org.wql.translator.grammar.WqlParser.OvertimeContext;
import org.wql.translator.grammar.WqlParser.PayContext;
import org.wql.translator.grammar.WqlParser.PerContext;
import org.wql.translator.grammar.WqlParser.QuantityContext;
import org.wql.translator.grammar.WqlParser.RefContext;
import org.wql.translator.grammar.WqlParser.ResizeContext;
import org.wql.translator.grammar.WqlParser.ScaleArrivalsContext;
import org.wql.translator.grammar.WqlParser.ShiftContext;
import org.wql.translator.grammar.WqlParser.ShiftsContext;
import org.wql.translator.grammar.WqlParser.TimeWithContext;
import org.wql.translator.grammar.WqlParser.TimezoneContext;

/** Builds a fact about resources or arrivals. */
final class LoadFactBuilder {
  private static final BigDecimal HOUR = BigDecimal.valueOf(3600);

  private final Terms terms;
  private final FactBuilder facts;

  LoadFactBuilder(Terms terms, FactBuilder facts) {
    this.terms = terms;
    this.facts = facts;
  }

  Fact build(LoadContext tree) {
    try {
      return new Fact.LoadFact(
          change(tree),
          step(tree),
          tree instanceof ArrivalsContext stream && stream.facts() != null
              ? facts.facts(stream.facts())
              : List.of(),
          otherReading(tree),
          Source.place(tree));
    } catch (WqlException e) {
      throw e.at(Source.place(tree));
    }
  }

  private @Nullable Subject step(LoadContext tree) {
    RefContext state = tree.getRuleContext(RefContext.class, 0);
    return tree instanceof TimeWithContext time
        ? facts.subject(time.subject())
        : state == null ? null : new Subject.Named(terms.ref(state));
  }

  private LoadChange change(LoadContext tree) {
    if (tree instanceof ShiftsContext pool) {
      return new LoadChange.Shifts(
          terms.name(pool.name()), pool.shift().stream().map(this::shift).toList());
    } else if (tree instanceof ResizeContext resize) {
      int change = count(resize.count());
      return new LoadChange.Resize(
          resize.name() == null ? null : terms.name(resize.name()),
          resize.sign.getText().equals("+=") ? change : -change);
    } else if (tree instanceof PayContext pay) {
      if (pay.per() == null) {
        throw new WqlException(ErrorCode.SYNTAX, "Pay is for a time, as in COSTS 45 PER h.");
      }
      return new LoadChange.Pay(terms.name(pay.name()), perHour(pay.quantity(), pay.per()));
    } else if (tree instanceof OvertimeContext overtime) {
      return new LoadChange.Overtime(terms.name(overtime.name()));
    } else if (tree instanceof NeedsContext needs) {
      return new LoadChange.Needs(needs.claims().stream().map(this::alternative).toList());
    } else if (tree instanceof TimeWithContext time) {
      return timeWith(time);
    } else if (tree instanceof ArrivalsContext arrivals) {
      return new LoadChange.Arrivals(
          new ArrivalStream(
              arrivals.name() == null ? ArrivalStream.UNNAMED : terms.name(arrivals.name()),
              process(arrivals),
              arrivals.count() == null ? 0 : count(arrivals.count()),
              List.of()));
    } else if (tree instanceof ScaleArrivalsContext scale) {
      return new LoadChange.ScaleArrivals(
          scale.name() == null ? null : terms.name(scale.name()), factor(scale.quantity()));
    }
    return new LoadChange.Zone(zone(((TimezoneContext) tree).name()));
  }

  private Resource.Shift shift(ShiftContext tree) {
    return new Resource.Shift(count(tree.count()), during(tree.during()));
  }

  private int count(CountContext tree) {
    Quantity written = terms.quantity(tree.getStop());
    double number = written.value();
    if (!written.unit().isEmpty()
        || number != Math.rint(number)
        || Math.abs(number) > Resource.MOST_UNITS) {
      throw Source.error(
          ErrorCode.VALUE, tree, "Expected a whole number up to " + Resource.MOST_UNITS + ".");
    }
    return (int) (tree.getChildCount() > 1 ? -number : number);
  }

  private WeeklySchedule during(@Nullable DuringContext tree) {
    if (tree == null) {
      return WeeklySchedule.ALWAYS;
    }
    try {
      return WeeklySchedule.parse(terms.text(tree.getStop()));
    } catch (WqlException e) {
      throw e.at(Source.place(tree.getStop()));
    }
  }

  private double perHour(QuantityContext amount, PerContext per) {
    Quantity number = terms.quantity(amount);
    Quantity period =
        per.word() == null
            ? terms.quantity(per.quantity())
            : Quantity.parse("1" + per.word().getText(), Source.place(per.word()))
                .orElseThrow(
                    () -> Quantity.unknownUnit(per.word().getText(), Source.place(per.word())));
    if (!number.unit().isEmpty() || number.value() < 0 || period.duration() == 0) {
      throw Source.error(
          ErrorCode.VALUE,
          amount,
          "Expected a plain number, 0 or more, PER some time, as in 6 PER h.");
    }
    return number
        .number()
        .multiply(HOUR)
        .divide(BigDecimal.valueOf(period.duration()), MathContext.DECIMAL128)
        .doubleValue();
  }

  private double factor(QuantityContext tree) {
    double factor = terms.quantity(tree).ratio();
    if (factor < 0) {
      throw Source.error(ErrorCode.VALUE, tree, "This factor may not be negative.");
    }
    return factor;
  }

  private Need.Alternative alternative(ClaimsContext tree) {
    return new Need.Alternative(
        tree.claim().stream()
            .map(
                claim ->
                    new Need.Claim(
                        terms.name(claim.name()), claim.count() == null ? 1 : count(claim.count())))
            .toList());
  }

  private LoadChange timeWith(TimeWithContext tree) {
    if (!facts.measure(tree.name(0)).isTime()) {
      throw new WqlException(
          ErrorCode.VALUE,
          "Only a time can be given BY a resource. For its pay, write RESOURCE name COSTS 45 PER h.");
    }
    String resource = terms.name(tree.name(1));
    if (tree.value() == null) {
      return new LoadChange.ScaleTimeWith(resource, factor(tree.quantity()));
    }
    Value time = facts.value(tree.value(), Measure.TIME);
    Values.requireTime(time);
    return new LoadChange.TimeWith(resource, time);
  }

  private ArrivalProcess process(ArrivalsContext tree) {
    return tree.value() != null
        ? new ArrivalProcess.Gaps(facts.value(tree.value(), Measure.TIME), during(tree.during()))
        : new ArrivalProcess.Poisson(
            tree.rate().stream()
                .map(
                    rate ->
                        new ArrivalProcess.Rate(
                            perHour(rate.quantity(), rate.per()), during(rate.during())))
                .toList());
  }

  private ZoneId zone(NameContext tree) {
    String name = terms.name(tree);
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw Source.error(
          ErrorCode.VALUE,
          tree,
          "There is no time zone %s.%s"
              .formatted(
                  WqlText.quoted(name), Suggestions.nearest(name, ZoneId.getAvailableZoneIds())));
    }
  }

  /** No word is reserved, so {@code resource x = 3} may be a transition's name and a variable. */
  private List<Fact> otherReading(LoadContext tree) {
    List<Token> tokens = new ArrayList<>();
    collect(tree, tokens);
    List<Fact> reading = new ArrayList<>();
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      if (isSymbol(token) || token.getType() == WqlLexer.PARAMETER) {
        return List.of();
      } else if (i + 2 < tokens.size() && tokens.get(i + 1).getText().equals("=")) {
        Token value = tokens.get(i + 2);
        if (isSymbol(value)) {
          return List.of();
        }
        reading.add(
            new Fact.VariableFact(
                terms.text(token),
                switch (value.getType()) {
                  case WqlLexer.NUMBER -> terms.quantity(value).value();
                  case WqlLexer.PARAMETER -> terms.scalar(value);
                  default -> terms.text(value);
                },
                Source.place(token)));
        i += 2;
      } else {
        reading.add(
            new Fact.DecisionFact(
                new Subject.Named(terms.ref(token)), Visits.ALL, Source.place(token)));
      }
    }
    return reading;
  }

  private static boolean isSymbol(Token token) {
    return WqlParser.VOCABULARY.getSymbolicName(token.getType()) == null;
  }

  private static void collect(ParseTree tree, List<Token> tokens) {
    if (tree instanceof TerminalNode leaf) {
      tokens.add(leaf.getSymbol());
    }
    for (int i = 0; i < tree.getChildCount(); i++) {
      collect(tree.getChild(i), tokens);
    }
  }
}
