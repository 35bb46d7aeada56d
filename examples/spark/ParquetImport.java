import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;

/**
 * Sends a log in Parquet files to WQL, each partition in batches over a session of its own. The
 * arguments are the files and the server's URI.
 */
public final class ParquetImport {
  /** The connector calls each row of a batch "event". */
  private static final String QUERY =
      """
      WITH collect(event) AS rows
      CALL wql.import.events(rows, {workflow: 'surgery', costs: ['Cost']}) YIELD counts
      RETURN counts
      """;

  public static void main(String[] arguments) {
    String password = System.getenv("WQL_PASSWORD");
    try (SparkSession spark = SparkSession.builder().appName("WQL import").getOrCreate()) {
      spark
          .read()
          .parquet(arguments[0])
          .write()
          .format("org.neo4j.spark.DataSource")
          .mode(SaveMode.Append)
          .option("url", arguments[1])
          .option("authentication.type", password == null ? "none" : "basic")
          .option("authentication.basic.username", "neo4j")
          .option("authentication.basic.password", password == null ? "" : password)
          .option("query", QUERY)
          .save();
    }
  }
}
