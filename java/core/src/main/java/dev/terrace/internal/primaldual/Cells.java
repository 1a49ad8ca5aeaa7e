package dev.terrace.internal.primaldual;

/**
 * A grid divided into boxes of about one size. The axes are those longer than 1, from the slowest
 * to the fastest, and so match the directions of a grid that follows them.
 */
final class Cells {
  private final int[] extents;
  private final int[] counts;
  private final int[] strides;
  private final int[][] starts;

  /** No cell is shorter than {@code side}, unless the grid is. */
  Cells(int[] extents, int side) {
    this.extents = extents;
    counts = new int[extents.length];
    strides = new int[extents.length];
    starts = new int[extents.length][];
    int stride = 1;
    for (int axis = extents.length - 1; axis >= 0; axis--) {
      counts[axis] = Math.max(1, extents[axis] / side);
      starts[axis] = new int[counts[axis] + 1];
      for (int place = 0; place <= counts[axis]; place++) {
        starts[axis][place] = (int) ((long) place * extents[axis] / counts[axis]);
      }
      strides[axis] = stride;
      stride *= counts[axis];
    }
  }

  int size() {
    return counts[0] * strides[0];
  }

  /** The number of cells along an axis. */
  int count(int axis) {
    return counts[axis];
  }

  int longestCount() {
    int longest = 1;
    for (int count : counts) {
      longest = Math.max(longest, count);
    }
    return longest;
  }

  /** What a step along each axis adds to the number of a cell. */
  int[] strides() {
    return strides;
  }

  /** The place of a cell along an axis. */
  int placeOf(int cell, int axis) {
    return cell / strides[axis] % counts[axis];
  }

  /** The place along an axis of the cells that hold a coordinate. */
  int placeAt(int axis, int coordinate) {
    return (int) (((coordinate + 1L) * counts[axis] - 1) / extents[axis]);
  }

  /** The first coordinate of the cells at a place. */
  int start(int axis, int place) {
    return starts[axis][place];
  }

  int length(int axis, int place) {
    return start(axis, place + 1) - start(axis, place);
  }

  /** The nodes in a cell. */
  int volume(int cell) {
    int volume = 1;
    for (int axis = 0; axis < extents.length; axis++) {
      volume *= length(axis, placeOf(cell, axis));
    }
    return volume;
  }
}
