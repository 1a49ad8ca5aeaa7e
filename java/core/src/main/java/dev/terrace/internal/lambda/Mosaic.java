package dev.terrace.internal.lambda;

import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.function.GridCut.Direction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/** Crops from all over a grid, side by side in one grid. Seams act like the edges of objects. */
final class Mosaic {
  /** The fewest samples of a crop. */
  static final int PIECE = 4096;

  private static final int AXES = 3;

  /** The steps of a sequence that covers a box evenly: powers of the root of x⁴ = x + 1. */
  private static final double[] SPREAD = {
    0.8191725133961645, 0.6710436067037893, 0.5497004779019703
  };

  /** The sides of a crop with one, two or three linked axes. */
  private static final int[] SIDES = {PIECE, 64, 24};

  private final long[] extents;
  private final GridCut grid;
  private final int[] shape;
  private final long[] sources;
  private final int[] origins;

  private record Crop(int channel, long corner) {}

  /** Takes about {@code budget} samples. The grid gives the directions, but not the extents. */
  Mosaic(long[] extents, GridCut grid, List<LongToDoubleFunction> channels, int budget) {
    this.extents = extents;
    this.grid = grid;
    boolean whole = size() * channels.size() <= budget;
    int[] tile = whole ? Arrays.stream(extents).mapToInt(Math::toIntExact).toArray() : tile();
    int wanted = whole ? channels.size() : Math.max(1, budget / (tile[0] * tile[1] * tile[2]));
    List<Crop> crops = crops(channels, tile, wanted);
    int joint = jointAxis(tile);
    shape = tile.clone();
    shape[joint] *= crops.size();
    sources = new long[shape[0] * shape[1] * shape[2]];
    origins = new int[sources.length];
    for (int node = 0; node < sources.length; node++) {
      int[] at = {node / (shape[1] * shape[2]), node / shape[2] % shape[1], node % shape[2]};
      Crop crop = crops.get(at[joint] / tile[joint]);
      at[joint] %= tile[joint];
      sources[node] = crop.corner + (at[0] * extents[1] + at[1]) * extents[2] + at[2];
      origins[node] = crop.channel;
    }
  }

  /** The node that each of its own came from. */
  long[] sources() {
    return sources;
  }

  /** The channel that each of its nodes came from. */
  int[] origins() {
    return origins;
  }

  private long size() {
    return extents[0] * extents[1] * extents[2];
  }

  /** Returns the shape of a crop: flat along unlinked axes, and longer where another is thin. */
  private int[] tile() {
    int[] linked = IntStream.range(0, AXES).filter(axis -> Excerpt.isLinked(grid, axis)).toArray();

    int[] tile = {1, 1, 1};
    for (int axis : linked) {
      tile[axis] = (int) Math.min(extents[axis], SIDES[linked.length - 1]);
    }
    for (int axis : linked) {
      int others = tile[0] * tile[1] * tile[2] / tile[axis];
      tile[axis] = (int) Math.min(extents[axis], Math.max(tile[axis], PIECE / others));
    }
    return tile;
  }

  /** Chooses the axis that makes the fewest seams. */
  private int jointAxis(int[] tile) {
    int best = 0;
    for (int axis = 0; axis < AXES; axis++) {
      if (!Excerpt.isLinked(grid, axis) && extents[axis] > 1) {
        return axis;
      }
      best = tile[axis] > tile[best] ? axis : best;
    }
    return best;
  }

  /** Spreads crops evenly, and passes over blank ones, such as the air around a scanned head. */
  private List<Crop> crops(List<LongToDoubleFunction> channels, int[] tile, int wanted) {

    long piece = (long) tile[0] * tile[1] * tile[2];
    boolean entire = piece == size();
    long tries = entire ? channels.size() : 4L * wanted;
    long tiles = channels.size() * (size() / piece);
    List<Crop> crops = new ArrayList<>();
    for (int index = 0; index < tries && crops.size() < wanted; index++) {
      long corner = 0;
      for (int axis = 0; axis < AXES; axis++) {
        corner = corner * extents[axis] + spread(index, axis, extents[axis] - tile[axis] + 1);
      }
      Crop crop = new Crop(index % channels.size(), corner);
      if (!isBlank(channels.get(crop.channel), corner, tile)) {
        crops.add(crop);
      } else if (!entire && Double.isNaN(channels.get(crop.channel).applyAsDouble(corner))) {
        // What is present may be a small part of the image.
        tries = Math.max(tries, Math.min(Integer.MAX_VALUE, 4 * tiles));
      }
    }
    return crops.isEmpty() ? List.of(new Crop(0, 0)) : crops;
  }

  /** The place of a piece along an axis. */
  static long spread(int index, int axis, long places) {
    return (long) ((0.5 + index * SPREAD[axis]) % 1 * places);
  }

  private boolean isBlank(LongToDoubleFunction channel, long corner, int[] tile) {
    double first = Double.NaN;
    for (int row = 0; row < tile[0] * tile[1]; row++) {
      long start = corner + (row / tile[1] * extents[1] + row % tile[1]) * extents[2];
      for (long node = start; node < start + tile[2]; node++) {
        double sample = channel.applyAsDouble(node);
        first = Double.isNaN(first) ? sample : first;
        if (sample != first && !Double.isNaN(sample)) {
          return false;
        }
      }
    }
    return true;
  }

  /** The edges of the mosaic. */
  GridCut cut() {
    GridCut frame = GridCut.of(shape[0], shape[1], shape[2], grid.directions());
    List<Direction> directions = new ArrayList<>();
    for (Direction along : frame.directions()) {
      if (along.weights() == null) {
        directions.add(along);
        continue;
      }
      double[] weights = new double[sources.length];
      frame.forEachEdge(
          along.withWeights(1, null),
          (from, to, one) -> weights[from] = along.weightAt((int) sources[from]));
      directions.add(along.withWeights(1, weights));
    }
    return GridCut.of(shape[0], shape[1], shape[2], directions);
  }
}
