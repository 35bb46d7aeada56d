package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Matcher;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.translator.Translator;

class OddNamesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "say \"hi\"",
        "it's",
        "`tick`",
        "$x ${y}",
        "two\nlines;\n",
        "🚑 Überführung",
        "back\\slash",
        "<a> -> b",
        "a -- b /* c",
        " ",
        "%s"
      })
  void oddNamesAreKeptAsTheyAre(String name) {
    Session session = new Session();
    String quoted = Translator.quoted(name);
    session.run(
        "CREATE WORKFLOW N ADD Simple N TO N SET N(N OF N) = 3 CREATE RECORD N OF N { N = N time(N) = 1 }"
            .replaceAll("\\bN\\b", Matcher.quoteReplacement(quoted)));
    session.parameters.put("name", name);

    assertThat(session.values("FIND workflow, @a, @a." + quoted + " MATCH @a"))
        .containsExactly(List.of(name, name, 3.0));
    List<List<Object>> facts = session.values("RETRIEVE RECORD $name");
    assertThat(facts.get(0).subList(2, 5)).containsExactly(name, null, name);
    session.run(
        "CREATE RECORD copy OF $name {" + facts.get(0).get(0) + " " + facts.get(1).get(0) + "}");
    assertThat(session.values("RETRIEVE RECORD copy")).isEqualTo(facts);
  }
}
