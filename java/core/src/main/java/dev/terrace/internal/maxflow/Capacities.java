package dev.terrace.internal.maxflow;

import dev.terrace.internal.numerics.Limits;

/**
 * What may be a capacity, and the scale of those that a network has now. The tie tolerance depends
 * on those alone, so it is that of a fresh network. The capacities that came before tell how far
 * the flow can be trusted.
 */
public final class Capacities {
  /** The exponent of a subnormal number. */
  private static final int LEAST_EXPONENT = Double.MIN_EXPONENT - 1;

  private static final long FRACTION = (1L << 52) - 1;
  private static final long BEYOND_FLOAT = (1L << 29) - 1;

  /** The number of positive finite capacities with each exponent, from the least. */
  private final long[] histogram =
      new long[Math.getExponent(Limits.MAX_MAGNITUDE) - LEAST_EXPONENT + 1];

  /** No bin before this one is in use. */
  private int firstBin = histogram.length;

  private long count;
  private long exponents;
  private long fractions;

  /** The number with more digits than a float has. */
  private long longFractions;

  // Of all capacities that the network has ever had:
  private double least = Double.POSITIVE_INFINITY;
  private double greatest;
  private double total;

  /** The largest power of two that divides them all. */
  private double grain = Double.POSITIVE_INFINITY;

  /** Whether a number can be a capacity. */
  public static boolean isValid(double capacity) {
    return Limits.isWeight(capacity) || capacity == Double.POSITIVE_INFINITY;
  }

  /** The error for a capacity that is not {@link #isValid}. */
  public static IllegalArgumentException invalid(String name, double capacity) {
    return new IllegalArgumentException(
        name + " is " + capacity + ", but must be a number from 0 to 1e100, or infinity");
  }

  /** Counts more arcs of one capacity, or with a negative number fewer. */
  void add(double capacity, long arcs) {
    if (capacity > 0 && capacity < Double.POSITIVE_INFINITY) {
      int exponent = Math.getExponent(capacity);
      histogram[exponent - LEAST_EXPONENT] += arcs;
      firstBin = Math.min(firstBin, exponent - LEAST_EXPONENT);
      count += arcs;
      exponents += arcs * exponent;
      fractions += Math.rint(capacity) == capacity ? 0 : arcs;
      longFractions += (Double.doubleToRawLongBits(capacity) & BEYOND_FLOAT) == 0 ? 0 : arcs;
      if (arcs > 0) {
        remember(capacity, arcs);
      }
    }
  }

  private void remember(double capacity, long arcs) {
    least = capacity < least ? capacity : least;
    greatest = capacity > greatest ? capacity : greatest;
    total += arcs * capacity;
    long bits = Double.doubleToRawLongBits(capacity);
    double lowestBit =
        (bits & FRACTION) == 0 ? capacity : capacity - Double.longBitsToDouble(bits & (bits - 1));
    grain = lowestBit < grain ? lowestBit : grain;
  }

  /**
   * Whether no sum of capacities, or of flows with this much traffic, can ever have been rounded.
   */
  boolean alwaysExact(double traffic) {
    return total + traffic < 0x1p51 * grain && tieTolerance() < grain;
  }

  /**
   * Whether the capacities are real numbers that have always been of like size, so that the tie
   * tolerance is above the rounding of each, and of a node with this traffic, but far below each.
   */
  boolean alwaysOrdinary(double peakTraffic) {
    double tolerance = tieTolerance();
    return longFractions > 0
        && 0x1p-52 * Math.max(greatest, peakTraffic) <= tolerance
        && tolerance <= 0x1p-10 * least;
  }

  /** The largest power of two that divides every capacity that the network has ever had. */
  double grain() {
    return grain;
  }

  /** Whether all are whole numbers, for which answers are exact. */
  boolean whole() {
    return fractions == 0;
  }

  /** Whether the network has never had a capacity that is not a whole number. */
  boolean alwaysWhole() {
    return grain >= 1;
  }

  /** The tie tolerance for these capacities: a power of two, so that edits seldom change it. */
  double tieTolerance() {
    if (whole()) {
      return 0;
    }
    while (histogram[firstBin] == 0) {
      firstBin++;
    }
    int typical = (int) Math.floorDiv(exponents, count);
    return tieTolerance(Math.scalb(2.0, typical), Math.scalb(1.0, firstBin + LEAST_EXPONENT));
  }

  /**
   * The excess or residual capacity that counts as none, so that rounding does not decide a tie
   * such as 0.1 + 0.2 against 0.3. It is a few dozen roundings of a typical capacity, and far below
   * the least. Whole numbers add up exactly and need none.
   */
  static double tieTolerance(double typical, double least) {
    return Math.min(0x1p-46 * typical, 0x1p-24 * least);
  }
}
