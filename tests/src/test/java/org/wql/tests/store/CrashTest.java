package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neo4j.driver.Record;
import org.neo4j.driver.exceptions.Neo4jException;

/** Kills the server while one client imports logs and another runs scripts. */
@ExtendWith(PluginServer.Shared.class)
class CrashTest {
  private static final int CASES = Effort.of(300, 10_000);
  private static final int STEPS = 10;
  private static final int STATES = 30;
  private static final String CENSUS =
      """
      MATCH (w:Wql:Workflow)
      RETURN w.name, COUNT { (w)-[:CONTAINS]->() }, COUNT { (w)-[:CONTAINS]->()-[:TRANSITION]->() },
        COUNT { (w)<-[:OF]-() }
      """;

  private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
  private final AtomicInteger names = new AtomicInteger();

  @Test
  void anImportOrAScriptIsWholeOrAbsent(PluginServer server) throws Exception {
    Random random = new Random(1);
    String log = Samples.log(CASES, STEPS);
    for (int kill = 0; kill < Effort.of(1, 30); kill++) {
      Bolt bolt = server.bolt();
      CompletableFuture<Long> imported = new CompletableFuture<>();
      CompletableFuture<Long> ran = new CompletableFuture<>();
      Thread imports = repeat("log", name -> bolt.load(log, Map.of("workflow", name)), imported);
      Thread scripts = repeat("script", name -> bolt.run(script(name), Map.of("w", name)), ran);
      ran.get();
      // Somewhere in the next import, which takes no longer than the last.
      TimeUnit.NANOSECONDS.sleep(random.nextLong(imported.get()));
      server.kill();
      imports.join();
      scripts.join();

      server.launch();

      check(server.bolt());
    }
  }

  @Test
  void anImportInBatchesOrADiscoveryIsWholeOrAbsent(PluginServer server) throws Exception {
    Assumptions.assumeTrue(Effort.LONG, "Each kill costs a start of the server");
    Random random = new Random(2);
    int cases = 2000;
    String log = Samples.log(cases, STEPS);
    server.bolt().load(Samples.log(200, STEPS), Map.of("workflow", "source"));
    server.bolt().run("DISCOVER model FROM source");
    List<Map<String, Object>> model = described(server.bolt(), "model");
    long nodes = server.bolt().nodes();
    for (int kill = 0; kill < Integer.getInteger("rounds", 10); kill++) {
      Bolt bolt = server.bolt();
      CompletableFuture<Long> imported = new CompletableFuture<>();
      CompletableFuture<Long> discovered = new CompletableFuture<>();
      Thread imports =
          repeat(
              "log", name -> bolt.load(log, Map.of("workflow", name, "batchSize", 100)), imported);
      Thread discoveries =
          repeat("twin", name -> bolt.run("DISCOVER " + name + " FROM source"), discovered);
      discovered.get();
      TimeUnit.NANOSECONDS.sleep(random.nextLong(imported.get()));
      server.kill();
      imports.join();
      discoveries.join();
      server.launch();

      for (Map<String, Object> row : server.bolt().query("SHOW WORKFLOWS")) {
        String name = (String) row.get("workflow");
        if (name.startsWith("log")) {
          assertThat(server.bolt().number("MEASURE cases OF " + name)).isEqualTo(cases);
        } else if (name.startsWith("twin")) {
          assertThat(described(server.bolt(), name)).isEqualTo(model);
        } else {
          continue;
        }
        acknowledged.remove(name);
        server.bolt().run("DELETE WORKFLOW " + name);
      }
      assertThat(acknowledged).isEmpty();
      server.bolt().cypher("CALL wql.cleanup()");
      assertThat(server.bolt().nodes()).isEqualTo(nodes);
    }
  }

  private static List<Map<String, Object>> described(Bolt bolt, String workflow) {
    return bolt.query("ESTIMATE name(node), visits, time OF " + workflow + " ORDER BY name(node)");
  }

  /** Stores workflows until the server dies, and reports how long the second one took. */
  private Thread repeat(String kind, Consumer<String> store, CompletableFuture<Long> nanos) {
    Thread thread =
        new Thread(
            () -> {
              try {
                for (int done = 1; ; done++) {
                  String name = kind + names.incrementAndGet();
                  long start = System.nanoTime();
                  store.accept(name);
                  acknowledged.add(name);
                  if (done == 2) {
                    nanos.complete(System.nanoTime() - start);
                  }
                }
              } catch (Neo4jException | IllegalStateException killed) {
                nanos.completeExceptionally(killed);
              }
            });
    thread.start();
    return thread;
  }

  private static String script(String name) {
    StringBuilder script =
        new StringBuilder("CONTEXT <urn:" + name + "#> CREATE WORKFLOW <:w> NAMED $w");
    script.append("; ADD Initial <:s0> TO $w");
    for (int i = 1; i < STATES; i++) {
      String type = i == STATES - 1 ? "Final" : "Simple";
      script.append("; ADD %s <:s%d>, edge(<:s%d>, <:s%d>) TO $w".formatted(type, i, i - 1, i));
      script.append(
          "; SET time(<:s%d> OF $w) = 1; CREATE RECORD r%<d OF $w { n = %<d }".formatted(i));
    }
    return script.toString();
  }

  private void check(Bolt bolt) {
    Set<String> found = new HashSet<>();
    long nodes = 0;
    for (Record row : bolt.cypher(CENSUS)) {
      String name = row.get(0).asString();
      boolean isLog = name.startsWith("log");
      assertThat(List.of(row.get(1).asInt(), row.get(2).asInt(), row.get(3).asInt()))
          .as(name)
          .isEqualTo(
              isLog
                  ? List.of(STEPS + 2, STEPS + 1, CASES)
                  : List.of(STATES, STATES - 1, STATES - 1));
      assertThat(bolt.number((isLog ? "MEASURE" : "ESTIMATE") + " time OF " + name))
          .isCloseTo(isLog ? 60 * (STEPS - 1) : STATES - 1, within(1e-9));
      found.add(name);
      nodes += 1 + row.get(1).asInt() + row.get(3).asInt();
    }
    assertThat(found).containsAll(acknowledged);
    assertThat(bolt.nodes()).isEqualTo(nodes);
    System.out.printf(
        "Killed: %d whole, of which %d not acknowledged%n",
        found.size(), found.size() - acknowledged.size());
    found.forEach(name -> bolt.run("DELETE WORKFLOW " + name));
    acknowledged.clear();
  }
}
