package dev.terrace.internal.solver;

import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.function.Total;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.run.Control;
import org.jspecify.annotations.Nullable;

/** Minimizes for any function, of any size, and for λ = 0 too. */
public final class Minimizing implements InPlaceMinimizer {
  private final Submodular function;
  private final Reduction reduction;
  private final Tolerance tolerance;
  private final @Nullable InPlaceMinimizer solver;

  /** Builds the solver that suits the function and the settings. */
  public Minimizing(Submodular function, Settings settings, Workspace workspace) {
    this.function = function;
    tolerance = new Tolerance(settings);
    reduction = new Reduction(function, settings, null, workspace.scope());
    solver =
        Denoising.isModular(function)
            ? null
            : Solvers.minimizer(function.withoutModular(), settings, workspace);
  }

  /** The most off-heap bytes needed, beside the unary terms and the sides. */
  public static long bytes(Submodular function, Settings settings) {
    long own = Reduction.bytes(function);
    return Denoising.isModular(function)
        ? own
        : own + Solvers.minimizerBytes(function.withoutModular(), settings);
  }

  @Override
  public Outcome solve(
      Doubles unary,
      Runnable refill,
      double lambda,
      Bytes sides,
      Control control,
      Monitor monitor) {
    Doubles shifted = reduction.shift(unary, lambda);
    if (solver != null && lambda > 0) {
      double effective = reduction.effective(shifted, lambda);
      Monitor relay = effective < lambda ? Monitor.NONE : monitor;
      if (function.modular() != null) {
        relay = relay.forPull(Samples.magnitude(unary));
      }
      Runnable again = function.modular() == null ? refill : () -> reduction.shift(unary, lambda);
      Outcome plain = solver.solve(shifted, again, effective, sides, control, relay);
      Outcome outcome =
          reduction.restore(
              plain, lambda - effective, node -> sides.get(node) == MinimizeSolver.INSIDE ? 1 : 0);
      if (function.modular() != null) {
        // The shift can round away unary terms that count once F's own parts have cancelled.
        outcome = outcome.withObjective(Samples.value(function, unary, lambda, sides));
      }
      return tolerance.judgeMinimizing(outcome, unary);
    }
    Total value = new Total();
    for (int node = 0; node < shifted.length(); node++) {
      double pull = shifted.get(node);
      sides.set(node, MinimizeSolver.sideOf(pull, 0));
      value.add(-Math.max(0, pull));
    }
    return new Outcome(value.value(), 0, true, 0, Work.NONE);
  }
}
