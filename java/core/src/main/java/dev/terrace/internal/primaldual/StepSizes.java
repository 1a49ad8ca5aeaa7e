package dev.terrace.internal.primaldual;

/**
 * The step sizes of the accelerated Arrow-Hurwicz method: algorithm 2 of Chambolle and Pock, "A
 * first-order primal-dual algorithm for convex problems with applications to imaging" (2011),
 * without its extrapolation. The primal step τ falls like 1/k.
 *
 * <p>Inside a block the iteration is a damped wave equation, which is stable while the product of
 * the primal rate r = τ / (1 + τ), the dual step and the squared norm stays below 4 − 2r. With
 * extrapolation the bound is a third of that, so here flow spreads almost twice as fast. Nothing
 * rests on convergence: the flows stay feasible, and an exact method finishes.
 */
final class StepSizes {
  /** The share of the data term's convexity that is relied on, where the flow is what counts. */
  static final double FOR_FLOWS = 0.4;

  /** A coarse start leaves fewer long waves. */
  static final double AFTER_COARSE_START = 0.3;

  /** With less, short waves die sooner and long ones later, which suits the gap of the values. */
  static final double FOR_VALUES = 0.17;

  /** The dual step, as a share of the longest that is stable. */
  private static final double STABLE_SHARE = 0.98;

  /**
   * A cold start begins with this many plain gradient steps. They remove the shortest waves, which
   * would otherwise ring for thousands of steps in a dithered image.
   */
  private static final int SMOOTHING_STEPS = 2;

  private final double squaredNorm;
  private final double convexity;
  private double tau;
  private int smoothing;

  /**
   * Starts as if {@code age} steps had been taken.
   *
   * @param squaredNorm a bound on the squared norm of the gradient operator, as preconditioned
   */
  StepSizes(double squaredNorm, double convexity, int age) {
    this.squaredNorm = squaredNorm;
    this.convexity = convexity;
    smoothing = age == 0 ? SMOOTHING_STEPS : 0;
    tau = 1 / (1 + convexity * age);
  }

  /** Writes the primal rate and the dual step σ, for as many steps as the array holds. */
  void advance(float[] rates) {
    for (int at = 0; at < rates.length; at += 2) {
      if (smoothing > 0) {
        smoothing--;
        rates[at] = 1;
        rates[at + 1] = (float) (1 / squaredNorm);
        continue;
      }
      double rate = tau / (1 + tau);
      rates[at] = (float) rate;
      rates[at + 1] = (float) (STABLE_SHARE * (4 - 2 * rate) / (squaredNorm * rate));
      tau /= Math.sqrt(1 + 2 * convexity * tau);
    }
  }
}
