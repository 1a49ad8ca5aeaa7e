package dev.terrace.internal.dispatch;

import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.numerics.CompensatedSum;
import dev.terrace.internal.numerics.Limits;
import dev.terrace.internal.solver.DataTerm;
import dev.terrace.internal.solver.Monitor;
import dev.terrace.internal.solver.Settings;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Moves the modular part c of a function into the data: u becomes u − λ c / m. So does the modular
 * part that directed arcs leave when they are made symmetric.
 */
final class Shift {
  /** What rounding can do to a progress report, relative to the size of the shifted problem. */
  private static final double ROUNDING = 0x1p-48;

  private static final double DWARFING = 64;

  private final double @Nullable [] modular;
  private final @Nullable Doubles shifted;

  Shift(Submodular function, Settings settings, Scope scope) {
    modular = function.modular();
    shifted = isNeeded(function, settings) ? scope.doubles(function.size()) : null;
  }

  static long bytes(Submodular function, Settings settings) {
    return isNeeded(function, settings) ? (long) Double.BYTES * function.size() : 0;
  }

  private static boolean isNeeded(Submodular function, Settings settings) {
    return function.modular() != null || Solvers.symmetrizes(function, settings);
  }

  /** The data less λ c / m. They are the same samples if there is nothing to take off. */
  DataTerm apply(DataTerm data, double lambda) {
    return apply(data, lambda, null, 0);
  }

  /** Also takes off a second modular part, which has a λ of its own. */
  DataTerm apply(DataTerm data, double lambda, double @Nullable [] second, double secondLambda) {
    if (shifted == null) {
      return data;
    }
    for (int node = 0; node < data.size(); node++) {
      double weight = data.weights().get(node);
      double sample =
          data.samples().get(node) - (modular == null ? 0 : lambda * modular[node] / weight);
      if (!Limits.inRange(sample)) {
        throw Limits.outOfRange("λ times the modular term at index " + node, sample);
      }
      shifted.set(node, second == null ? sample : sample - secondLambda * second[node] / weight);
    }
    return data.withSamples(shifted);
  }

  /** Whether a shift is so much larger than the data that it rounds digits of theirs away. */
  static boolean dwarfs(DataTerm data, DataTerm shifted) {
    if (shifted.sharesSamplesWith(data)) {
      return false;
    }
    double largest = 0;
    double largestShifted = 0;
    for (int node = 0; node < data.size(); node++) {
      largest = Math.max(largest, Math.abs(data.samples().get(node)));
      largestShifted = Math.max(largestShifted, Math.abs(shifted.samples().get(node)));
    }
    return largestShifted > DWARFING * largest;
  }

  /** What a shift takes off the objective of denoising: ½ Σ m (u² − shifted²). */
  static double offset(DataTerm data, DataTerm shifted) {
    if (shifted.sharesSamplesWith(data)) {
      return 0;
    }
    CompensatedSum offset = new CompensatedSum();
    for (int node = 0; node < data.size(); node++) {
      double before = data.samples().get(node);
      double after = shifted.samples().get(node);
      offset.add(0.5 * data.weights().get(node) * (before - after) * (before + after));
    }
    return offset.value();
  }

  /**
   * A monitor for a solver whose objective is less than the user's by an offset. That can cancel
   * its digits, so the gap is widened.
   *
   * @param size gives the sum of the magnitudes of the terms of that objective
   */
  static Monitor relay(Monitor monitor, double offset, DoubleSupplier size) {
    if (!monitor.wanted()) {
      return monitor;
    }
    double rounding = ROUNDING * (Math.abs(offset) + size.getAsDouble());
    return (objective, gap, work) -> monitor.report(objective + offset, gap + rounding, work);
  }
}
