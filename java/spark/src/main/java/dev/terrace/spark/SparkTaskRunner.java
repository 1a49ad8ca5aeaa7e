package dev.terrace.spark;

import dev.terrace.spark.internal.StageJob;
import dev.terrace.spark.internal.hadoop.HadoopFiles;
import dev.terrace.tiles.TaskRunner;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs the tasks of a tiled solve on Spark's executors, which read their own tiles through Hadoop's
 * file systems. For one tile size, the answer has the bits of a local solve.
 *
 * <pre>{@code
 * SparkTaskRunner spark = SparkTaskRunner.of(context);
 * TiledSolver.on(spark.path("hdfs:///scans/noisy.zarr"))
 *     .runner(spark)
 *     .build()
 *     .denoise(spark.path("hdfs:///scans/clean.zarr"));
 * }</pre>
 *
 * <p>A runner is thread-safe, and leaves its context open.
 */
public final class SparkTaskRunner implements TaskRunner {
  private final JavaSparkContext context;
  private final HadoopFiles files;

  private SparkTaskRunner(JavaSparkContext context) {
    this.context = context;
    files = new HadoopFiles(context.hadoopConfiguration());
  }

  /** Returns a runner. Driver and executors use the context's Hadoop configuration as it is now. */
  public static SparkTaskRunner of(JavaSparkContext context) {
    return new SparkTaskRunner(context);
  }

  /**
   * Returns a file to give to the solver. The name is read as by Hadoop's own tools: one without a
   * scheme lies on {@code fs.defaultFS}. A {@code file:} must have the same name on every machine.
   *
   * @throws IOException if Hadoop has no file system for it
   */
  public Path path(String name) throws IOException {
    return files.path(name);
  }

  @Override
  public <R extends Serializable> void run(
      Stage<R> stage, int count, ObjIntConsumer<R> done, BooleanSupplier cancelled)
      throws IOException {
    if (count > 0 && !cancelled.getAsBoolean()) {
      new StageJob<>(context, files, stage, count).run(done, cancelled);
    }
  }
}
