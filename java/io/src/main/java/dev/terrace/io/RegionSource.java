package dev.terrace.io;

import java.io.IOException;

/** Samples that can be read by region, by several threads at once. */
@FunctionalInterface
public interface RegionSource {
  /**
   * Fills the start of an array with a box of samples, in row-major order.
   *
   * @param origin the first index along each axis, the slowest first; it is not changed
   * @param extents the number of samples along each axis; it is not changed
   */
  void read(long[] origin, int[] extents, double[] into) throws IOException;
}
