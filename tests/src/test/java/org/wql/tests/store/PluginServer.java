package org.wql.tests.store;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.io.fs.FileUtils;

/**
 * A plain Neo4j server in a JVM of its own, with only the built plugin jar and n10s in its plugins
 * folder. The properties {@code server.lib}, {@code server.main} and {@code server.java} choose
 * another release.
 */
final class PluginServer implements AutoCloseable {
  /** What the build has on its class path, and a plain server has not. */
  private static final String NOT_NEO4J =
      ".*(neosemantics|hppc|fastcsv|commons-(statistics|rng|numbers)|harness|selenium|/org/wql/).*";

  private static final int MOST_POLLS = 1500;

  /** Gives tests one server with a heap of 512 MB, emptied for each. */
  static final class Shared implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == PluginServer.class;
    }

    @Override
    public PluginServer resolveParameter(ParameterContext parameter, ExtensionContext context) {
      PluginServer server =
          context
              .getRoot()
              .getStore(ExtensionContext.Namespace.GLOBAL)
              .getOrComputeIfAbsent(PluginServer.class, type -> start("512m"), PluginServer.class);
      server.revive();
      server.bolt.cypher("MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 2000 ROWS");
      return server;
    }
  }

  private final Path home;
  private final String heap;
  private final URI address;
  private Process process;
  private Bolt bolt;

  private PluginServer(String heap) throws IOException {
    this.heap = heap;
    home = Files.createTempDirectory("wql-server");
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = URI.create("bolt://localhost:" + free.getLocalPort());
    }
    Path plugins = Files.createDirectory(home.resolve("plugins"));
    Files.copy(pluginJar(), plugins.resolve("wql.jar"));
    Path n10s =
        classPath()
            .filter(jar -> jar.contains("neosemantics"))
            .map(Path::of)
            .findAny()
            .orElseThrow();
    Files.copy(n10s, plugins.resolve("neosemantics.jar"));
    Files.createDirectory(importDirectory());
    Files.writeString(
        home.resolve("neo4j.conf"),
        """
        server.bolt.listen_address=%s
        server.http.enabled=false
        server.directories.import=import
        server.memory.pagecache.size=128m
        db.tx_log.preallocate=false
        dbms.security.auth_enabled=false
        dbms.security.procedures.allowlist=wql.*,n10s.rdf.stream.*
        dbms.usage_report.enabled=false
        dbms.wql.limits.log_size=200m
        """
            .formatted(address.getAuthority()));
  }

  static PluginServer start(String heap) {
    try {
      PluginServer server = new PluginServer(heap);
      server.launch();
      server.bolt.cypher("CALL wql.setup()");
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Path pluginJar() throws IOException {
    try (Stream<Path> built = Files.list(Samples.ROOT.resolve("procedures/target"))) {
      return built
          .filter(file -> file.getFileName().toString().matches("wql-plugin-.*\\.jar"))
          .findAny()
          .orElseThrow(() -> new AssertionError("The plugin jar is not built. Run ./mvnw verify."));
    }
  }

  private static Stream<String> classPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1));
  }

  private static String neo4jJars() {
    String folder = System.getProperty("server.lib");
    return folder != null
        ? Path.of(folder).toAbsolutePath() + File.separator + "*"
        : classPath()
            .filter(jar -> jar.endsWith(".jar") && !jar.matches(NOT_NEO4J))
            .filter(jar -> !Path.of(jar).getFileName().toString().startsWith("wql-"))
            .collect(Collectors.joining(File.pathSeparator));
  }

  /** The charset is what Java 17 picks for a service that has no locale. */
  void launch() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    process =
        new ProcessBuilder(
                System.getProperty("server.java", java),
                "-Xmx" + heap,
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=" + Effort.of(1, 4),
                "-Dfile.encoding=US-ASCII",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "--add-opens=java.base/java.io=ALL-UNNAMED",
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "-cp",
                neo4jJars() + File.pathSeparator + home.resolve("plugins") + File.separator + "*",
                System.getProperty("server.main", "org.neo4j.server.CommunityEntryPoint"),
                "--home-dir=" + home,
                "--config-dir=" + home)
            .redirectErrorStream(true)
            .redirectOutput(home.resolve("output.log").toFile())
            .start();
    bolt = new Bolt(address);
    for (int polls = 0; !answers(); polls++) {
      if (polls == MOST_POLLS || hasEnded()) {
        kill();
        throw new AssertionError("The server did not start: " + output());
      }
    }
  }

  /** So that a test which ends the server does not fail those after it. */
  private void revive() {
    try {
      if (!process.isAlive()) {
        kill();
        launch();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean answers() {
    try {
      return bolt.value("RETURN 1").equals(1L);
    } catch (Neo4jException notYet) {
      return false;
    }
  }

  private boolean hasEnded() {
    try {
      return process.waitFor(200, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  Bolt bolt() {
    return bolt;
  }

  Path importDirectory() {
    return home.resolve("import");
  }

  private String output() throws IOException {
    return Files.readString(home.resolve("output.log"), StandardCharsets.ISO_8859_1);
  }

  /** As a power cut would: nothing is flushed or closed. */
  void kill() {
    process.destroyForcibly().onExit().join();
    bolt.close();
  }

  @Override
  public void close() throws IOException {
    kill();
    FileUtils.deleteDirectory(home);
  }
}
