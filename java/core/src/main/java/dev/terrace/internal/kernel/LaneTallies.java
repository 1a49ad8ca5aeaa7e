package dev.terrace.internal.kernel;

/** What the latest projection of some {@link Lanes} found in each of them. */
public final class LaneTallies {
  /** What is tallied, in the order of {@code terrace_tally}. */
  public enum Kind {
    /** How often every run of the lane was put to the oracle. */
    ROUNDS(0),
    /** The product of (extrapolated − new) with (new − old), in the metric of the step. */
    OPPOSITION(1),
    /** The squared length of (extrapolated − new), in that metric. */
    SQUARED_STEP(2);

    private final int row;

    Kind(int row) {
      this.row = row;
    }
  }

  private final double[] entries = new double[Kind.values().length * Lanes.MOST];

  /** Reads a tally. */
  public double get(Kind kind, int lane) {
    return entries[kind.row * Lanes.MOST + lane];
  }

  /** Writes a tally. */
  public void set(Kind kind, int lane, double amount) {
    entries[kind.row * Lanes.MOST + lane] = amount;
  }

  /** The sum over the lanes, in their order. */
  public double total(Kind kind) {
    double total = 0;
    for (int lane = 0; lane < Lanes.MOST; lane++) {
      total += get(kind, lane);
    }
    return total;
  }

  /** The live array, for a native kernel to write. */
  public double[] entries() {
    return entries;
  }
}
