package org.wql.translator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.StateType;
import org.wql.engine.plan.RecordEdit;
import org.wql.engine.plan.RecordRef;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Subject;
import org.wql.engine.plan.WorkflowEdit;
import org.wql.engine.plan.WorkflowEdit.Located;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser.AddContext;
import org.wql.translator.grammar.WqlParser.AlterRecordContext;
import org.wql.translator.grammar.WqlParser.AlterWorkflowContext;
import org.wql.translator.grammar.WqlParser.AssignmentContext;
import org.wql.translator.grammar.WqlParser.CreateRecordContext;
import org.wql.translator.grammar.WqlParser.CreateWorkflowContext;
import org.wql.translator.grammar.WqlParser.DeleteArrivalsContext;
import org.wql.translator.grammar.WqlParser.DeleteDecisionsContext;
import org.wql.translator.grammar.WqlParser.DeleteEdgeContext;
import org.wql.translator.grammar.WqlParser.DeleteRecordValueContext;
import org.wql.translator.grammar.WqlParser.DeleteResourceContext;
import org.wql.translator.grammar.WqlParser.DeleteStateContext;
import org.wql.translator.grammar.WqlParser.DeleteValueContext;
import org.wql.translator.grammar.WqlParser.DeleteVariableContext;
import org.wql.translator.grammar.WqlParser.DeleteWorkflowContext;
import org.wql.translator.grammar.WqlParser.EdgeContext;
import org.wql.translator.grammar.WqlParser.ElementContext;
import org.wql.translator.grammar.WqlParser.LocatedContext;
import org.wql.translator.grammar.WqlParser.RecordEditContext;
import org.wql.translator.grammar.WqlParser.RecordRefContext;
import org.wql.translator.grammar.WqlParser.SetParentContext;
import org.wql.translator.grammar.WqlParser.SetValuesContext;
import org.wql.translator.grammar.WqlParser.VariableNameContext;
import org.wql.translator.grammar.WqlParser.WordContext;
import org.wql.translator.grammar.WqlParser.WorkflowEditContext;

/** Builds the statements that change records and workflows. */
final class EditBuilder {
  private final Terms terms;
  private final FactBuilder facts;

  EditBuilder(Terms terms) {
    this.terms = terms;
    this.facts = new FactBuilder(terms);
  }

  RecordEdit recordEdit(RecordEditContext tree) {
    if (tree instanceof CreateRecordContext create) {
      return new RecordEdit.CreateRecord(
          new RecordRef(terms.nameRef(create.name()), terms.ref(create.ref())),
          create.facts() == null ? List.of() : facts.factsBesideSteps(create.facts()),
          create.facts() == null ? List.of() : facts.steps(create.facts()));
    }
    RecordRef record = recordRef(tree.getRuleContext(RecordRefContext.class, 0));
    if (tree instanceof AlterRecordContext alter) {
      return new RecordEdit.Alter(
          record, facts.factsBesideSteps(alter.facts()), facts.steps(alter.facts()));
    } else if (tree instanceof DeleteVariableContext delete) {
      VariableNameContext name = delete.variableName();
      return new RecordEdit.DeleteVariable(
          record, new Ref(Ref.RefKind.NAME, terms.name(name), Source.place(name)));
    } else if (tree instanceof DeleteDecisionsContext delete) {
      return new RecordEdit.DeleteDecisions(record, terms.ref(delete.ref()));
    } else if (tree instanceof DeleteRecordValueContext delete) {
      Subject subject = facts.subject(delete.subject());
      return FactBuilder.isProbability(delete.name())
          ? new RecordEdit.DeleteRecordProbability(record, subject)
          : new RecordEdit.DeleteRecordValue(record, facts.measure(delete.name()), subject);
    }
    return new RecordEdit.DeleteRecord(record);
  }

  RecordRef recordRef(RecordRefContext tree) {
    return new RecordRef(terms.nameRef(tree.name()), terms.optionalRef(tree.ref()));
  }

  WorkflowEdit workflowEdit(WorkflowEditContext tree) {
    if (tree instanceof CreateWorkflowContext create) {
      return new WorkflowEdit.Create(
          terms.ref(create.ref()),
          create.name() == null ? null : terms.name(create.name()),
          create.REPLACE() != null);
    } else if (tree instanceof AddContext add) {
      return add(add);
    } else if (tree instanceof SetParentContext set) {
      return new WorkflowEdit.SetParent(
          set.parentState == null ? null : located(set.parentState),
          set.members.stream().flatMap(this::everyLocated).toList());
    } else if (tree instanceof SetValuesContext set) {
      return new WorkflowEdit.SetValues(set.assignment().stream().map(this::assignment).toList());
    } else if (tree instanceof AlterWorkflowContext alter) {
      return new WorkflowEdit.StoreFacts(terms.ref(alter.ref()), facts.facts(alter.facts()));
    } else if (tree instanceof DeleteResourceContext delete) {
      return new WorkflowEdit.DeleteResource(terms.nameRef(delete.name()), terms.ref(delete.ref()));
    } else if (tree instanceof DeleteArrivalsContext delete) {
      return new WorkflowEdit.DeleteArrivals(
          delete.name() == null ? null : terms.nameRef(delete.name()), terms.ref(delete.ref()));
    } else if (tree instanceof DeleteWorkflowContext delete) {
      return new WorkflowEdit.Delete(terms.ref(delete.ref()), delete.EXISTS() != null);
    } else if (tree instanceof DeleteStateContext delete) {
      return new WorkflowEdit.DeleteState(located(delete.located()));
    } else if (tree instanceof DeleteEdgeContext delete) {
      return new WorkflowEdit.DeleteEdge(
          ends(delete.edge()), edge(delete.edge()).guard(), terms.optionalRef(delete.ref()));
    }
    return deleteValue((DeleteValueContext) tree);
  }

  private WorkflowEdit deleteValue(DeleteValueContext tree) {
    LocatedContext state = tree.located();
    Subject subject = state == null ? ends(tree.edge()) : new Subject.Named(terms.ref(state.state));
    Ref workflow = terms.optionalRef(state == null ? tree.ref() : state.workflow);
    return FactBuilder.isProbability(tree.name())
        ? new WorkflowEdit.DeleteProbability(subject, workflow)
        : new WorkflowEdit.DeleteValue(facts.measure(tree.name()), subject, workflow);
  }

  private WorkflowEdit.Assignment assignment(AssignmentContext tree) {
    return new WorkflowEdit.Assignment(
        facts.subject(tree.subject()), facts.assignment(tree), terms.optionalRef(tree.ref()));
  }

  private Located located(LocatedContext tree) {
    return new Located(terms.ref(tree.state), terms.optionalRef(tree.workflow));
  }

  private Stream<Located> everyLocated(LocatedContext tree) {
    Ref workflow = terms.optionalRef(tree.workflow);
    return terms.refs(List.of(tree.state)).stream().map(state -> new Located(state, workflow));
  }

  private WorkflowEdit add(AddContext tree) {
    List<WorkflowEdit.NewState> states = new ArrayList<>();
    List<WorkflowEdit.NewEdge> edges = new ArrayList<>();
    StateType type = null;
    for (ElementContext element : tree.element()) {
      if (element.edge() != null) {
        edges.add(edge(element.edge()));
        continue;
      }
      type = element.word() == null ? type : type(element.word());
      if (type == null) {
        throw Source.error(
            ErrorCode.SYNTAX, element, "The first state needs a type, as in Simple <:a>.");
      }
      String name = element.name() == null ? null : terms.name(element.name());
      states.add(new WorkflowEdit.NewState(type, terms.ref(element.id), name));
    }
    return new WorkflowEdit.Add(terms.ref(tree.ref()), states, edges);
  }

  private static StateType type(WordContext tree) {
    String written = tree.getText();
    for (StateType type : StateType.values()) {
      if (type.label().equalsIgnoreCase(written)) {
        return type;
      }
    }
    List<String> known = Arrays.stream(StateType.values()).map(StateType::label).toList();
    throw Source.error(
        ErrorCode.UNKNOWN_NAME,
        tree,
        "There is no state type \"%s\".%s".formatted(written, Suggestions.nearest(written, known)));
  }

  private Subject.Edge ends(EdgeContext tree) {
    return new Subject.Edge(terms.ref(tree.source), terms.ref(tree.target));
  }

  private WorkflowEdit.NewEdge edge(EdgeContext tree) {
    Quantity weight = tree.quantity() == null ? null : terms.quantity(tree.quantity());
    String guard = null;
    if (tree.condition != null && weight == null && holdsNumber(tree.condition)) {
      weight = terms.quantity(tree.condition);
    } else if (tree.condition != null) {
      guard = terms.text(tree.condition);
    }
    return new WorkflowEdit.NewEdge(
        terms.ref(tree.source),
        terms.ref(tree.target),
        guard == null || guard.isBlank() ? null : guard,
        weight == null ? null : weight(weight));
  }

  private boolean holdsNumber(Token token) {
    return token.getType() == WqlLexer.PARAMETER
        && Quantity.parse(terms.parameter(token).toString(), SourcePosition.NONE).isPresent();
  }

  private static WorkflowEdit.Weight weight(Quantity written) {
    if (written.ratio() < 0) {
      throw new WqlException(
          ErrorCode.VALUE, written.place(), "A probability may not be negative.");
    }
    return new WorkflowEdit.Weight(written.number(), written.isPercent(), written.place());
  }
}
