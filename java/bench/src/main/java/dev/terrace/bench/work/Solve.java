package dev.terrace.bench.work;

import static java.util.Objects.requireNonNull;

import dev.terrace.Backend;
import dev.terrace.Denoised;
import dev.terrace.Denoiser;
import dev.terrace.Method;
import dev.terrace.Minimizer;
import dev.terrace.Minimum;
import dev.terrace.Report;
import dev.terrace.SolverBuilder;
import dev.terrace.bench.input.Problem;
import java.time.Duration;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One call from arrays to the certified answer, with all set-up and clean-up. */
public final class Solve implements Workload {
  /** A solve that takes longer has failed. */
  private static final Duration TIME_LIMIT = Duration.ofMinutes(20);

  private final Judge judge;
  private final Backend backend;
  private final int threads;
  private final Method method;
  private final double tolerance;
  private @Nullable Report report;

  /** An exact solve by the default method. */
  public Solve(Judge judge, Backend backend, int threads) {
    this(judge, backend, threads, Method.AUTO, Judge.EXACT);
  }

  /** A solve to a certified relative gap. */
  public Solve(Judge judge, Backend backend, int threads, Method method, double tolerance) {
    this.judge = judge;
    this.backend = backend;
    this.threads = threads;
    this.method = method;
    this.tolerance = tolerance;
  }

  @Override
  public void reset() {
    report = null;
  }

  @Override
  public void run() {
    Problem problem = judge.problem();
    if (problem.kind() != Problem.Kind.DENOISE) {
      try (Minimizer minimizer = configure(Minimizer.on(problem.function())).build()) {
        report = minimizer.solve(problem.data().values(), problem.lambda());
      }
    } else {
      try (Denoiser denoiser = configure(Denoiser.on(problem.function())).build()) {
        report = denoiser.solve(problem.data().values(), problem.lambda());
      }
    }
  }

  @Override
  public Findings check() {
    Report solved = requireNonNull(report);
    IntToDoubleFunction answer =
        solved instanceof Minimum minimum
            ? indicator(minimum.smallest())
            : ((Denoised) solved)::value;
    Findings findings =
        tolerance > Judge.EXACT
            ? judge.certified(solved, answer, tolerance)
            : judge.exact(solved, answer);
    return findings.with("sweeps", solved.sweeps());
  }

  static IntToDoubleFunction indicator(BitSet set) {
    return node -> set.get(node) ? 1 : 0;
  }

  private <B extends SolverBuilder<B>> B configure(B builder) {
    return builder
        .backend(backend)
        .threads(threads)
        .method(method)
        .tolerance(tolerance)
        .timeLimit(TIME_LIMIT);
  }
}
