package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Source;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** ImageJ's function from stored integers to measured values, and the way back. */
final class Calibration {
  private static final int LINE = 0;
  private static final int NONE = 20;
  private static final int OPTICAL_DENSITY = 21;

  /** How many coefficients each function takes, by its number. */
  private static final int[] COEFFICIENTS = {2, 3, 4, 5, 2, 2, 2, 4, 4, 3, 4, 3, 4, 3};

  private final int function;
  private final double[] c;
  private final boolean clipsAtZero;
  private final DataType stored;

  private Calibration(int function, double[] c, boolean clipsAtZero, DataType stored) {
    this.function = function;
    this.c = c;
    this.clipsAtZero = clipsAtZero;
    this.stored = stored;
  }

  /** Reads the keys {@code cf} and {@code c0} to {@code c4}. ImageJ ignores them for floats. */
  static Optional<Calibration> of(Map<String, String> keys, Page page) throws IOException {
    int function = UnclearAxes.whole(keys.getOrDefault("cf", "" + NONE), 0, "ImageJ's cf");
    if (function == NONE || page.type().bits() > 16 || page.bands() > 1) {
      return Optional.empty();
    }
    if ((function >= COEFFICIENTS.length && function != OPTICAL_DENSITY)
        || page.type().kind() != DataType.Kind.UNSIGNED) {
      throw new UnclearAxes(
          "ImageJ's calibration function " + function + " is not known for " + page.type());
    }
    double[] c = new double[function == OPTICAL_DENSITY ? 0 : COEFFICIENTS[function]];
    for (int at = 0; at < c.length; at++) {
      c[at] = UnclearAxes.real(keys.getOrDefault("c" + at, ""), "ImageJ's c" + at);
    }
    if (function == LINE && c[1] == 0) {
      throw new UnclearAxes("ImageJ's calibration is constant");
    }
    boolean clips = "true".equals(keys.get("zeroclip"));
    boolean identity = function == LINE && c[0] == 0 && c[1] == 1;
    return identity
        ? Optional.empty()
        : Optional.of(new Calibration(function, c, clips, page.type()));
  }

  /** Returns the measured value of a stored one. */
  double apply(double x) {
    double value =
        switch (function) {
          case LINE, 1, 2, 3 -> polynomial(x);
          case 4 -> c[0] * Math.exp(c[1] * x);
          case 5 -> x == 0 ? 0 : c[0] * Math.pow(x, c[1]);
          case 6 -> c[0] * Math.log(c[1] * x);
          case 7 -> c[3] + (c[0] - c[3]) / (1 + Math.pow(x / c[2], c[1]));
          case 8 -> x <= c[0] ? 0 : c[1] * Math.pow(x - c[0], c[2]) * Math.exp((c[0] - x) / c[3]);
          case 9 -> c[0] + c[1] * Math.log(x - c[2]);
          case 10 -> x < c[0] ? 0 : c[2] * Math.pow((x - c[0]) / (c[3] - x), 1 / c[1]);
          case 11 -> c[0] * Math.exp(-c[1] * x) + c[2];
          case 12 -> c[0] + (c[1] - c[0]) * Math.exp(-Math.pow((x - c[2]) / c[3], 2) / 2);
          case 13 -> c[0] * (1 - Math.exp(-c[1] * x)) + c[2];
          default -> Math.log10(255 / (x == 0 ? 0.5 : x));
        };
    return clipsAtZero && value < 0 ? 0 : value;
  }

  private double polynomial(double x) {
    double sum = 0;
    for (int power = c.length - 1; power >= 0; power--) {
      sum = sum * x + c[power];
    }
    return sum;
  }

  /** ImageJ stores signed 16-bit samples as unsigned ones, with this line. */
  boolean isSigned() {
    return function == LINE && c[0] == Short.MIN_VALUE && c[1] == 1 && stored.bits() == 16;
  }

  /** Calibrates freshly decoded samples, in place. */
  Content measured(Content raw) {
    double[] table = new double[1 << stored.bits()];
    Arrays.setAll(table, this::apply);
    Source measured = raw.samples().converted(value -> table[(int) value]);
    return new Content(raw.axes(), isSigned() ? DataType.INT16 : DataType.FLOAT32, measured);
  }

  DataType storedType() {
    return stored;
  }

  /** Returns the stored value for a measured one: exactly for a line, else the nearest. */
  DoubleUnaryOperator inverse() {
    if (function == LINE) {
      return value -> (value - c[0]) / c[1];
    }
    NavigableMap<Double, Integer> levels = new TreeMap<>();
    for (int level = 0; level <= stored.max(); level++) {
      levels.putIfAbsent(apply(level), level);
    }
    return value -> {
      Map.Entry<Double, Integer> below = levels.floorEntry(value);
      Map.Entry<Double, Integer> above = levels.ceilingEntry(value);
      boolean up =
          below == null || (above != null && above.getKey() - value < value - below.getKey());
      Map.Entry<Double, Integer> nearest = up ? above : below;
      return Double.isNaN(value) || nearest == null ? Double.NaN : nearest.getValue();
    };
  }
}
