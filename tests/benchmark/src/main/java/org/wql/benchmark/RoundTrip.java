package org.wql.benchmark;

import java.net.InetAddress;
import java.util.Map;
import java.util.function.Consumer;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Session;
import org.wql.cli.server.Address;

/** What an application waits for one small estimate, beside the least that Bolt can take. */
final class RoundTrip {
  private static final String ESTIMATE =
      "CALL wql.query('ESTIMATE time, cost OF \"chest pain\"') YIELD row RETURN row.time";

  /** Driver, server and compiler share the cores, so both sides settle late. */
  private static final double WARM_UP_SECONDS = 20;

  private RoundTrip() {}

  static void compare(Consumer<Comparison> report) throws Exception {
    Address address = Address.claim(InetAddress.getLoopbackAddress(), 0, 0);
    Map<String, String> bolt =
        Map.of(
            "server.bolt.enabled",
            "true",
            "server.bolt.listen_address",
            "localhost:" + address.boltPort());
    Config quiet = Config.builder().withLogging(Logging.none()).withTelemetryDisabled(true).build();
    try (Embedded database = new Embedded(bolt);
        Driver driver = GraphDatabase.driver(address.boltUrl(), AuthTokens.none(), quiet);
        Session session = driver.session()) {
      database.client().importFile(StartUp.example(), Map.of());
      Interleaved<Double, Integer> both =
          Interleaved.warmedFor(
              WARM_UP_SECONDS,
              () -> session.run(ESTIMATE).single().get(0).asDouble(),
              () -> session.run("RETURN 1").single().get(0).asInt());
      Comparison.requireSame("Time", both.ours().answer(), StartUp.expectedTime(), 1e-9);
      report.accept(both.comparison("A small estimate over Bolt", "`RETURN 1`", 0.5, ""));
    }
  }
}
