package dev.terrace.cli;

import dev.terrace.ImageSolverBuilder;
import dev.terrace.Method;
import dev.terrace.tiles.TiledSolver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of algorithm. */
final class MethodOptions {
  @Option(
      names = "--method",
      order = 80,
      paramLabel = "NAME",
      converter = Choices.Methods.class,
      completionCandidates = Choices.Methods.class,
      description = "One of ${COMPLETION-CANDIDATES}. Default: auto, the fastest.")
  private Method method = Method.AUTO;

  @Option(
      names = "--tolerance",
      order = 81,
      paramLabel = "GAP",
      description = "The relative gap at which a solve may stop. Default: 1e-12; in tiles, 1e-6.")
  private @Nullable Double tolerance;

  void applyTo(TiledSolver.Builder builder) {
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
  }

  void applyTo(ImageSolverBuilder<?> builder) {
    builder.method(method);
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
  }
}
