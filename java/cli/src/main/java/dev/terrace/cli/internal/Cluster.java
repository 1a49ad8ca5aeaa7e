package dev.terrace.cli.internal;

import dev.terrace.tiles.TaskRunner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalLong;

/** A running Spark application. */
public interface Cluster extends AutoCloseable {
  /** A service, which {@code terrace-spark.jar} provides. */
  interface Provider {
    /**
     * Starts an application.
     *
     * @param memory the bytes that the tasks of one executor may use together, if the user said
     */
    Cluster start(String master, OptionalLong memory) throws IOException;
  }

  /** Returns the file that the user means by a path or a URI. */
  Path path(String name) throws IOException;

  /** Returns what runs tasks on the executors. */
  TaskRunner runner();

  /** Returns how many tasks one executor runs at once. */
  int threads();

  /** Returns the bytes that those tasks may use together, unless they run in this JVM. */
  OptionalLong memory();

  @Override
  void close();
}
