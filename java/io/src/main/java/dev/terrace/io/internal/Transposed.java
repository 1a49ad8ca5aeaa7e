package dev.terrace.io.internal;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A view of samples with axes in another order, or reversed. Axes of length 1 may come and go. */
final class Transposed implements Source {
  private static final int PIECE = 1 << 20;
  private static final int NEW = -1;

  private final Source stored;
  private final int rank;
  private final int[] sources;

  /** For each stored axis, its length if the view runs through it backwards, and else 0. */
  private final long[] reversed;

  Transposed(Source stored, int[] sources, long[] reversed) {
    this.stored = stored;
    rank = reversed.length;
    this.reversed = reversed.clone();
    this.sources = sources.clone();
  }

  /**
   * Makes the view.
   *
   * @param rank the number of stored axes
   * @param sources for each axis of the view, its position among the stored ones, or {@link #NEW}
   */
  static Source of(Source stored, int rank, int[] sources) {
    boolean same = Arrays.equals(sources, IntStream.range(0, rank).toArray());
    return same ? stored : new Transposed(stored, sources, new long[rank]);
  }

  /** Pairs the spatial axes that are longer than 1 in their order, and likewise the others. */
  static int[] matching(List<Axis> from, List<Axis> to) {
    int[] sources = new int[to.size()];
    Arrays.fill(sources, NEW);
    for (boolean spatial : new boolean[] {true, false}) {
      int[] before = longAxes(from, spatial);
      int[] after = longAxes(to, spatial);
      if (!Arrays.equals(lengths(from, before), lengths(to, after))) {
        throw new IllegalArgumentException(
            "the axes " + Axes.describe(to) + " do not describe " + Axes.describe(from));
      }
      for (int at = 0; at < after.length; at++) {
        sources[after[at]] = before[at];
      }
    }
    return sources;
  }

  private static int[] longAxes(List<Axis> axes, boolean spatial) {
    return IntStream.range(0, axes.size())
        .filter(at -> axes.get(at).extent() != 1 && axes.get(at).isSpatial() == spatial)
        .toArray();
  }

  private static long[] lengths(List<Axis> axes, int[] positions) {
    return IntStream.of(positions).mapToLong(at -> axes.get(at).extent()).toArray();
  }

  @Override
  public void read(long[] origin, int[] extents, double[] into) throws IOException {
    long[] storedOrigin = new long[rank];
    int[] storedExtents = new int[rank];
    Arrays.fill(storedExtents, 1);
    boolean inOrder = true;
    int previous = NEW;
    for (int axis = 0; axis < sources.length; axis++) {
      if (sources[axis] != NEW) {
        long length = reversed[sources[axis]];
        storedOrigin[sources[axis]] =
            length == 0 ? origin[axis] : length - origin[axis] - extents[axis];
        storedExtents[sources[axis]] = extents[axis];
      }
      if (extents[axis] > 1) {
        inOrder &= sources[axis] > previous && reversed[sources[axis]] == 0;
        previous = sources[axis];
      }
    }
    if (inOrder) {
      stored.read(storedOrigin, storedExtents, into);
      return;
    }
    long[] strides = Boxes.strides(Boxes.widened(extents));
    long corner = 0;
    for (int axis = 0; axis < sources.length; axis++) {
      if (sources[axis] != NEW && reversed[sources[axis]] > 0) {
        corner += (extents[axis] - 1) * strides[axis];
        strides[axis] = -strides[axis];
      }
    }
    long first = corner;
    double[] piece = new double[Math.min(PIECE, Boxes.size(extents))];
    Boxes.split(
        Boxes.widened(storedExtents),
        piece.length,
        (start, part) -> {
          stored.read(Boxes.sum(storedOrigin, start), part, piece);
          long[] lengths = Boxes.widened(part);
          long target = first + Boxes.offset(viewed(start, 0), strides);
          long[] steps = viewed(Boxes.strides(lengths), 0);
          Boxes.copy(piece, 0, steps, into, target, strides, viewed(lengths, 1));
        });
  }

  /** Puts a number for each stored axis into the order of the view. */
  private long[] viewed(long[] values, long ofNewAxis) {
    return IntStream.of(sources).mapToLong(at -> at == NEW ? ofNewAxis : values[at]).toArray();
  }

  @Override
  public boolean hasNaN(List<Axis> axes) throws IOException {
    Axis[] storedAxes = new Axis[rank];
    Arrays.fill(storedAxes, Axis.of('S', 1));
    for (int axis = 0; axis < sources.length; axis++) {
      if (sources[axis] != NEW) {
        storedAxes[sources[axis]] = axes.get(axis);
      }
    }
    return stored.hasNaN(List.of(storedAxes));
  }
}
