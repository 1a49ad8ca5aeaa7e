package dev.terrace.internal.numerics;

/**
 * The running sums of an objective and of its duality gap. The gap is a sum of terms that are never
 * negative, so nothing cancels, and a small factor covers its rounding. It stays 0 if every term is
 * exactly 0, and does not underflow to 0 otherwise.
 */
public final class GapSum {
  /** More than all the terms of a gap can lose by underflow. */
  private static final double UNDERFLOW = 0x1p-1040;

  /** Two numbers other than 0, each magnified by this, have a product other than 0. */
  private static final double MAGNIFIER = 0x1p540;

  /** No term of a gap is more than this many roundings away from its exact value. */
  private static final int ROUNDINGS_IN_A_TERM = 16;

  private final CompensatedSum objective = new CompensatedSum();
  private double gap;
  private boolean positive;

  /** No term has been through more additions than these two together. */
  private long longestSum;

  private long additions;

  /**
   * The residual capacity of an edge in the direction in which the values fall. Times the fall, it
   * is the edge's term of the gap.
   */
  public static double residual(double capacity, double flow, double fall) {
    return capacity - Math.copySign(1, fall) * flow;
  }

  /** A number that is 0 only if a · b is exactly 0, whatever underflows. */
  public static double witness(double a, double b) {
    return (MAGNIFIER * a) * (MAGNIFIER * b);
  }

  /**
   * Adds plain sums of some terms.
   *
   * @param terms no fewer than the terms in {@code gapSum}
   * @param witness 0 only if each of those is exactly 0
   */
  public void add(double objectiveSum, double gapSum, int terms, double witness) {
    objective.add(objectiveSum);
    gap += gapSum;
    positive |= witness != 0;
    longestSum = Math.max(longestSum, terms);
    additions++;
  }

  /** Adds to the objective alone. */
  public void addToObjective(double term) {
    objective.add(term);
  }

  /** Adds the sums over another part of the problem. */
  public void add(GapSum part) {
    objective.add(part.objective());
    gap += part.gap;
    positive |= part.positive;
    longestSum = Math.max(longestSum, part.longestSum + part.additions);
    additions++;
  }

  /** The objective, to about the accuracy of the plain sums that were added. */
  public double objective() {
    return objective.value();
  }

  /** Whether every term so far is exactly 0. */
  public boolean isZero() {
    return !positive;
  }

  /** No less than the exact gap. NaN can come only from an infinite term, and counts as one. */
  public double gap() {
    double margin = 2 * Rounding.UNIT * (double) (longestSum + additions + ROUNDINGS_IN_A_TERM);
    return Double.isNaN(gap)
        ? Double.POSITIVE_INFINITY
        : gap * (1 + margin) + (positive ? UNDERFLOW : 0);
  }
}
