package dev.terrace.io.internal;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Samples in memory: a plane per channel, as {@link Axes} lays them out. Planes are shared. */
record Held(List<Axis> axes, List<double[]> planes) implements Source {
  Held {
    planes = List.copyOf(planes);
    Axes.requireValid(axes);
    if (Axes.product(Axes.separate(axes)) != planes.size()) {
      throw new IllegalArgumentException(
          planes.size() + " channels do not fit the axes " + Axes.describe(axes));
    }
    double size = Axes.product(Axes.spatial(axes));
    for (double[] plane : planes) {
      if (plane.length != size) {
        long[] shape = Axes.lengths(Axes.spatial(axes));
        throw new IllegalArgumentException(
            plane.length + " samples do not fit the shape " + Arrays.toString(shape));
      }
    }
  }

  @Override
  public void read(long[] origin, int[] extents, double[] into) {
    Planes.copy(axes, planes, origin, extents, into, false);
  }

  /** A plane in which nothing changes is shared. */
  @Override
  public Source mapped(DoubleUnaryOperator function) {
    return new Held(axes, planes.stream().map(plane -> mapped(plane, function)).toList());
  }

  private static double[] mapped(double[] plane, DoubleUnaryOperator function) {
    for (double value : plane) {
      if (Double.compare(function.applyAsDouble(value), value) != 0) {
        return Arrays.stream(plane).map(function).toArray();
      }
    }
    return plane;
  }

  @Override
  public Source converted(DoubleUnaryOperator function) {
    planes.forEach(plane -> Arrays.setAll(plane, at -> function.applyAsDouble(plane[at])));
    return this;
  }

  @Override
  public Source transposed(List<Axis> from, List<Axis> to, int[] sources) {
    return new Held(to, Planes.regroup(planes, from, to, sources));
  }

  @Override
  public Source described(List<Axis> from, List<Axis> to) {
    return new Held(to, planes);
  }

  @Override
  public void forEachRun(List<Axis> same, Planes.Run run) throws IOException {
    Planes.forEachRun(axes, planes, run);
  }

  @Override
  public List<double[]> load(List<Axis> same) {
    return planes;
  }
}
