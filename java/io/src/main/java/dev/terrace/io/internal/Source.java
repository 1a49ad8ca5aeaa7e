package dev.terrace.io.internal;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;

/**
 * The samples of an array, read by region and safe for several threads. {@link Content} holds the
 * axes, and passes them in. A format implements {@link #read}; all else is built on it.
 */
public interface Source {
  /**
   * Fills the start of an array with a box, in row-major order. The box is not empty, and lies
   * within the axes. Its two arrays must not be changed.
   */
  void read(long[] origin, int[] extents, double[] into) throws IOException;

  /** Returns the samples with a function applied to each. */
  default Source mapped(DoubleUnaryOperator function) {
    return (origin, extents, into) -> {
      read(origin, extents, into);
      int size = Boxes.size(extents);
      for (int at = 0; at < size; at++) {
        into[at] = function.applyAsDouble(into[at]);
      }
    };
  }

  /** As {@link #mapped}, for samples that nothing else uses, so that no copy is needed. */
  default Source converted(DoubleUnaryOperator function) {
    return mapped(function);
  }

  /** Returns the samples under other axes: {@code sources} gives the present position of each. */
  default Source transposed(List<Axis> from, List<Axis> to, int[] sources) {
    return Transposed.of(this, from.size(), sources);
  }

  /**
   * Returns the same planes under other axes: those of length 1 may come and go, and spatial axes
   * may change places with others.
   */
  default Source described(List<Axis> from, List<Axis> to) {
    return Transposed.of(this, from.size(), Transposed.matching(from, to));
  }

  /** Visits all samples in row-major order. */
  default void forEachRun(List<Axis> axes, Planes.Run run) throws IOException {
    double[] samples = new double[(int) Math.min(Boxes.STREAMED, Axes.product(axes))];
    Boxes.split(
        Axes.lengths(axes),
        samples.length,
        (origin, extents) -> {
          read(origin, extents, samples);
          run.accept(List.of(samples), 0, Boxes.size(extents));
        });
  }

  /** Returns whether a sample passes a test. */
  default boolean anyMatch(List<Axis> axes, DoublePredicate test) throws IOException {
    boolean[] found = {false};
    forEachRun(
        axes,
        (planes, from, to) -> {
          for (double[] plane : planes) {
            for (int at = from; at < to && !found[0]; at++) {
              found[0] = test.test(plane[at]);
            }
          }
        });
    return found[0];
  }

  /** Returns whether a sample is NaN. */
  default boolean hasNaN(List<Axis> axes) throws IOException {
    return anyMatch(axes, Double::isNaN);
  }

  /** Returns all samples as planes in memory, if they are within the {@link Limits}. */
  default List<double[]> load(List<Axis> axes) throws IOException {
    return Planes.load(this, axes);
  }
}
