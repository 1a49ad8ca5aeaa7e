package dev.terrace.internal.solver;

import dev.terrace.internal.memory.Doubles;
import org.jspecify.annotations.Nullable;

/**
 * The last word on whether a solve converged, in the terms of the user's own problem. A solver
 * stops at the rounding of the problem that it was handed, which can be far coarser: λ F may dwarf
 * the data, and a modular part shifts them by λ.
 *
 * <p>An objective can be 0, so a gap that vanishes beside the data passes too. Constant data give
 * no such scale, and leave the verdict to the solver.
 */
public final class Tolerance {
  /** A relative gap that passes for none. */
  public static final double EXACT = 1e-12;

  private static final double ROUNDING = 0x1p-46;

  private final double relativeGap;

  Tolerance(Settings settings) {
    relativeGap = Math.max(EXACT, settings.tolerance());
  }

  Outcome judgeDenoising(Outcome outcome, Doubles data, Doubles values, @Nullable Doubles masses) {
    if (!isInDoubt(outcome)) {
      return outcome;
    }
    double origin = Samples.origin(data);
    double spread = 0;
    double misfit = 0;
    double lightest = Double.POSITIVE_INFINITY;
    for (int node = 0; node < data.length(); node++) {
      double mass = Samples.mass(masses, node);
      double sample = data.get(node);
      double change = values.get(node) - sample;
      lightest = Math.min(lightest, mass);
      spread += (sample - origin) * (sample - origin);
      misfit += mass * (change * change + ROUNDING * sample * sample);
    }
    return spread == 0 || outcome.gap() <= ROUNDING * (lightest * spread + misfit)
        ? outcome
        : stalled(outcome);
  }

  Outcome judgeMinimizing(Outcome outcome, Doubles unary) {
    if (!isInDoubt(outcome)) {
      return outcome;
    }
    double pull = Samples.magnitude(unary);
    return pull == 0 || outcome.gap() <= relativeGap * pull ? outcome : stalled(outcome);
  }

  private boolean isInDoubt(Outcome outcome) {
    return outcome.converged() && outcome.gap() > relativeGap * Math.abs(outcome.objective());
  }

  private static Outcome stalled(Outcome outcome) {
    return new Outcome(
        outcome.objective(), outcome.gap(), false, outcome.regions(), outcome.work());
  }
}
