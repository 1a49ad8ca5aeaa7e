package dev.terrace.internal.transform;

/**
 * The opponent colour transform: brightness (R + G + B)/√3 and the colour differences (R − B)/√2
 * and (R − 2G + B)/√6. It is orthonormal, so it keeps white noise white and squared errors as they
 * are. If one colour of a pixel is NaN, so are all three components.
 */
public final class Opponent {
  /** The number of colours, and of components. */
  public static final int COLOURS = 3;

  private static final double[][] ROWS = {{1, 1, 1}, {1, 0, -1}, {1, -2, 1}};
  private static final double[] NORMS = {Math.sqrt(3), Math.sqrt(2), Math.sqrt(6)};

  private Opponent() {}

  /** One component of a pixel. A grey pixel has colour differences of exactly 0. */
  public static double component(int component, double red, double green, double blue) {
    double[] row = ROWS[component];
    return (row[0] * red + row[1] * green + row[2] * blue) / NORMS[component];
  }

  /** The share of a component's noise variance that comes from one colour, if all are as noisy. */
  public static double share(int component, int colour) {
    double entry = ROWS[component][colour] / NORMS[component];
    return entry * entry;
  }

  /** Replaces {@code count} pixels of three planes of colours by the components. */
  public static void forward(double[] first, double[] second, double[] third, int count) {
    for (int at = 0; at < count; at++) {
      double red = first[at];
      double green = second[at];
      double blue = third[at];
      first[at] = component(0, red, green, blue);
      second[at] = component(1, red, green, blue);
      third[at] = component(2, red, green, blue);
    }
  }

  /** Replaces {@code count} pixels of three planes of components by the colours. */
  public static void inverse(double[] first, double[] second, double[] third, int count) {
    for (int at = 0; at < count; at++) {
      double grey = first[at] / NORMS[0];
      double redLessBlue = second[at] / NORMS[1];
      double magenta = third[at] / NORMS[2];
      first[at] = grey + redLessBlue + magenta;
      second[at] = grey - 2 * magenta;
      third[at] = grey - redLessBlue + magenta;
    }
  }
}
