import org.apache.spark.sql.SparkSession;

/** Writes a CSV log as four Parquet files, over which the events of each case are spread. */
public final class CsvToParquet {
  public static void main(String[] arguments) {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      spark
          .read()
          .option("header", true)
          .option("inferSchema", true)
          .csv(arguments[0])
          .repartition(4)
          .write()
          .parquet(arguments[1]);
    }
  }
}
