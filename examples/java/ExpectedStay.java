import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.neo4j.driver.AuthToken;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import org.neo4j.driver.exceptions.ClientException;

/**
 * Imports a workflow and estimates a patient's stay. It needs only the Neo4j Java driver. With
 * {@code ./wql serve} running:
 *
 * <pre>
 * java -cp 'cli/target/lib/*' examples/java/ExpectedStay.java bolt://localhost examples/chest-pain.ttl 140
 * </pre>
 */
public class ExpectedStay {
  // Values travel as parameters, both into Cypher and on into WQL.
  private static final String ESTIMATE =
      "ESTIMATE time, cost OF \"chest pain\" WHERE { troponin = $troponin }";

  public static void main(String[] args) throws Exception {
    String password = System.getenv("WQL_PASSWORD");
    AuthToken login = password == null ? AuthTokens.none() : AuthTokens.basic("neo4j", password);

    try (Driver driver = GraphDatabase.driver(args[0], login)) {
      driver.executableQuery("CALL wql.setup()").execute();
      driver
          .executableQuery("CALL wql.import.inline($content)")
          .withParameters(Map.of("content", Files.readString(Path.of(args[1]))))
          .execute();

      Map<String, Object> patient = Map.of("troponin", Double.parseDouble(args[2]));
      Record answer =
          driver
              .executableQuery("CALL wql.query($wql, $params) YIELD row, info")
              .withParameters(Map.of("wql", ESTIMATE, "params", patient))
              .execute()
              .records()
              .get(0);

      Value row = answer.get("row");
      System.out.printf(
          Locale.ROOT,
          "%.0f minutes, cost %.2f%n",
          row.get("time").asDouble() / 60,
          row.get("cost").asDouble());
      answer.get("info").get("warnings").asList(Value::asString).forEach(System.err::println);
    } catch (ClientException e) {
      // The message holds a stable code, such as [WQL-UNKNOWN_NAME].
      System.err.println(e.getMessage());
      System.exit(1);
    }
  }
}
