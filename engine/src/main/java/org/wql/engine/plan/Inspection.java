package org.wql.engine.plan;

/** A statement that shows what is stored. */
public sealed interface Inspection extends Statement {
  record ShowWorkflows() implements Inspection {}

  record ShowRecords(Ref workflow) implements Inspection {}

  record ShowResources(Ref workflow) implements Inspection {}

  record Retrieve(RecordRef record) implements Inspection {}

  record Describe(Ref workflow) implements Inspection {}

  record Validate(Ref workflow) implements Inspection {}
}
