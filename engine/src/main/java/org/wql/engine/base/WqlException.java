package org.wql.engine.base;

/** A failure that the user can act on. Its message starts with {@code [WQL-<CODE>]}. */
public class WqlException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ErrorCode code;
  private final String detail;
  private final transient SourcePosition place;

  public WqlException(ErrorCode code, String detail) {
    this(code, SourcePosition.NONE, detail);
  }

  public WqlException(ErrorCode code, SourcePosition place, String detail) {
    this(code, place, detail, "");
  }

  private WqlException(ErrorCode code, SourcePosition place, String detail, String excerpt) {
    super("[WQL-" + code + "] " + position(place) + detail + excerpt);
    this.code = code;
    this.detail = detail;
    this.place = place;
  }

  private static String position(SourcePosition place) {
    return place.line() == 0 ? "" : "Line " + place.line() + ", column " + place.column() + ": ";
  }

  public ErrorCode code() {
    return code;
  }

  /** The message without its code and place. */
  public String detail() {
    return detail;
  }

  public SourcePosition place() {
    return place;
  }

  /** This error at the given place, unless it knows its own. */
  public WqlException at(SourcePosition fallback) {
    return place.line() == 0 ? new WqlException(code, fallback, detail) : this;
  }

  /** This error, followed by its line of the script and a caret. */
  public WqlException in(String script) {
    return place.line() == 0
        ? this
        : new WqlException(code, place, detail, "\n" + place.excerpt(script));
  }
}
