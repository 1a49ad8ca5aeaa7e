package dev.terrace.io.internal;

import java.io.IOException;
import java.util.Arrays;

/** Walks boxes of an array. A box is an origin and an extent along each axis, the slowest first. */
public final class Boxes {
  /** The most samples that a writer holds at once: 32 MiB of doubles. */
  public static final int STREAMED = 1 << 22;

  private static final int SHORT_AXIS = 8;

  /** Takes a box, whose arrays it may neither keep nor change. */
  public interface Visitor {
    /** Reads or writes the box. */
    void visit(long[] origin, int[] extents) throws IOException;
  }

  private Boxes() {}

  /** Returns the number of samples in a box that an array can hold. */
  public static int size(int[] extents) {
    int size = 1;
    for (int extent : extents) {
      size *= extent;
    }
    return size;
  }

  /** Returns the step of each axis in row-major order. */
  public static long[] strides(long[] lengths) {
    long[] strides = new long[lengths.length];
    long stride = 1;
    for (int axis = lengths.length - 1; axis >= 0; axis--) {
      strides[axis] = stride;
      stride *= lengths[axis];
    }
    return strides;
  }

  public static long[] widened(int[] extents) {
    return Arrays.stream(extents).asLongStream().toArray();
  }

  /** Returns the sum of the steps that lead to a place. */
  public static long offset(long[] place, long[] strides) {
    long offset = 0;
    for (int axis = 0; axis < place.length; axis++) {
      offset += place[axis] * strides[axis];
    }
    return offset;
  }

  /** Steps the first {@code count} coordinates of a place on, and returns false after the last. */
  public static boolean advance(long[] place, long[] lengths, int count) {
    for (int axis = count - 1; axis >= 0; axis--) {
      if (++place[axis] < lengths[axis]) {
        return true;
      }
      place[axis] = 0;
    }
    return false;
  }

  /**
   * Cuts an array into boxes of at most {@code limit} samples that follow each other in row-major
   * order. Only a row that is longer than the limit is cut.
   */
  public static void split(long[] lengths, int limit, Visitor visitor) throws IOException {
    if (Arrays.stream(lengths).anyMatch(length -> length == 0)) {
      return;
    }
    int[] extents = new int[lengths.length];
    Arrays.fill(extents, 1);
    int cut = lengths.length - 1;
    int room = limit;
    for (; cut > 0 && lengths[cut] <= room; cut--) {
      extents[cut] = (int) lengths[cut];
      room /= extents[cut];
    }
    long[] origin = new long[lengths.length];
    do {
      for (long start = 0; start < lengths[cut]; start += room) {
        origin[cut] = start;
        extents[cut] = (int) Math.min(room, lengths[cut] - start);
        visitor.visit(origin, extents);
      }
    } while (advance(origin, lengths, cut));
  }

  /** Returns a place moved by an offset along each axis. */
  public static long[] sum(long[] place, long[] offsets) {
    long[] sum = new long[place.length];
    Arrays.setAll(sum, axis -> place[axis] + offsets[axis]);
    return sum;
  }

  /** Copies a box between two arrays, each with its own start and steps. */
  public static void copy(
      double[] from,
      long fromStart,
      long[] fromStrides,
      double[] to,
      long toStart,
      long[] toStrides,
      long[] lengths) {
    // The inner loop takes the last axis, unless that is as short as the colours of a pixel.
    int inner = lengths.length - 1;
    for (int axis = inner - 1; axis >= 0 && lengths[inner] < SHORT_AXIS; axis--) {
      inner = lengths[axis] > lengths[inner] ? axis : inner;
    }
    // The next loop takes the shortest step of the source, so that a transposition reuses its
    // cache.
    long[] outer = lengths.clone();
    outer[inner] = 1;
    int middle = inner;
    for (int axis = 0; axis < outer.length; axis++) {
      boolean shorter = Math.abs(fromStrides[axis]) < Math.abs(fromStrides[middle]);
      middle = outer[axis] > 1 && (middle == inner || shorter) ? axis : middle;
    }
    long rows = outer[middle];
    outer[middle] = 1;
    long[] place = new long[lengths.length];
    do {
      long source = fromStart + offset(place, fromStrides);
      long target = toStart + offset(place, toStrides);
      for (long row = 0; row < rows; row++) {
        copyRow(
            from,
            (int) source,
            (int) fromStrides[inner],
            to,
            (int) target,
            (int) toStrides[inner],
            (int) lengths[inner]);
        source += fromStrides[middle];
        target += toStrides[middle];
      }
    } while (advance(place, outer, outer.length));
  }

  private static void copyRow(
      double[] from, int source, int fromStep, double[] to, int target, int toStep, int count) {
    if (fromStep == 1 && toStep == 1) {
      System.arraycopy(from, source, to, target, count);
      return;
    }
    for (int at = 0; at < count; at++) {
      to[target + at * toStep] = from[source + at * fromStep];
    }
  }
}
