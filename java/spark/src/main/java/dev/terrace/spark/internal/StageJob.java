package dev.terrace.spark.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.terrace.spark.internal.hadoop.HadoopFiles;
import dev.terrace.tiles.TaskRunner;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction1;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * One stage as one Spark job. A thread of its own waits for the job, while the caller takes the
 * results as they come.
 *
 * <p>No call here has a Scala collection of several elements in its signature: those differ between
 * Scala 2.12 and 2.13, and one jar serves both.
 */
public final class StageJob<R extends Serializable> {
  private static final long POLL_MILLIS = 50;

  /** Spark may drop events, and a lost executor says nothing, so no wait for tasks is endless. */
  private static final long STOP_SECONDS = 60;

  /** A job that shows no stage this long after its end had none. */
  private static final long EVENT_SECONDS = 2;

  private final JavaSparkContext context;
  private final Batch<R> batches;
  private final String group = "terrace-" + UUID.randomUUID();
  private final RunningTasks running = new RunningTasks(group);
  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
  private final Thread waiter = new Thread(this::submit, group);

  private sealed interface Event {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Finished(int batch, byte[] results) implements Event {}

  private record Ended(@Nullable Throwable failure) implements Event {}

  /** Plans a stage of one task or more. */
  public StageJob(
      JavaSparkContext context, HadoopFiles files, TaskRunner.Stage<R> stage, int count) {
    this.context = context;
    batches = new Batch<>(stage, files, count, context.defaultParallelism());
  }

  /** See {@link TaskRunner#run}. */
  public void run(ObjIntConsumer<R> done, BooleanSupplier cancelled) throws IOException {
    context.sc().addSparkListener(running);
    waiter.setDaemon(true);
    waiter.start();
    boolean complete = false;
    try {
      while (!complete && !cancelled.getAsBoolean()) {
        Event event = events.poll(POLL_MILLIS, MILLISECONDS);
        if (event instanceof Finished finished) {
          batches.deliver(finished.batch(), finished.results(), done);
        } else if (event instanceof Ended ended) {
          if (ended.failure() != null && !cancelled.getAsBoolean()) {
            throw unwrapped(ended.failure());
          }
          complete = ended.failure() == null;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while Spark ran a stage");
    } finally {
      if (!complete) {
        stop();
      }
      context.sc().removeSparkListener(running);
    }
  }

  private void submit() {
    try {
      // An interrupt would close the channels that a task reads, so tasks ask whether to stop.
      context.setJobGroup(group, "Terrace tiles", false);
      List<Integer> numbers = IntStream.range(0, batches.count()).boxed().toList();
      RDD<byte[]> results = context.parallelize(numbers, numbers.size()).map(batches).rdd();
      context
          .sc()
          .runJob(results, new Only(), new Enqueue(), ClassTag$.MODULE$.apply(byte[].class));
      events.add(new Ended(null));
    } catch (Exception | Error e) {
      // Scala throws checked exceptions without declaring them.
      events.add(new Ended(e));
    }
  }

  /** Cancels the job, which may not have been submitted yet, and waits for its tasks. */
  private void stop() {
    boolean interrupted = Thread.interrupted();
    while (waiter.isAlive() && !context.sc().isStopped()) {
      cancel();
      LockSupport.parkNanos(MILLISECONDS.toNanos(POLL_MILLIS));
    }
    long began = System.nanoTime();
    long patience;
    do {
      LockSupport.parkNanos(MILLISECONDS.toNanos(POLL_MILLIS));
      patience = SECONDS.toNanos(running.sawStage() ? STOP_SECONDS : EVENT_SECONDS);
    } while (!running.allEnded()
        && !context.sc().isStopped()
        && System.nanoTime() - began < patience);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void cancel() {
    try {
      context.cancelJobGroup(group);
    } catch (IllegalStateException e) {
      if (!context.sc().isStopped()) {
        throw e;
      }
    }
  }

  /** Returns a task's own exception, or else the first line of Spark's account. */
  private static IOException unwrapped(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof IOException own) {
        return own;
      }
      if (cause instanceof UncheckedIOException own && own.getCause() != null) {
        return own.getCause();
      }
    }
    String account = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return new IOException("Spark gave up: " + account, failure);
  }

  /** Takes the one element of a partition. */
  private static final class Only extends AbstractFunction1<Iterator<byte[]>, byte[]>
      implements Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public byte[] apply(Iterator<byte[]> partition) {
      return partition.next();
    }
  }

  /** Spark calls this once for each partition, however often its task ran. */
  private final class Enqueue extends AbstractFunction2<Object, byte[], BoxedUnit> {
    @Override
    public BoxedUnit apply(Object partition, byte[] results) {
      events.add(new Finished((Integer) partition, results));
      return BoxedUnit.UNIT;
    }
  }
}
