package org.wql.cli.workbench;

import java.util.List;
import java.util.Map;
import org.wql.cli.database.FailureException;
import org.wql.engine.base.SourcePosition;
import org.wql.translator.Part;

/**
 * A failure, for the page.
 *
 * @param line in the script, from 1; 0 if the failure has no place there
 * @param column from 1, in code points
 * @param choices the import options that would settle an ambiguous file, with values to suggest
 */
record Diagnostic(
    String code, String message, int line, int column, Map<String, List<String>> choices) {
  static Diagnostic of(FailureException failure) {
    SourcePosition place = Part.placeOf(failure.text());
    return new Diagnostic(
        failure.code(), failure.text(), place.line(), place.column(), failure.choices());
  }
}
