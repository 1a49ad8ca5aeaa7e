package dev.terrace.tiles;

/**
 * How the passes have gone, which decides their momentum and when they have stalled.
 *
 * <p>Flow spreads through a region of many tiles as heat does, in a number of cycles that grows
 * with the square of its width. So from the third cycle on, each starts with Nesterov's momentum,
 * which begins anew whenever the lower bound has fallen. Any flow within the capacities proves a
 * bound.
 *
 * @param bestGap the least gap of any pass before its polish; likewise the objective
 * @param bestPass the last pass that lowered either
 * @param bound the lower bound at the end of the last cycle
 * @param rises the cycles in a row that have raised it
 */
record Trend(double bestGap, double bestObjective, int bestPass, double bound, int rises) {
  static final Trend NONE =
      new Trend(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0, Double.NEGATIVE_INFINITY, 0);

  /** A solve has stalled after this many cycles without progress. */
  private static final int PATIENCE = 20;

  /** The least progress that counts, over the gap. */
  private static final double PROGRESS = 1e-3;

  /** After one more pass, whose sums before any polish are given. */
  Trend after(int pass, int cycle, Sums sums) {
    double step = PROGRESS * sums.gap();
    boolean gapFell = sums.gap() + step < bestGap;
    boolean objectiveFell = sums.objective() + step < bestObjective;
    boolean ends = (pass + 1) % cycle == 0;
    double lower = sums.objective() - sums.gap();
    return new Trend(
        gapFell ? sums.gap() : bestGap,
        objectiveFell ? sums.objective() : bestObjective,
        gapFell || objectiveFell ? pass : bestPass,
        ends ? lower : bound,
        !ends ? rises : lower > bound ? rises + 1 : 0);
  }

  boolean hasStalled(int pass, int cycle) {
    return cycle == 1 || pass - bestPass >= PATIENCE * cycle;
  }

  double momentum(int pass, int cycle) {
    return pass % cycle == 0 && pass >= 2 * cycle ? rises / (rises + 3.0) : 0;
  }
}
