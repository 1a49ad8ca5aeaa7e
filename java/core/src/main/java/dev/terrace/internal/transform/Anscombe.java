package dev.terrace.internal.transform;

/**
 * The generalized Anscombe transform, which turns noise of variance gain · signal + offset into
 * noise of variance about 1.
 *
 * <p>A sample x stands for the count y = (gain · x + offset) / gain², whose variance equals its
 * mean, and becomes 2 √(y + 3/8). Below y = 0, where read noise or padding may put a sample, the
 * curve goes on along its tangent, so that nothing is clipped. With gain 0 the transform divides by
 * the standard deviation, and if the offset is 0 too it changes nothing.
 *
 * <p>Denoising estimates the mean of the transformed sample, which lies below the transform of the
 * mean, since the root is concave. {@link #unbiasedInverse} allows for that, by the closed form of
 * Mäkitalo and Foi (2011). The algebraic {@link #inverse} would be low by up to a quarter count.
 */
public record Anscombe(double gain, double offset) {
  private static final double SHIFT = 0.375;
  private static final double AT_ZERO = 2 * Math.sqrt(SHIFT);
  private static final double SLOPE_AT_ZERO = 2 / AT_ZERO;

  /** The coefficients of 1/d, 1/d² and 1/d³ in the unbiased inverse of d. */
  private static final double FIRST = AT_ZERO / 4;

  private static final double SECOND = -11.0 / 8;
  private static final double THIRD = 5 * AT_ZERO / 8;

  /** The variance of the noise at a signal. */
  public double variance(double signal) {
    return Math.max(0, gain * signal + offset);
  }

  /** Transforms a sample. */
  public double forward(double sample) {
    if (gain == 0) {
      return sample / deviation();
    }
    double count = count(sample);
    return count < 0 ? AT_ZERO + SLOPE_AT_ZERO * count : 2 * Math.sqrt(count + SHIFT);
  }

  /** The sample that has a given transform. */
  public double inverse(double value) {
    if (gain == 0) {
      return value * deviation();
    }
    return sample(value < AT_ZERO ? (value - AT_ZERO) / SLOPE_AT_ZERO : value * value / 4 - SHIFT);
  }

  /** The signal whose noisy samples have a given mean after the transform. It is increasing. */
  public double unbiasedInverse(double mean) {
    if (gain == 0 || mean <= AT_ZERO) {
      return inverse(mean);
    }
    return sample(mean * mean / 4 - 0.125 + (FIRST + (SECOND + THIRD / mean) / mean) / mean);
  }

  /** A bound on the slope of either inverse, anywhere below a value. */
  public double steepestInverse(double value) {
    // The terms of the unbiased inverse beyond the square add at most 0.28 to the slope.
    return gain == 0 ? deviation() : gain * (Math.max(value, AT_ZERO) / 2 + 0.3);
  }

  private double count(double sample) {
    return (sample + offset / gain) / gain;
  }

  private double sample(double count) {
    return count * gain - offset / gain;
  }

  private double deviation() {
    return offset > 0 ? Math.sqrt(offset) : 1;
  }
}
