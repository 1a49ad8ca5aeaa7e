package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The options of every builder: which kernels run, who watches, and when to stop. Each solver says
 * what it returns after an early stop.
 *
 * <p>A builder is for one thread. It may build any number of independent solvers, which later
 * changes to it do not reach. An option that is NaN or out of range gets an {@link
 * IllegalArgumentException} at once.
 *
 * @param <B> the builder's own type
 */
public abstract sealed class RunOptions<B extends RunOptions<B>>
    permits SolverBuilder, ImageSolverBuilder, FlowBuilder, Segmenter.Builder, Labeller.Builder {
  private static final int MAX_THREADS = 4096;

  private int threads = Runtime.getRuntime().availableProcessors();
  private Backend backend = Backend.AUTO;
  private @Nullable Duration timeLimit;
  private @Nullable Consumer<? super Progress> listener;
  private BooleanSupplier cancelled = () -> false;

  RunOptions() {}

  /** The kernels to use; by default {@link Backend#AUTO}. */
  public final B backend(Backend choice) {
    backend = requireNonNull(choice, "backend");
    return self();
  }

  /** Stops each solve after this long, with the best answer so far and its gap. */
  public final B timeLimit(Duration limit) {
    checkArgument(!limit.isNegative(), "the time limit is negative: %s", limit);
    timeLimit = limit;
    return self();
  }

  /**
   * Calls {@code progress} about once an iteration, a few times a second during a max-flow, and at
   * the end, on the thread that called the solve. An exception from it ends the solve and reaches
   * the caller.
   */
  public final B onProgress(Consumer<? super Progress> progress) {
    listener = requireNonNull(progress, "progress");
    return self();
  }

  /**
   * Stops a solve once {@code condition} is true. Any thread may ask it, so it must neither block
   * nor call the solver. An exception from it ends the solve and reaches the caller.
   */
  public final B cancelWhen(BooleanSupplier condition) {
    cancelled = requireNonNull(condition, "condition");
    return self();
  }

  abstract B self();

  final B useThreads(int count) {
    checkArgument(
        count >= 1 && count <= MAX_THREADS, "threads must be 1 to %s, not %s", MAX_THREADS, count);
    threads = count;
    return self();
  }

  /** Takes over the options of another builder. */
  final void copyOptions(RunOptions<?> other) {
    threads = other.threads;
    backend = other.backend;
    timeLimit = other.timeLimit;
    listener = other.listener;
    cancelled = other.cancelled;
  }

  final Session.Options options() {
    return new Session.Options(threads, backend, timeLimit, listener, cancelled);
  }
}
