package dev.terrace.internal.kernel;

/**
 * How numbers go into single precision: less the origin, times the factor, and then within the
 * bounds. Unless it is 0, the product is first kept between {@link #LEAST} and {@link #MOST} in
 * size, so that no sum or product of such floats overflows or becomes subnormal.
 */
public record Narrowing(double origin, double factor, double lowest, double highest) {
  /** The least size. */
  public static final double LEAST = 0x1p-60;

  /** The greatest size. */
  public static final double MOST = 0x1p60;

  /** Only a factor. */
  public static Narrowing times(double factor) {
    return new Narrowing(0, factor, -MOST, MOST);
  }

  /** Narrows one number. */
  public float of(double number) {
    double offset = number - origin;
    double size = within(Math.abs(offset) * factor, LEAST, MOST);
    return (float) within(offset == 0 ? 0 : Math.copySign(size, offset), lowest, highest);
  }

  private static double within(double number, double low, double high) {
    double capped = number < high ? number : high;
    return capped > low ? capped : low;
  }
}
