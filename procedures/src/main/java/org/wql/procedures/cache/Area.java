package org.wql.procedures.cache;

/**
 * A part of what is stored that commits change, and readers load, as a whole.
 *
 * @param owner the element id of a workflow's node; empty for an area that spans all workflows
 */
public record Area(Kind kind, String owner) {
  /** Which workflows there are. */
  public static final Area DIRECTORY = new Area(Kind.DIRECTORY, "");

  /** The states, transitions and triples of all workflows. */
  public static final Area ALL_MODELS = new Area(Kind.MODEL, "");

  /** Stands for every area, where a change cannot be placed. */
  public static final Area EVERYTHING = new Area(Kind.EVERYTHING, "");

  /** What an area holds. */
  public enum Kind {
    DIRECTORY,
    MODEL,
    RECORDS,
    EVERYTHING
  }

  public static Area model(String owner) {
    return new Area(Kind.MODEL, owner);
  }

  public static Area records(String owner) {
    return new Area(Kind.RECORDS, owner);
  }
}
