package org.wql.engine.edit;

import org.wql.engine.error.Place;
import org.wql.engine.plan.Subject;

/** How messages repeat a subject, and where they point. */
final class Subjects {
  private Subjects() {}

  static String shown(Subject subject) {
    if (subject instanceof Subject.Edge edge) {
      return edge.source().shown() + " -> " + edge.target().shown();
    }
    return subject instanceof Subject.Named named ? named.ref().shown() : "any state";
  }

  static Place place(Subject subject) {
    if (subject instanceof Subject.Edge edge) {
      return edge.source().place();
    }
    return subject instanceof Subject.Named named ? named.ref().place() : Place.NONE;
  }
}
