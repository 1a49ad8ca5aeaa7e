package dev.terrace.tiles;

import dev.terrace.internal.numerics.Rounding;
import java.io.Serializable;

/** The edges from each node to the one at an offset, whose first part that is not 0 is 1. */
record Step(int dz, int dy, int dx, double weight) implements Serializable {
  int along(int axis) {
    return axis == 0 ? dz : axis == 1 ? dy : dx;
  }

  /** Writes the point that lies one step on, or with the sign −1 one step back. */
  void move(long[] from, int sign, long[] to) {
    to[0] = from[0] + sign * (long) dz;
    to[1] = from[1] + sign * (long) dy;
    to[2] = from[2] + sign * (long) dx;
  }

  /** No less than λ times the weight, in exact arithmetic. */
  double capacityAbove(double lambda) {
    return Rounding.multiplyUp(lambda, weight);
  }

  /** No more than that, so a flow within it is feasible. */
  double capacityBelow(double lambda) {
    double product = lambda * weight;
    boolean exact = Rounding.productErrorBound(lambda, weight) == 0;
    return exact ? product : Math.max(0, Math.nextDown(product));
  }
}
