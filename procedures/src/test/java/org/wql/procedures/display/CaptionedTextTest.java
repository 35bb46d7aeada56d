package org.wql.procedures.display;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptionedTextTest {
  private static final Map<String, String> CAPTIONS =
      Map.of(
          "ready",
          "join before Operate",
          "sid-1",
          "choice after Admit",
          "Patient ready",
          "Patient ready");

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          node;     ready;                            join before Operate
          path;     • → (Patient ready | sid-1) → ⊙;  • → (Patient ready | choice after Admit) → ⊙
          edge;     sid-12 -> already;                sid-12 -> already
          input;    probability("sid-1" -> "Go");     probability("choice after Admit" -> "Go")
          uri;      urn:wql:w#ready;                  urn:wql:w#ready
          scenario; ready;                            ready
          message;  "ready" is never ready;           "join before Operate" is never ready
          """)
  void replacesIdsAndNothingElse(String column, String text, String shown) {
    assertThat(CaptionedText.cell(text, column, CAPTIONS)).isEqualTo(shown);
  }
}
