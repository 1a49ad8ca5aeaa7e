package dev.terrace.io.internal;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Combines samples with a plane over their spatial axes, such as alpha or a mask, by region. */
public final class Views {
  private static final int PIECE = 1 << 20;

  private Views() {}

  /** Returns the samples from an index along one axis onwards. */
  static Source shifted(Source samples, int axis, long first) {
    return (origin, extents, into) -> {
      long[] start = origin.clone();
      start[axis] += first;
      samples.read(start, extents, into);
    };
  }

  /** Returns a plane, which has the spatial axes alone, as the same in every channel. */
  private static Source repeated(Source plane, List<Axis> axes) {
    int[] spatial =
        IntStream.range(0, axes.size()).filter(at -> axes.get(at).isSpatial()).toArray();
    return (origin, extents, into) -> {
      int[] box = IntStream.of(spatial).map(at -> extents[at]).toArray();
      double[] once = new double[Boxes.size(box)];
      plane.read(IntStream.of(spatial).mapToLong(at -> origin[at]).toArray(), box, once);
      long[] within = Boxes.strides(Boxes.widened(box));
      long[] steps = new long[extents.length];
      IntStream.range(0, spatial.length).forEach(at -> steps[spatial[at]] = within[at]);
      long[] lengths = Boxes.widened(extents);
      Boxes.copy(once, 0, steps, into, 0, Boxes.strides(lengths), lengths);
    };
  }

  /** Returns the samples with NaN wherever a plane is 0. */
  static Source masked(Source samples, List<Axis> axes, Source valid) {
    Source mask = repeated(valid, axes);
    return (origin, extents, into) -> {
      samples.read(origin, extents, into);
      long[] strides = Boxes.strides(Boxes.widened(extents));
      double[] piece = new double[Math.min(PIECE, Boxes.size(extents))];
      Boxes.split(
          Boxes.widened(extents),
          piece.length,
          (start, part) -> {
            mask.read(Boxes.sum(origin, start), part, piece);
            int first = (int) Boxes.offset(start, strides);
            for (int at = Boxes.size(part) - 1; at >= 0; at--) {
              into[first + at] = piece[at] == 0 ? Double.NaN : into[first + at];
            }
          });
    };
  }

  /** Returns the samples with a plane appended, as one more index along an axis of channels. */
  public static Source appended(Source samples, List<Axis> axes, int axis, Source plane) {
    long colours = axes.get(axis).extent();
    Source last = repeated(plane, axes);
    return (origin, extents, into) -> {
      long[] strides = Boxes.strides(Boxes.widened(extents));
      long[] lengths = Boxes.widened(extents);
      lengths[axis] = Math.min(extents[axis], colours - origin[axis]);
      place(samples, origin, lengths, into, 0, strides);
      long filled = lengths[axis];
      lengths[axis] = extents[axis] - filled;
      place(last, origin, lengths, into, filled * strides[axis], strides);
    };
  }

  /** Reads a box into part of a larger one. */
  private static void place(
      Source source, long[] origin, long[] lengths, double[] into, long first, long[] strides)
      throws IOException {
    double[] piece =
        new double[(int) Math.min(PIECE, Arrays.stream(lengths).reduce(1, (a, b) -> a * b))];
    Boxes.split(
        lengths,
        piece.length,
        (start, part) -> {
          source.read(Boxes.sum(origin, start), part, piece);
          long[] box = Boxes.widened(part);
          long target = first + Boxes.offset(start, strides);
          Boxes.copy(piece, 0, Boxes.strides(box), into, target, strides, box);
        });
  }

  /** Returns, over the spatial axes, in how many channels each sample is NaN. */
  public static Source missingCounts(Source samples, List<Axis> axes) {
    List<Axis> spatial = Axes.spatial(axes);
    int rank = spatial.size();
    int channels = (int) Axes.product(Axes.separate(axes));
    long[] lengths = Axes.lengths(axes);
    int[] places = IntStream.range(0, axes.size()).filter(at -> axes.get(at).isSpatial()).toArray();
    return (origin, extents, into) -> {
      long[] corner = new long[lengths.length];
      long[] box = lengths.clone();
      long[] steps = new long[lengths.length];
      long[] within = Boxes.strides(Boxes.widened(extents));
      for (int at = 0; at < rank; at++) {
        corner[places[at]] = origin[at];
        box[places[at]] = extents[at];
        steps[places[at]] = within[at];
      }
      Arrays.fill(into, 0, Boxes.size(extents), 0);
      double[] piece = new double[(int) Math.min(PIECE, (long) channels * Boxes.size(extents))];
      Boxes.split(
          box,
          piece.length,
          (start, part) -> {
            samples.read(Boxes.sum(corner, start), part, piece);
            countNaN(piece, Boxes.widened(part), into, Boxes.offset(start, steps), steps);
          });
    };
  }

  private static void countNaN(
      double[] piece, long[] lengths, double[] counts, long first, long[] steps) {
    long[] place = new long[lengths.length];
    int at = 0;
    do {
      if (Double.isNaN(piece[at++])) {
        counts[(int) (first + Boxes.offset(place, steps))]++;
      }
    } while (Boxes.advance(place, lengths, lengths.length));
  }
}
