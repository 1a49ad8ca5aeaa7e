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
    return get(index, size);
  }

  /** An array of at least a length, which may be more or less than a tile's. */
  double[] get(int index, int length) {
    while (arrays.size() <= index) {
      arrays.add(new double[0]);
    }
    if (arrays.get(index).length < length) {
      arrays.set(index, new double[length]);
    }
    return arrays.get(index);
  }

  /** An array that holds both a tile and a box. */
  double[] get(int index, Box box) {
    return get(index, Math.max(size, box.size()));
  }
}
