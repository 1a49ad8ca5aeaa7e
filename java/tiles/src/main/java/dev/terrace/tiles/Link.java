package dev.terrace.tiles;

import java.io.Serializable;

/**
 * All edges between a region of one tile and a region of another, or of the same. A region is known
 * by its value.
 *
 * @param flow from the first region to the second, as the gap was computed with it
 */
record Link(double value, int otherTile, double otherValue, double capacity, double flow)
    implements Serializable {
  /** What these edges add to the gap, if the first region lies this far above the second. */
  double gap(double fall) {
    return Math.max(0, capacity * Math.abs(fall) - flow * fall);
  }

  /** Whether the two regions may be one: not if the flow is saturated downhill. */
  boolean isOpen() {
    double slack =
        value == otherValue ? capacity - Math.abs(flow) : gap(Math.signum(value - otherValue));
    return slack > 0x1p-30 * capacity;
  }
}
