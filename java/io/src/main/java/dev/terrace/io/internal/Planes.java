package dev.terrace.io.internal;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Moves samples between the order of a file and the planes that {@link Axes} describes. */
public final class Planes {
  private static final int LOADED_AT_ONCE = 1 << 18;

  /** Consecutive samples of a file: those from one index to another of planes that take turns. */
  public interface Run {
    /** Reads or writes the samples. */
    void accept(List<double[]> planes, int from, int to) throws IOException;
  }

  private Planes() {}

  /** Visits all samples in row-major order over the axes, in runs as long as they can be. */
  public static void forEachRun(List<Axis> all, List<double[]> planes, Run run) throws IOException {
    List<Axis> axes = all.stream().filter(axis -> axis.extent() != 1).toList();
    int inner = axes.size();
    while (inner > 0 && !axes.get(inner - 1).isSpatial()) {
      inner--;
    }
    int outer = inner;
    while (outer > 0 && axes.get(outer - 1).isSpatial()) {
      outer--;
    }
    int together = (int) Axes.product(axes.subList(inner, axes.size()));
    int length = (int) Axes.product(axes.subList(outer, inner));
    int[] extents = Axes.extents(axes.subList(0, outer));
    int[] planeStrides = strides(axes, false);
    int[] sampleStrides = strides(axes, true);
    int runs = length == 0 ? 0 : (int) Axes.product(axes.subList(0, outer));
    for (int index = 0; index < runs; index++) {
      int plane = offset(index, extents, planeStrides);
      int from = offset(index, extents, sampleStrides);
      run.accept(planes.subList(plane, plane + together), from, from + length);
    }
  }

  /** Reads all samples into new planes. */
  static List<double[]> load(Source source, List<Axis> axes) throws IOException {
    long[] lengths = Axes.lengths(axes);
    List<double[]> planes = Limits.planes(axes);
    int total = (int) Axes.product(axes);
    if (total > 0 && planes.size() == 1) {
      source.read(new long[lengths.length], Axes.extents(axes), planes.get(0));
      return planes;
    }
    double[] box = new double[Math.min(total, LOADED_AT_ONCE)];
    Boxes.split(
        lengths,
        box.length,
        (origin, extents) -> {
          source.read(origin, extents, box);
          copy(axes, planes, origin, extents, box, true);
        });
    return planes;
  }

  /** Copies a box out of the planes into an array in row-major order, or back. */
  static void copy(
      List<Axis> axes,
      List<double[]> planes,
      long[] origin,
      int[] extents,
      double[] box,
      boolean intoPlanes) {
    long[] planeStrides = Boxes.widened(strides(axes, false));
    long[] sampleStrides = Boxes.widened(strides(axes, true));
    long[] boxStrides = Boxes.strides(Boxes.widened(extents));
    long[] within = new long[extents.length];
    long[] across = new long[extents.length];
    Arrays.setAll(within, at -> axes.get(at).isSpatial() ? extents[at] : 1);
    Arrays.setAll(across, at -> axes.get(at).isSpatial() ? 1 : extents[at]);
    long sample = Boxes.offset(origin, sampleStrides);
    long[] place = new long[extents.length];
    do {
      double[] plane = planes.get((int) Boxes.offset(Boxes.sum(origin, place), planeStrides));
      long start = Boxes.offset(place, boxStrides);
      if (intoPlanes) {
        Boxes.copy(box, start, boxStrides, plane, sample, sampleStrides, within);
      } else {
        Boxes.copy(plane, sample, sampleStrides, box, start, boxStrides, within);
      }
    } while (Boxes.advance(place, across, across.length));
  }

  /**
   * Returns the planes of the same samples under other axes. Planes that stay whole are shared.
   *
   * @param sources for each target axis, its position among the source axes
   */
  static List<double[]> regroup(
      List<double[]> planes, List<Axis> source, List<Axis> target, int[] sources) {
    int[] planeStrides = pick(strides(source, false), sources);
    int[] sampleStrides = pick(strides(source, true), sources);
    int[] extents = Axes.extents(target);
    int[] separate = positions(target, false);
    int[] spatial = positions(target, true);
    Walk across = new Walk(extents, planeStrides, sampleStrides, separate);
    Walk within = new Walk(extents, planeStrides, sampleStrides, spatial);
    int[] targetStrides = strides(target, true);
    int size = (int) Axes.product(Axes.spatial(target));
    boolean whole =
        size == planes.get(0).length
            && IntStream.of(spatial)
                .allMatch(at -> extents[at] == 1 || sampleStrides[at] == targetStrides[at]);
    List<double[]> result = new ArrayList<>();
    int count = (int) Axes.product(Axes.separate(target));
    for (int index = 0; index < count; index++) {
      int plane = offset(index, across.extents, across.planeStrides);
      int sample = offset(index, across.extents, across.sampleStrides);
      result.add(
          whole && size > 0 ? planes.get(plane) : within.gather(planes, plane, sample, size));
    }
    return result;
  }

  /** Some axes of the target, with the steps that each takes through the source. */
  private static final class Walk {
    final int[] extents;
    final int[] planeStrides;
    final int[] sampleStrides;

    Walk(int[] extents, int[] planeStrides, int[] sampleStrides, int[] axes) {
      this.extents = pick(extents, axes);
      this.planeStrides = pick(planeStrides, axes);
      this.sampleStrides = pick(sampleStrides, axes);
    }

    double[] gather(List<double[]> planes, int firstPlane, int firstSample, int size) {
      double[] result = new double[size];
      int last = extents.length - 1;
      for (int row = 0; row < size; row += extents[last]) {
        int plane = firstPlane + offset(row, extents, planeStrides);
        int sample = firstSample + offset(row, extents, sampleStrides);
        for (int at = 0; at < extents[last]; at++) {
          double[] source = planes.get(plane + at * planeStrides[last]);
          result[row + at] = source[sample + at * sampleStrides[last]];
        }
      }
      return result;
    }
  }

  /** Returns the step of each axis within a plane, or among the planes; 0 for the other kind. */
  private static int[] strides(List<Axis> axes, boolean spatial) {
    int[] strides = new int[axes.size()];
    int stride = 1;
    for (int at = axes.size() - 1; at >= 0; at--) {
      if (axes.get(at).isSpatial() == spatial) {
        strides[at] = stride;
        stride *= (int) axes.get(at).extent();
      }
    }
    return strides;
  }

  /** Splits a row-major index into coordinates, and sums their steps. */
  private static int offset(int index, int[] extents, int[] strides) {
    int offset = 0;
    int rest = index;
    for (int at = extents.length - 1; at >= 0; at--) {
      offset += rest % extents[at] * strides[at];
      rest /= extents[at];
    }
    return offset;
  }

  private static int[] positions(List<Axis> axes, boolean spatial) {
    return IntStream.range(0, axes.size())
        .filter(at -> axes.get(at).isSpatial() == spatial)
        .toArray();
  }

  private static int[] pick(int[] values, int[] positions) {
    return IntStream.of(positions).map(at -> values[at]).toArray();
  }
}
