package dev.terrace.internal.tv;

import dev.terrace.internal.numerics.GapSum;
import dev.terrace.internal.solver.Target;

/**
 * Stops a denoising at a relative gap that the user will accept, and decides when to compute the
 * gap. That costs as much as some twenty primal-dual steps, so it is done only where it may
 * succeed. The decisions depend on counts and gaps alone, never on the clock.
 */
final class EarlyStop {
  /** A first check comes after this many steps over the root of the tolerance. */
  private static final double FIRST_CHECK = 2;

  /** Below this, not even a warm start is likely to meet the tolerance at once. */
  private static final double LEAST_WARM_TOLERANCE = 1e-5;

  /** Below this, the exact answer usually comes first. */
  private static final double LEAST_LIKELY_TOLERANCE = 2e-4;

  private final double tolerance;
  private final double offset;
  private double nextCheck;

  EarlyStop(double tolerance, Target target, boolean warm) {
    this.tolerance = tolerance;
    offset = target.offset();
    nextCheck = warm && tolerance >= LEAST_WARM_TOLERANCE ? 0 : FIRST_CHECK / Math.sqrt(tolerance);
  }

  /** Whether the steps are likely to meet the tolerance. */
  boolean isLikely() {
    return tolerance >= LEAST_LIKELY_TOLERANCE;
  }

  /** Whether to check after this many primal-dual steps. */
  boolean isDue(int steps) {
    return steps >= nextCheck;
  }

  /** Whether a gap is within the tolerance. The next check expects it to fall as 1 / steps². */
  boolean accepts(GapSum sum, int steps) {
    double wanted = tolerance * Math.abs(sum.objective() + offset);
    nextCheck = steps * Math.sqrt(sum.gap() / wanted);
    return sum.gap() <= wanted;
  }
}
