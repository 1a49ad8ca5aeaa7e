package dev.terrace.io.internal;

import dev.terrace.io.axis.Axis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Lists of axes, the slowest first, as a file orders them. They describe an array without holding
 * it. The spatial axes, in that order, make up a plane of samples. The others number the planes,
 * row-major: with the axes Z 5, C 2, Y 6 and X 7 there are two planes of 5 × 6 × 7.
 */
public final class Axes {
  private static final String SPATIAL = "ZYX";

  private Axes() {}

  /** Returns X, YX or ZYX, followed by C if there are several channels. */
  public static List<Axis> plain(int[] shape, int channels) {
    if (shape.length < 1 || shape.length > SPATIAL.length() || channels < 1) {
      throw new IllegalArgumentException(
          "samples need 1 to 3 axes and a channel, not %d and %d"
              .formatted(shape.length, channels));
    }
    List<Axis> axes = new ArrayList<>();
    for (int at = 0; at < shape.length; at++) {
      axes.add(Axis.of(SPATIAL.charAt(SPATIAL.length() - shape.length + at), shape[at]));
    }
    return withChannels(axes, channels);
  }

  /** Returns the spatial axes, followed by C if there are several channels. */
  static List<Axis> withChannels(List<Axis> axes, int channels) {
    List<Axis> result = new ArrayList<>(spatial(axes));
    if (channels != 1) {
      result.add(Axis.of('C', channels));
    }
    return result;
  }

  /** Returns an axis as a file states it: with its spacing, if that is a positive number. */
  public static Axis stated(char name, long extent, double spacing, String unit) {
    Axis axis = Axis.of(name, extent);
    return spacing > 0 && Double.isFinite(spacing)
        ? axis.withSpacing(spacing, Units.symbol(unit))
        : axis;
  }

  /** Returns the axis under another name. Seconds are no distance, so a new kind has no spacing. */
  public static Axis renamed(Axis axis, char name) {
    Axis bare = Axis.of(name, axis.extent());
    boolean sameKind = name == axis.name() || (bare.isSpatial() && axis.isSpatial());
    return sameKind ? stated(name, axis.extent(), axis.spacing().orElse(0), axis.unit()) : bare;
  }

  /**
   * Gives the axes new names, in either case: one for each, or one for each that is longer than 1.
   *
   * @throws IllegalArgumentException if the names do not fit
   */
  static List<Axis> renamed(List<Axis> axes, String letters) {
    String names = letters.toUpperCase(Locale.ROOT);
    boolean all = names.length() == axes.size();
    if (!all && names.length() != axes.stream().filter(axis -> axis.extent() != 1).count()) {
      throw new IllegalArgumentException(
          "%s names %d axes, but there are %d: %s"
              .formatted(names, names.length(), axes.size(), describe(axes)));
    }
    List<Axis> result = new ArrayList<>();
    int next = 0;
    for (Axis axis : axes) {
      if (all || axis.extent() != 1) {
        result.add(renamed(axis, names.charAt(next++)));
      } else {
        boolean taken = axis.isSpatial() && names.indexOf(axis.name()) >= 0;
        result.add(taken || axis.name() == Axis.UNKNOWN ? Axis.of('S', 1) : axis);
      }
    }
    requireValid(result);
    return result;
  }

  /** Requires at least one of Z, Y and X, none of them twice, and no other axis that is empty. */
  static void requireValid(List<Axis> axes) {
    String spatial = names(spatial(axes));
    if (spatial.isEmpty() || spatial.chars().distinct().count() < spatial.length()) {
      throw new IllegalArgumentException(
          "the axes " + names(axes) + " must have at least one of Z, Y and X, and none twice");
    }
    if (separate(axes).stream().anyMatch(axis -> axis.extent() == 0)) {
      throw new IllegalArgumentException("only Z, Y and X may be empty: " + describe(axes));
    }
  }

  public static List<Axis> spatial(List<Axis> axes) {
    return axes.stream().filter(Axis::isSpatial).toList();
  }

  /** Returns the axes that number the planes. */
  public static List<Axis> separate(List<Axis> axes) {
    return axes.stream().filter(axis -> !axis.isSpatial()).toList();
  }

  /** Returns the names as one word, such as ZCYX. */
  public static String names(List<Axis> axes) {
    return axes.stream().map(axis -> String.valueOf(axis.name())).collect(Collectors.joining());
  }

  /** Returns text such as {@code CYX (3 x 40 x 50)}. */
  public static String describe(List<Axis> axes) {
    return axes.stream()
        .map(axis -> Long.toString(axis.extent()))
        .collect(Collectors.joining(" x ", names(axes) + " (", ")"));
  }

  public static int[] extents(List<Axis> axes) {
    return axes.stream().mapToInt(axis -> Math.toIntExact(axis.extent())).toArray();
  }

  public static long[] lengths(List<Axis> axes) {
    return axes.stream().mapToLong(Axis::extent).toArray();
  }

  /** Returns the product of the extents, as a double because a header's claim may overflow. */
  public static double product(List<Axis> axes) {
    return axes.stream().mapToDouble(axis -> (double) axis.extent()).reduce(1, (a, b) -> a * b);
  }

  /**
   * Returns the spacing of each spatial axis, in the unit of the last that states one. An axis that
   * states none gets the finest of the others, or 1.
   */
  public static double[] spacing(List<Axis> axes) {
    String unit = spatialUnit(axes);
    double[] stated =
        spatial(axes).stream()
            .mapToDouble(axis -> Units.spacingIn(axis, unit).orElse(axis.spacing().orElse(0)))
            .toArray();
    double finest = Arrays.stream(stated).filter(distance -> distance > 0).min().orElse(1);
    return Arrays.stream(stated).map(distance -> distance > 0 ? distance : finest).toArray();
  }

  /** Returns the unit of {@link #spacing}, or an empty string. */
  public static String spatialUnit(List<Axis> axes) {
    return spatial(axes).stream()
        .filter(axis -> axis.spacing().isPresent())
        .map(axis -> Units.symbol(axis.unit()))
        .reduce("", (earlier, later) -> later);
  }
}
