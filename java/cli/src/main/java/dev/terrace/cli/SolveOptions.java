package dev.terrace.cli;

import dev.terrace.Backend;
import dev.terrace.FlowBuilder;
import dev.terrace.ImageSolverBuilder;
import dev.terrace.Labeller;
import dev.terrace.RunOptions;
import dev.terrace.Segmenter;
import dev.terrace.tiles.TiledSolver;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that solves something. */
final class SolveOptions {
  @Option(
      names = "--backend",
      order = 90,
      paramLabel = "NAME",
      converter = Choices.Backends.class,
      completionCandidates = Choices.Backends.class,
      description = "One of ${COMPLETION-CANDIDATES}. All give the same bits. Default: auto.")
  private Backend backend = Backend.AUTO;

  @Option(
      names = "--threads",
      order = 91,
      paramLabel = "N",
      description = "Default: one for each processor.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--time-limit",
      order = 92,
      paramLabel = "SECONDS",
      description = "Stop then, write the best answer so far, and exit with 3.")
  private double timeLimit = Double.POSITIVE_INFINITY;

  @Option(names = "--json", order = 93, description = "Print each result as one JSON object.")
  private boolean json;

  @Option(names = "--quiet", order = 94, description = "Print nothing but errors and --json.")
  private boolean quiet;

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec command;

  private volatile long began = System.nanoTime();

  /** Checks the options, and returns the console that they ask for. */
  Console console() {
    if (threads < 1) {
      throw new IllegalArgumentException("--threads must be at least 1, not " + threads);
    }
    if (!(timeLimit >= 0)) {
      throw new IllegalArgumentException(
          "--time-limit must be 0 or more seconds, not " + timeLimit);
    }
    return new Console(command.commandLine().getOut(), command.commandLine().getErr(), json, quiet);
  }

  /** Starts the time of one result, which all its channels and trial solves share. */
  void startClock() {
    JvmWarmUp.end();
    began = System.nanoTime();
  }

  double seconds() {
    return (System.nanoTime() - began) * 1e-9;
  }

  void applyTo(ImageSolverBuilder<?> builder) {
    applyAllButThreads(builder);
    builder.threads(threads);
  }

  void applyTo(Segmenter.Builder builder) {
    applyAllButThreads(builder);
    builder.threads(threads);
  }

  void applyTo(Labeller.Builder builder) {
    applyAllButThreads(builder);
    builder.threads(threads);
  }

  void applyTo(TiledSolver.Builder builder) {
    builder.backend(backend).threads(threads);
  }

  int threads() {
    return threads;
  }

  void applyTo(FlowBuilder builder) {
    applyAllButThreads(builder);
    builder.threads(threads);
  }

  boolean isTimeUp() {
    return seconds() >= timeLimit;
  }

  private void applyAllButThreads(RunOptions<?> builder) {
    builder.backend(backend);
    if (Double.isFinite(timeLimit)) {
      builder.cancelWhen(this::isTimeUp);
    }
  }
}
