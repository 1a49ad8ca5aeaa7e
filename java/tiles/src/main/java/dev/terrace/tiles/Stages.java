package dev.terrace.tiles;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/** Runs the stages of one solve, stops them when it is told to, and reports their progress. */
final class Stages {
  private final TaskRunner runner;
  private final BooleanSupplier cancelled;

  Stages(TaskRunner runner, BooleanSupplier cancelled) {
    this.runner = runner;
    this.cancelled = orInterrupted(cancelled);
  }

  /** Also true once the calling thread is interrupted, whichever thread asks. */
  static BooleanSupplier orInterrupted(BooleanSupplier cancelled) {
    Thread caller = Thread.currentThread();
    return () -> caller.isInterrupted() || cancelled.getAsBoolean();
  }

  /**
   * Returns the result of each task, in their order.
   *
   * @param progress gets the number of tasks that are done
   * @throws CancellationException if it was stopped
   */
  <R extends Serializable> List<R> run(TaskRunner.Stage<R> stage, int count, IntConsumer progress)
      throws IOException {
    Map<Integer, R> results = new TreeMap<>();
    progress.accept(0);
    if (!cancelled.getAsBoolean()) {
      runner.run(
          stage,
          count,
          (result, task) -> {
            results.put(task, result);
            progress.accept(results.size());
          },
          cancelled);
    }
    if (results.size() < count) {
      throw new CancellationException();
    }
    return List.copyOf(results.values());
  }

  <R extends Serializable> List<R> run(TaskRunner.Stage<R> stage, int count) throws IOException {
    return run(stage, count, done -> {});
  }
}
