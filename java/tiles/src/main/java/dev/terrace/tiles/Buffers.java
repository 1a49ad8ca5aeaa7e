package dev.terrace.tiles;

import java.util.ArrayList;
import java.util.List;

/** Arrays of a tile's size, made on first use and then kept, so that tiles leave no garbage. */
final class Buffers {
  private final int size;
  private final List<double[]> arrays = new ArrayList<>();

  Buffers(int size) {
    this.size = size;
  }

  double[] get(int index) {
    while (arrays.size() <= index) {
      arrays.add(new double[size]);
    }
    return arrays.get(index);
  }
}
