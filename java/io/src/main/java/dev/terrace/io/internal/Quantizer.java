package dev.terrace.io.internal;

import java.util.List;

/** Fits values to the type that a file will hold, and keeps count of the damage. */
public final class Quantizer {
  /** GDAL takes a float or a double within 4.8e-7 of the nodata value, relatively, for nodata. */
  private static final double NODATA_MARGIN = 1e-6;

  private final DataType source;
  private final DataType type;
  private final double min;
  private final double max;
  private final double slope;
  private final double intercept;
  private boolean marksMissing;
  private double storedForMissing;
  private double alsoMissing = Double.NaN;
  private double reserved = Double.NaN;
  private double margin;
  private long clipped;
  private long moved;
  private boolean rounded;

  /** Fits values of one type to another, unscaled. */
  public Quantizer(DataType source, DataType type) {
    this(source, type, 1, 0, type.max());
  }

  /** Fits values that will be read as {@code slope * stored + intercept}, stored up to max. */
  public Quantizer(DataType source, DataType type, double slope, double intercept, double max) {
    this.source = source;
    this.type = type;
    this.min = type.min();
    this.max = max;
    this.slope = slope;
    this.intercept = intercept;
  }

  public DataType type() {
    return type;
  }

  /** Returns whether the type has this stored value, at least to its own precision. */
  boolean holds(double stored) {
    if (type.isInteger()) {
      return stored >= min && stored <= max && stored == Math.rint(stored);
    }
    return !Double.isFinite(stored) || Double.isFinite(inPrecision(stored));
  }

  /** Stores NaN as a value that other samples may have too. */
  public void storeNaNAs(double stored) {
    marksMissing = true;
    storedForMissing = stored;
  }

  /** Stores NaN, and one more value, as nodata, and keeps every other value off it. */
  void reserve(double nodata, double missing) {
    storeNaNAs(nodata);
    alsoMissing = missing;
    reserved = inPrecision(nodata);
    margin =
        type.isInteger() || !Double.isFinite(reserved) ? 0 : NODATA_MARGIN * Math.abs(reserved);
  }

  private double inPrecision(double stored) {
    return !type.isInteger() && type.bits() <= Float.SIZE ? (float) stored : stored;
  }

  /** Returns the nearest whole number in range, or NaN, and counts nothing. */
  double nearest(double value) {
    return Math.max(min, Math.min(max, Math.rint((value - intercept) / slope)));
  }

  /** Returns the nearest value that can be stored. */
  public double apply(double value) {
    double exact = (value - intercept) / slope;
    if (!marksMissing) {
      return fitted(exact);
    }
    if (Double.isNaN(value) || value == alsoMissing) {
      return storedForMissing;
    }
    double stored = fitted(exact);
    // Where missing samples are not NaN, one that is merely near nodata may be meant as missing.
    boolean near = Double.isNaN(alsoMissing) && Math.abs(stored - reserved) < margin;
    return near || inPrecision(stored) == reserved ? besideReserved(exact) : stored;
  }

  private double fitted(double exact) {
    double stored = exact;
    if (type.isInteger()) {
      stored = Math.rint(exact);
      rounded |= stored != exact;
    } else if (!Double.isFinite(stored)) {
      return stored;
    }
    if (stored >= min && stored <= max) {
      return stored;
    }
    clipped++;
    return stored > max ? max : stored < min ? min : 0;
  }

  private double besideReserved(double exact) {
    moved++;
    boolean up = reserved - margin <= min || (reserved + margin < max && exact >= reserved);
    if (type.isInteger()) {
      return reserved + (up ? 1 : -1) * Math.max(1, Math.ulp(reserved));
    }
    double clear = inPrecision(reserved + (up ? margin : -margin));
    if (clear != reserved) {
      return clear;
    }
    double towards = up ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    return type.bits() <= Float.SIZE
        ? Math.nextAfter((float) reserved, towards)
        : Math.nextAfter(reserved, towards);
  }

  /** Returns the counts of the damage, for an output that several quantizers write. */
  public long[] counts() {
    return new long[] {clipped, moved, rounded ? 1 : 0};
  }

  /** Adds the {@link #counts} of another quantizer. */
  public void addCounts(long[] counts) {
    clipped += counts[0];
    moved += counts[1];
    rounded |= counts[2] != 0;
  }

  /** Notes what was lost, beyond the rounding that keeping an integer depth implies. */
  public void report(List<String> notes) {
    if (rounded && !source.isInteger()) {
      notes.add(
          "%s samples were rounded to %s, not rescaled; .npy and .tif keep fractions"
              .formatted(source, type));
    }
    if (clipped > 0) {
      notes.add(
          "%d samples were outside the range of %s and were clipped".formatted(clipped, type));
    }
    if (moved > 0) {
      notes.add("%d samples fell on the nodata value and were moved just off it".formatted(moved));
    }
  }
}
