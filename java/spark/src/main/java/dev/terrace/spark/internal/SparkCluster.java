package dev.terrace.spark.internal;

import dev.terrace.cli.internal.Cluster;
import dev.terrace.spark.SparkTaskRunner;
import dev.terrace.tiles.TaskRunner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The Spark application of one command line. */
public final class SparkCluster implements Cluster {
  private final SparkSettings settings;
  private final JavaSparkContext context;
  private final SparkTaskRunner runner;

  /** Found by {@link java.util.ServiceLoader}. */
  public static final class Starter implements Provider {
    @Override
    public Cluster start(String master, OptionalLong memory) throws IOException {
      SparkSettings settings =
          SparkSettings.of(new SparkConf(), master, memory, System.getenv("SPARK_LOCAL_IP"));
      if (settings.memory().isPresent()) {
        // spark-submit has already listed this jar.
        String jars = String.join(",", JavaSparkContext.jarOfClass(SparkCluster.class));
        settings.conf().setIfMissing("spark.jars", jars);
      }
      try {
        return new SparkCluster(settings);
      } catch (Exception e) {
        // Scala throws checked exceptions without declaring them.
        throw new IOException("Spark cannot start on " + master + ": " + e.getMessage(), e);
      }
    }
  }

  private SparkCluster(SparkSettings settings) {
    this.settings = settings;
    context = new JavaSparkContext(settings.conf());
    runner = SparkTaskRunner.of(context);
  }

  @Override
  public Path path(String name) throws IOException {
    return runner.path(name);
  }

  @Override
  public TaskRunner runner() {
    return runner;
  }

  @Override
  public int threads() {
    return settings.threads();
  }

  @Override
  public OptionalLong memory() {
    return settings.memory();
  }

  @Override
  public void close() {
    context.close();
  }
}
