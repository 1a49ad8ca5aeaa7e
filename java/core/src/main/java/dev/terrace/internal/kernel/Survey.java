package dev.terrace.internal.kernel;

/**
 * The range of the magnitudes of some numbers.
 *
 * @param least of those that are not 0; infinite if there is none
 * @param greatest NaN if any number is
 * @param whole whether no finite number has a fraction
 */
public record Survey(double least, double greatest, boolean whole) {
  /** That of no numbers. */
  public static final Survey EMPTY = new Survey(Double.POSITIVE_INFINITY, 0, true);

  /** That of these numbers and the others. */
  public Survey and(Survey other) {
    return new Survey(
        Math.min(least, other.least), Math.max(greatest, other.greatest), whole && other.whole);
  }
}
