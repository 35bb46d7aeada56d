package org.wql.engine.query.edit;

import org.wql.engine.base.SourcePosition;
import org.wql.engine.plan.Subject;

/** How messages repeat a subject, and where they point. */
final class SubjectText {
  private SubjectText() {}

  static String shown(Subject subject) {
    if (subject instanceof Subject.Edge edge) {
      return edge.source().shown() + " -> " + edge.target().shown();
    }
    return subject instanceof Subject.Named named ? named.ref().shown() : "any state";
  }

  static SourcePosition place(Subject subject) {
    if (subject instanceof Subject.Edge edge) {
      return edge.source().place();
    }
    return subject instanceof Subject.Named named ? named.ref().place() : SourcePosition.NONE;
  }
}
