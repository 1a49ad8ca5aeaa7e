package dev.terrace.spark.internal;

import dev.terrace.spark.internal.hadoop.HadoopFiles;
import dev.terrace.tiles.TaskRunner;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.function.ObjIntConsumer;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function;

/**
 * What one Spark task does: it runs consecutive tasks of a stage on one worker.
 *
 * <p>The results travel as bytes, in Java's serialized form, whichever {@code spark.serializer} is
 * set. An {@link IOException} is thrown, so that Spark tries again, perhaps on another machine. Bad
 * input and a lack of memory would only recur, so they travel in place of the results.
 */
final class Batch<R extends Serializable> implements Function<Integer, byte[]> {
  private static final long serialVersionUID = 1;

  /** Enough batches to keep every core busy to the end, and to show progress. */
  private static final int BATCHES_PER_CORE = 32;

  /** A lost executor loses no more tasks than this on each of its cores. */
  private static final int MAX_SIZE = 16;

  private final TaskRunner.Stage<R> stage;
  private final HadoopFiles files;
  private final int tasks;
  private final int size;

  Batch(TaskRunner.Stage<R> stage, HadoopFiles files, int tasks, int cores) {
    this.stage = stage;
    this.files = files;
    this.tasks = tasks;
    size = Math.max(1, Math.min(MAX_SIZE, tasks / BATCHES_PER_CORE / Math.max(1, cores)));
  }

  /** Returns the number of batches. */
  int count() {
    return (tasks - 1) / size + 1;
  }

  private int end(int batch) {
    return (int) Math.min(tasks, (batch + 1L) * size);
  }

  @Override
  public byte[] call(Integer batch) throws IOException {
    Executor host = new Executor(files, TaskContext.get());
    Serializable[] results = new Serializable[end(batch) - batch * size];
    try (TaskRunner.Worker<R> worker = stage.open(host)) {
      for (int at = 0; at < results.length; at++) {
        if (host.cancelled()) {
          throw new CancellationException();
        }
        results[at] = worker.run(batch * size + at);
      }
    } catch (IllegalArgumentException | OutOfMemoryError e) {
      return serialized(e);
    }
    return serialized(results);
  }

  private static byte[] serialized(Serializable value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  /** Hands on what {@link #call} returned, or throws the failure that it stands for. */
  @SuppressWarnings("unchecked") // The stage's workers made the results.
  void deliver(int batch, byte[] bytes, ObjIntConsumer<R> done) throws IOException {
    Object outcome = deserialized(bytes);
    if (outcome instanceof IllegalArgumentException failure) {
      throw failure;
    }
    if (outcome instanceof OutOfMemoryError failure) {
      throw failure;
    }
    Serializable[] results = (Serializable[]) outcome;
    for (int at = 0; at < results.length; at++) {
      done.accept((R) results[at], batch * size + at);
    }
  }

  private Object deserialized(byte[] bytes) throws IOException {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes)) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
            return Class.forName(type.getName(), false, stage.getClass().getClassLoader());
          }
        }) {
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException("an executor's result needs a class that the driver lacks: " + e, e);
    }
  }

  private record Executor(HadoopFiles files, TaskContext task) implements TaskRunner.Host {
    @Override
    public Path path(URI location) throws IOException {
      return files.path(location);
    }

    @Override
    public boolean cancelled() {
      return task.isInterrupted();
    }
  }
}
