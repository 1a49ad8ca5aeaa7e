package dev.terrace.io.internal.zarr;

import dev.terrace.io.internal.Boxes;
import dev.terrace.io.internal.Source;
import java.io.IOException;
import java.util.Arrays;

/**
 * A level of a pyramid, computed from the level before, for one thread. Each sample stands for a
 * <i>block</i> of that level: along an axis with the factor f, sample i for those from i·f to (i +
 * 1)·f, both rounded. It is their mean, without the missing ones, or else the middle one.
 */
final class Downsampler implements Source {
  private static final int PIECE = 1 << 18;

  private final ZarrArray finer;
  private final ChunkReader reader;
  private final double[] factors;
  private final boolean averages;
  private final double nodata;
  private final double[] piece = new double[PIECE];
  private int[] counts = new int[0];

  /** Prepares a level. The nodata value is NaN if there is none. */
  Downsampler(ZarrArray finer, double[] factors, boolean averages, double nodata) {
    this.finer = finer;
    this.reader = new ChunkReader(finer);
    this.factors = factors;
    this.averages = averages;
    this.nodata = nodata;
  }

  /**
   * Returns the factor between two lengths of an axis, of which the second is no longer.
   *
   * @param stated the ratio of the scales, which is taken if it explains the lengths
   */
  static double factor(long finer, long coarser, double stated) {
    double ratio = (double) finer / (double) coarser;
    if (Math.abs(stated / ratio - 1) < 1e-9) {
      return ratio;
    }
    for (double whole : new double[] {Math.rint(stated), Math.rint(ratio), Math.ceil(ratio)}) {
      double exact = (double) finer / whole;
      if (whole >= 1 && Math.abs(exact - (double) coarser) < 1) {
        return Math.min(whole, (double) finer);
      }
    }
    return ratio;
  }

  private long start(int axis, long index) {
    return Math.min(finer.shape()[axis], Math.round((double) index * factors[axis]));
  }

  @Override
  public void read(long[] origin, int[] extents, double[] into) throws IOException {
    Box box = new Box(origin, extents);
    int size = box.size();
    if (counts.length < size) {
      counts = new int[size];
    }
    Arrays.fill(counts, 0, size, 0);
    Arrays.fill(into, 0, size, 0);
    long[] first = new long[origin.length];
    int[] lengths = new int[origin.length];
    for (int axis = 0; axis < origin.length; axis++) {
      first[axis] = start(axis, origin[axis]);
      long length = start(axis, box.end(axis)) - first[axis];
      if (length > Integer.MAX_VALUE) {
        throw new IOException("a level of the pyramid is too much smaller than the one before");
      }
      lengths[axis] = (int) length;
    }
    new Box(first, lengths)
        .forEachCell(
            finer.encoding().chunk(),
            (chunk, part) -> part.split(PIECE, some -> add(some, box, into)));
    for (int at = 0; at < size; at++) {
      into[at] /= counts[at];
    }
  }

  /** Adds a piece of the finer level to the sums of a box. */
  private void add(Box some, Box box, double[] sums) throws IOException {
    reader.read(some, piece);
    long[] strides = Boxes.strides(Boxes.widened(box.extents()));
    int last = strides.length - 1;
    int[][] steps = new int[strides.length][];
    Arrays.setAll(steps, axis -> steps(axis, some, box.origin()[axis], (int) strides[axis]));
    long[] lengths = Boxes.widened(some.extents());
    long[] place = new long[strides.length];
    int from = 0;
    do {
      int row = 0;
      for (int axis = 0; axis < last && row >= 0; axis++) {
        int step = steps[axis][(int) place[axis]];
        row = step < 0 ? step : row + step;
      }
      if (row >= 0) {
        addRow(from, steps[last], sums, row);
      }
      from += steps[last].length;
    } while (Boxes.advance(place, lengths, last));
  }

  private void addRow(int from, int[] steps, double[] sums, int row) {
    for (int at = 0; at < steps.length; at++) {
      double value = piece[from + at];
      if (steps[at] >= 0 && !Double.isNaN(value) && value != nodata) {
        sums[row + steps[at]] += value;
        counts[row + steps[at]]++;
      }
    }
  }

  /** Returns the step to the block of each index of a piece along an axis; −1 if it is unused. */
  private int[] steps(int axis, Box some, long firstBlock, int stride) {
    int[] steps = new int[some.extents()[axis]];
    long first = some.origin()[axis];
    long block = Math.max(firstBlock, (long) ((double) first / factors[axis]) - 1);
    for (int at = 0; at < steps.length; at++) {
      while (start(axis, block + 1) <= first + at) {
        block++;
      }
      boolean used =
          averages || first + at == (start(axis, block) + start(axis, block + 1) - 1) / 2;
      steps[at] = used ? (int) (block - firstBlock) * stride : -1;
    }
    return steps;
  }
}
