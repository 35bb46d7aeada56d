package org.wql.procedures.cache;

/**
 * A part of what is stored that commits change, and readers load, as a whole.
 *
 * @param owner the element id of a workflow's node; empty for an area that spans all workflows
 */
public record CacheScope(Kind kind, String owner) {
  /** Which workflows there are. */
  public static final CacheScope DIRECTORY = new CacheScope(Kind.DIRECTORY, "");

  /** The states, transitions and triples of all workflows. */
  public static final CacheScope ALL_MODELS = new CacheScope(Kind.MODEL, "");

  /** Stands for every area, where a change cannot be placed. */
  public static final CacheScope EVERYTHING = new CacheScope(Kind.EVERYTHING, "");

  /** What an area holds. */
  public enum Kind {
    DIRECTORY,
    MODEL,
    RECORDS,
    EVERYTHING
  }

  public static CacheScope model(String owner) {
    return new CacheScope(Kind.MODEL, owner);
  }

  public static CacheScope records(String owner) {
    return new CacheScope(Kind.RECORDS, owner);
  }
}
