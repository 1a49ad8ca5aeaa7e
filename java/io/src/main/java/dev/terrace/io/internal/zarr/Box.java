package dev.terrace.io.internal.zarr;

import dev.terrace.io.internal.Boxes;
import java.io.IOException;
import java.util.Arrays;

/** A box within an array: its first index and its extent along each axis. Immutable. */
final class Box {
  /** Takes a box. */
  interface Visitor {
    void visit(Box box) throws IOException;
  }

  /** Takes the part of a box that lies in one cell of a grid. */
  interface CellVisitor {
    /** Takes the number of the cell along each axis, and the part. */
    void visit(long[] cell, Box part) throws IOException;
  }

  /** Takes samples that are consecutive in a row-major array, and evenly spaced in a chunk. */
  interface RunVisitor {
    void visit(int inArray, int inChunk, int step, int count) throws IOException;
  }

  private final long[] origin;
  private final int[] extents;

  /** Wraps two arrays, which must not change while it is in use. */
  Box(long[] origin, int[] extents) {
    this.origin = origin;
    this.extents = extents;
  }

  /** Returns a cell of a grid, cut off at the end of an array. */
  static Box ofCell(long[] cell, int[] sides, long[] shape) {
    long[] origin = new long[cell.length];
    int[] extents = new int[cell.length];
    Arrays.setAll(origin, axis -> cell[axis] * sides[axis]);
    Arrays.setAll(extents, axis -> (int) Math.min(sides[axis], shape[axis] - origin[axis]));
    return new Box(origin, extents);
  }

  long[] origin() {
    return origin;
  }

  int[] extents() {
    return extents;
  }

  int size() {
    return Boxes.size(extents);
  }

  /** Visits the cells of a grid that the box meets, in row-major order. */
  void forEachCell(int[] sides, CellVisitor visitor) throws IOException {
    int rank = origin.length;
    long[] first = new long[rank];
    long[] counts = new long[rank];
    Arrays.setAll(first, axis -> origin[axis] / sides[axis]);
    Arrays.setAll(counts, axis -> (end(axis) - 1) / sides[axis] - first[axis] + 1);
    long[] place = new long[rank];
    do {
      long[] cell = Boxes.sum(first, place);
      Box part = new Box(new long[rank], new int[rank]);
      for (int axis = 0; axis < rank; axis++) {
        part.origin[axis] = Math.max(origin[axis], cell[axis] * sides[axis]);
        long end = Math.min(end(axis), (cell[axis] + 1) * sides[axis]);
        part.extents[axis] = (int) (end - part.origin[axis]);
      }
      visitor.visit(cell, part);
    } while (Boxes.advance(place, counts, rank));
  }

  long end(int axis) {
    return origin[axis] + extents[axis];
  }

  /** Visits pieces of at most {@code limit} samples, in row-major order. */
  void split(int limit, Visitor visitor) throws IOException {
    Boxes.split(
        Boxes.widened(extents),
        limit,
        (start, piece) -> visitor.visit(new Box(Boxes.sum(origin, start), piece)));
  }

  /** Returns the position of the first sample in the chunk, of the given sides, that holds it. */
  int firstIn(int[] sides, long[] strides) {
    long first = 0;
    for (int axis = 0; axis < origin.length; axis++) {
      first += origin[axis] % sides[axis] * strides[axis];
    }
    return (int) first;
  }

  /** Returns the distance from the first sample to just past the last. */
  int span(long[] strides) {
    long span = 1;
    for (int axis = 0; axis < origin.length; axis++) {
      span += (extents[axis] - 1) * strides[axis];
    }
    return (int) span;
  }

  /**
   * Visits the samples of a box that lies in one chunk, in runs as long as they can be.
   *
   * @param whole a box around this one, which the row-major array holds
   * @param first the position of the first sample in the chunk
   */
  void forEachRun(Box whole, int first, long[] strides, RunVisitor visitor) throws IOException {
    long[] arrayStrides = Boxes.strides(Boxes.widened(whole.extents));
    int outer = origin.length;
    int count = 1;
    long step = 1;
    for (; outer > 0; outer--) {
      int axis = outer - 1;
      if (extents[axis] > 1) {
        if (arrayStrides[axis] != count || (count > 1 && strides[axis] != count * step)) {
          break;
        }
        step = count == 1 ? strides[axis] : step;
        count *= extents[axis];
      }
    }
    int start = 0;
    for (int axis = 0; axis < origin.length; axis++) {
      start += (int) ((origin[axis] - whole.origin[axis]) * arrayStrides[axis]);
    }
    int rowAxis = Math.max(0, outer - 1);
    int rows = outer == 0 ? 1 : extents[rowAxis];
    long[] lengths = Boxes.widened(extents);
    long[] place = new long[origin.length];
    do {
      long inArray = start + Boxes.offset(place, arrayStrides);
      long inChunk = first + Boxes.offset(place, strides);
      for (int row = 0; row < rows; row++) {
        visitor.visit((int) inArray, (int) inChunk, (int) step, count);
        inArray += arrayStrides[rowAxis];
        inChunk += strides[rowAxis];
      }
    } while (Boxes.advance(place, lengths, rowAxis));
  }
}
