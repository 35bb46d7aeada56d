package org.wql.engine.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Measure;

/** A statement that changes one record. */
public sealed interface RecordEdit extends Statement {
  RecordRef record();

  @Override
  default boolean writes() {
    return true;
  }

  record CreateRecord(RecordRef record, List<Fact> facts, List<Done> steps) implements RecordEdit {}

  record Alter(RecordRef record, List<Fact> facts, List<Done> steps) implements RecordEdit {}

  /** A step that the case has taken. Without IN, its seconds are null. */
  record Done(Ref activity, @Nullable Double seconds) {}

  record DeleteRecord(RecordRef record) implements RecordEdit {}

  record DeleteVariable(RecordRef record, Ref variable) implements RecordEdit {}

  record DeleteDecisions(RecordRef record, Ref state) implements RecordEdit {}

  record DeleteRecordValue(RecordRef record, Measure measure, Subject subject)
      implements RecordEdit {}

  record DeleteRecordProbability(RecordRef record, Subject subject) implements RecordEdit {}
}
