package dev.terrace;

/**
 * A proof of quality, computed from the returned answer and a dual point. It holds up to the
 * rounding of its own sums, given that the function is submodular and a user's oracle is right.
 *
 * <p>For denoising with node weights m it also bounds the error: Σ m (w − w*)² ≤ 2 · gap.
 *
 * <p>Immutable.
 */
public final class Certificate {
  private final double objective;
  private final double gap;

  Certificate(double objective, double gap) {
    this.objective = objective;
    this.gap = gap;
  }

  /** The most by which the objective can exceed the optimum. Never negative, never NaN. */
  public double gap() {
    return gap;
  }

  /**
   * The gap over the larger magnitude of objective and lower bound; 0 or infinite if the gap is.
   */
  public double relativeGap() {
    if (gap == 0 || Double.isInfinite(gap)) {
      return gap;
    }
    return gap / Math.max(Math.abs(objective), Math.abs(lowerBound()));
  }

  /** The objective less the gap: no answer does better. */
  public double lowerBound() {
    return Double.isInfinite(gap) ? Double.NEGATIVE_INFINITY : objective - gap;
  }

  @Override
  public String toString() {
    return "gap " + gap;
  }
}
