package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(PluginServer.Shared.class)
class PluginJarTest {
  @Test
  void theJarCannotClashWithTheServersLibraries() throws IOException {
    try (JarFile jar = new JarFile(PluginServer.pluginJar().toFile())) {
      List<String> files =
          jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName).toList();

      assertThat(files.stream().filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("org/wql/"));
      assertThat(files.stream().filter(name -> name.startsWith("META-INF/services/")))
          .allMatch(name -> name.startsWith("META-INF/services/org.neo4j."));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ttl", "rdf", "jsonld"})
  void aPlainServerImportsRdfAndEstimates(String extension, PluginServer server)
      throws IOException {
    Bolt bolt = server.bolt();
    bolt.load(Samples.resource("visit." + extension).replace("urn:visit#", "urn:visité🩺#"));
    String estimate = "ESTIMATE time OF <urn:visité🩺#visit> TO Röntgen";
    assertThat(bolt.number(estimate)).isEqualTo(90);

    bolt.cypher("MATCH (s:State {name: 'Röntgen'}) SET s.time = 'exponential(30)'");

    assertThat(bolt.number(estimate)).isCloseTo(30, within(1e-9));
  }

  @Test
  void aPlainServerImportsLogsAndDiagramsAndDrawsPaths(PluginServer server) throws IOException {
    Bolt bolt = server.bolt();
    Files.writeString(server.importDirectory().resolve("steps.csv"), Samples.log(3, 4));
    bolt.fetch("file:///steps.csv");
    bolt.load(
        Samples.example("bpmn/day-surgery.bpmn"),
        Map.of("workflow", "drawn", "parameters", Samples.example("bpmn/day-surgery.json")));

    assertThat(bolt.number("ESTIMATE time OF steps")).isCloseTo(180, within(1e-9));
    assertThat(bolt.number("ESTIMATE percentile(time, 90) OF drawn"))
        .isGreaterThan(bolt.number("ESTIMATE median(time) OF drawn"));
    assertThat(
            bolt.value(
                "CALL wql.query('ESTIMATE path OF steps') YIELD graph RETURN length(graph[0])"))
        .isEqualTo(5L);
    assertThat(bolt.export("steps")).contains("wql:Record");
    assertThatThrownBy(() -> bolt.query("ESTIMATE time OF \"100%s\""))
        .hasMessageStartingWith(
            "[WQL-UNKNOWN_NAME] Line 1, column 18: There is no workflow \"100%s\"");
  }
}
