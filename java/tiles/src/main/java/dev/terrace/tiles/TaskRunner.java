package dev.terrace.tiles;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;

/**
 * Runs the tasks of a tiled solve: on local threads by default, or on a cluster. Tasks exchange
 * their data through files, so every machine must see the input and the output's folder. A task may
 * run more than once, even twice at the same time, and gives the same result each time.
 */
public interface TaskRunner {
  /**
   * Runs tasks 0 to {@code count} − 1 of a stage, in any order. It returns once all are done, or
   * once {@code cancelled} is true and none runs any longer. If a task fails, so does this, with
   * that task's exception where it is an {@link IOException}, an {@link IllegalArgumentException}
   * or an {@link OutOfMemoryError}.
   *
   * @param done gets the result and number of each task once, as it ends, on the calling thread
   */
  <R extends Serializable> void run(
      Stage<R> stage, int count, ObjIntConsumer<R> done, BooleanSupplier cancelled)
      throws IOException;

  /**
   * Tasks that do not depend on each other.
   *
   * @param <R> the result of a task
   */
  interface Stage<R extends Serializable> extends Serializable {
    /** Prepares to run tasks, one at a time, on the calling thread. */
    Worker<R> open(Host host) throws IOException;
  }

  /**
   * What one thread keeps from task to task.
   *
   * @param <R> the result of a task
   */
  interface Worker<R extends Serializable> extends Closeable {
    /**
     * Runs one task.
     *
     * @throws java.util.concurrent.CancellationException if the host says to stop
     */
    R run(int task) throws IOException;

    @Override
    default void close() throws IOException {}
  }

  /** The machine that a worker runs on. */
  interface Host {
    /** The file that the solver's caller knows as a path with this {@link Path#toUri URI}. */
    Path path(URI location) throws IOException;

    /** Whether to stop. Any thread may ask. */
    boolean cancelled();
  }
}
