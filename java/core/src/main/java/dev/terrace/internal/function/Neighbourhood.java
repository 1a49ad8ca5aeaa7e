package dev.terrace.internal.function;

import dev.terrace.internal.function.GridCut.Direction;
import java.util.ArrayList;
import java.util.List;

/** The directions of a grid of one to three axes, which are the last of (z, y, x). */
public final class Neighbourhood {
  private static final int AXES = 3;

  private Neighbourhood() {}

  /** The weight of a direction, given those of the axes: 1 / its length in their spacing. */
  public static double inverseLength(Direction along, double[] weights) {
    int[] step = {along.dz(), along.dy(), along.dx()};
    double weight = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < weights.length; axis++) {
      if (step[AXES - weights.length + axis] != 0) {
        weight =
            Double.isInfinite(weight)
                ? weights[axis]
                : 1 / StrictMath.hypot(1 / weight, 1 / weights[axis]);
      }
    }
    return weight;
  }

  /** The forward directions: first one for each axis, in order, and then any diagonals. */
  public static List<Direction> steps(int axes, boolean diagonals) {
    List<Direction> straight = new ArrayList<>();
    List<Direction> slanted = new ArrayList<>();
    // Read in balanced ternary, the numbers 1 to 13 are the forward steps (dz, dy, dx).
    for (int code = List.of(1, 4, 13).get(axes - 1); code > 0; code--) {
      int dz = (code + 13) / 9 - 1;
      int dy = (code + 13) / 3 % 3 - 1;
      int dx = (code + 13) % 3 - 1;
      boolean alongAxis = Math.abs(dz) + Math.abs(dy) + Math.abs(dx) == 1;
      (alongAxis ? straight : slanted).add(new Direction(dz, dy, dx, 1, null));
    }
    if (diagonals) {
      straight.addAll(slanted);
    }
    return straight;
  }
}
