package dev.terrace.internal.solver;

import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.run.Control;

/** A {@link MinimizeSolver} that may work in the memory of its unary terms. */
@FunctionalInterface
public interface InPlaceMinimizer {
  /**
   * As {@link MinimizeSolver#solve}.
   *
   * @param refill writes the unary terms again, from their source. A solver that has overwritten
   *     them runs it before it certifies its answer.
   */
  Outcome solve(
      Doubles unary, Runnable refill, double lambda, Bytes sides, Control control, Monitor monitor);

  /** A solver that only reads them. */
  static InPlaceMinimizer reading(MinimizeSolver solver) {
    return (unary, refill, lambda, sides, control, monitor) ->
        solver.solve(unary, lambda, sides, control, monitor);
  }
}
