package org.wql.importer.log;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** What an import has to say about its file: errors at a line, and warnings for the report. */
final class Findings {
  private static final class Repeated {
    final long firstLine;
    long count;

    Repeated(long firstLine) {
      this.firstLine = firstLine;
    }
  }

  private final String file;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<String, Repeated> repeated = new LinkedHashMap<>();

  Findings(@Nullable String fileName) {
    file = fileName == null ? "The log" : fileName;
  }

  WqlException error(String cause) {
    return new WqlException(ErrorCode.IMPORT, file + ": " + cause);
  }

  WqlException error(long line, String cause) {
    return new WqlException(ErrorCode.IMPORT, file + ", line " + line + ": " + cause);
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** Notes something that many lines may share. The report says it once, with their number. */
  void warn(long line, String warning) {
    repeated.computeIfAbsent(warning, key -> new Repeated(line)).count++;
  }

  List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    repeated.forEach(
        (warning, lines) ->
            all.add(
                "Line "
                    + lines.firstLine
                    + (lines.count > 1 ? " and " + (lines.count - 1) + " more" : "")
                    + ": "
                    + warning));
    return all;
  }
}
