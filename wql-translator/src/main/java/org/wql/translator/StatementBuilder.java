package org.wql.translator;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Explain;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Inspection;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.plan.Statement;
import org.wql.engine.plan.Worklist;
import org.wql.translator.grammar.WqlParser;
import org.wql.translator.grammar.WqlParser.ByContext;
import org.wql.translator.grammar.WqlParser.CompareContext;
import org.wql.translator.grammar.WqlParser.ContextContext;
import org.wql.translator.grammar.WqlParser.DescribeContext;
import org.wql.translator.grammar.WqlParser.EditRecordContext;
import org.wql.translator.grammar.WqlParser.EditWorkflowContext;
import org.wql.translator.grammar.WqlParser.EstimateContext;
import org.wql.translator.grammar.WqlParser.FindContext;
import org.wql.translator.grammar.WqlParser.GroupByContext;
import org.wql.translator.grammar.WqlParser.InspectContext;
import org.wql.translator.grammar.WqlParser.InspectionContext;
import org.wql.translator.grammar.WqlParser.MeasurementContext;
import org.wql.translator.grammar.WqlParser.OrderByContext;
import org.wql.translator.grammar.WqlParser.ResumeContext;
import org.wql.translator.grammar.WqlParser.RetrieveContext;
import org.wql.translator.grammar.WqlParser.SensitivityContext;
import org.wql.translator.grammar.WqlParser.ShowRecordsContext;
import org.wql.translator.grammar.WqlParser.ShowResourcesContext;
import org.wql.translator.grammar.WqlParser.StatementContext;
import org.wql.translator.grammar.WqlParser.ValidateContext;
import org.wql.translator.grammar.WqlParser.WorklistContext;

/** Builds the statements of one script, in order, and keeps its CONTEXT. */
final class StatementBuilder {
  private static final double DEFAULT_SWING = 0.1;

  private final Terms terms;

  StatementBuilder(Terms terms) {
    this.terms = terms;
  }

  @Nullable String context() {
    return terms.context();
  }

  /** Empty for a CONTEXT. */
  Optional<Statement> build(StatementContext tree) {
    if (tree instanceof ContextContext) {
      terms.setContext(tree.getStop());
      return Optional.empty();
    }
    try {
      return Optional.of(statement(tree));
    } catch (StackOverflowError e) {
      throw Source.error(
          ErrorCode.LIMIT, tree, "The nesting is deeper than this Java's stack allows.");
    }
  }

  private Statement statement(StatementContext tree) {
    if (LoadQueryBuilder.applies(tree)) {
      return new LoadQueryBuilder(terms).build(tree);
    } else if (tree instanceof EstimateContext estimate) {
      return estimate.EXPLAIN() == null ? estimate(estimate) : new Explain(estimate(estimate));
    } else if (tree instanceof MeasurementContext measurement) {
      return measurement(measurement);
    } else if (tree instanceof SensitivityContext sensitivity) {
      return sensitivity(sensitivity);
    } else if (tree instanceof FindContext find) {
      return new FindBuilder(terms).build(find);
    } else if (tree instanceof WqlParser.DiscoverContext discover) {
      return new DiscoverBuilder(terms).build(discover);
    } else if (tree instanceof WorklistContext list) {
      return new Worklist(terms.ref(list.workflow), terms.optionalRef(list.role));
    } else if (tree instanceof EditRecordContext edit) {
      return new EditBuilder(terms).recordEdit(edit.recordEdit());
    } else if (tree instanceof EditWorkflowContext edit) {
      return new EditBuilder(terms).workflowEdit(edit.workflowEdit());
    }
    return inspection(((InspectContext) tree).inspection());
  }

  private Estimate estimate(EstimateContext tree) {
    Clauses clauses = new Clauses(terms, tree.clause(), "ESTIMATE", Set.of(ByContext.class));
    Selection selection =
        new SelectionBuilder(terms, clauses, /* measured= */ false).build(tree.columns());
    return new Estimate(selection, clauses.question(tree.ref()), clauses.scenarios());
  }

  private Measurement measurement(MeasurementContext tree) {
    Clauses clauses =
        new Clauses(
            terms,
            tree.clause(),
            "MEASURE",
            Set.of(ByContext.class, CompareContext.class, ResumeContext.class));
    SelectionBuilder builder = new SelectionBuilder(terms, clauses, /* measured= */ true);
    Selection selection = builder.build(tree.columns());
    return new Measurement(selection, clauses.question(tree.ref()), builder.keys());
  }

  private Sensitivity sensitivity(SensitivityContext tree) {
    Clauses clauses =
        new Clauses(
            terms,
            tree.clause(),
            "SENSITIVITY",
            Set.of(CompareContext.class, GroupByContext.class, OrderByContext.class));
    ColumnBuilder builder = new ColumnBuilder(terms, Map.of());
    Expression result = builder.build(tree.expression());
    for (ColumnRequirement need : builder.needs()) {
      if (need.kind() != ColumnRequirement.Kind.TOTAL) {
        throw need.refused("but SENSITIVITY needs one number about the whole run, such as time.");
      }
    }
    return new Sensitivity(
        ColumnBuilder.numeric(result, tree.expression()),
        clauses.question(tree.ref()),
        swing(terms, clauses),
        clauses.limit());
  }

  static double swing(Terms terms, Clauses clauses) {
    ByContext tree = clauses.get(ByContext.class).orElse(null);
    if (tree == null) {
      return DEFAULT_SWING;
    }
    double swing = terms.quantity(tree.quantity()).ratio();
    if (swing <= 0 || swing > 1) {
      throw Source.error(
          ErrorCode.VALUE, tree, "BY takes a share above 0 and up to 100%, as in BY 10%.");
    }
    return swing;
  }

  private Inspection inspection(InspectionContext tree) {
    if (tree instanceof ShowRecordsContext show) {
      return new Inspection.ShowRecords(terms.ref(show.ref()));
    } else if (tree instanceof ShowResourcesContext show) {
      return new Inspection.ShowResources(terms.ref(show.ref()));
    } else if (tree instanceof RetrieveContext retrieve) {
      return new Inspection.Retrieve(new EditBuilder(terms).recordRef(retrieve.recordRef()));
    } else if (tree instanceof DescribeContext describe) {
      return new Inspection.Describe(terms.ref(describe.ref()));
    } else if (tree instanceof ValidateContext validate) {
      return new Inspection.Validate(terms.ref(validate.ref()));
    }
    return new Inspection.ShowWorkflows();
  }
}
