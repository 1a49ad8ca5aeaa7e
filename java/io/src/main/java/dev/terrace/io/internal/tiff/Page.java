package dev.terrace.io.internal.tiff;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The form of one page of a TIFF file. Pages with equal forms can be stacked.
 *
 * @param bands the samples in a pixel as decoded, alpha included
 * @param planar whether each of several bands lies in strips of its own
 */
record Page(int height, int width, int bands, boolean planar, DataType type, int photometric) {
  /** A longer side is read as the largest int, and so cannot be told from it. */
  static final int MAX_SIDE = Integer.MAX_VALUE - 1;

  static Page of(Directory directory) throws IOException {
    int bands = directory.first(Tag.SAMPLES_PER_PIXEL, 1);
    int photometric = directory.first(Tag.PHOTOMETRIC, Tag.BLACK_IS_ZERO);
    int height = directory.first(Tag.HEIGHT, 0);
    int width = directory.first(Tag.WIDTH, 0);
    if (Limits.storedSamples(height, width, bands) == 0) {
      throw new IOException("a TIFF page has no pixels");
    }
    if (Math.max(height, width) > MAX_SIDE || bands > Limits.MAX_PLANES) {
      throw new IOException(
          "a TIFF page claims too much; the limit is %d pixels a side, and %d bands"
              .formatted(MAX_SIDE, Limits.MAX_PLANES));
    }
    if (photometric > Tag.YCBCR) {
      throw new IOException("TIFF colour space " + photometric + " is not supported");
    }
    if (directory.first(Tag.IMAGE_DEPTH, 1) != 1) {
      throw new IOException("TIFF with three-dimensional tiles is not supported");
    }
    DataType type = type(directory);
    boolean indices = bands == 1 && type.kind() == DataType.Kind.UNSIGNED && type.bits() <= 16;
    if (bands < colours(photometric) || (photometric == Tag.PALETTE && !indices)) {
      throw new IOException("the samples of a TIFF page do not suit its colour space");
    }
    boolean planar = bands > 1 && directory.first(Tag.PLANAR, 1) == Tag.SEPARATE_PLANES;
    int decoded = photometric == Tag.YCBCR ? Tag.RGB : photometric;
    return new Page(height, width, bands, planar, type, decoded);
  }

  private static DataType type(Directory directory) throws IOException {
    int bits = directory.first(Tag.BITS_PER_SAMPLE, 1);
    for (long other : directory.numbers(Tag.BITS_PER_SAMPLE)) {
      if (other != bits) {
        throw new IOException("TIFF channels of different depths are not supported");
      }
    }
    int format = directory.first(Tag.SAMPLE_FORMAT, 1);
    boolean word = bits >= 8 && bits <= 64 && Integer.bitCount(bits) == 1;
    if ((format == 1 || format == 4) && (word || (bits >= 1 && bits < 16))) {
      return DataType.unsigned(bits);
    }
    if (word && (format == 2 || (format == 3 && bits > 8))) {
      return new DataType(format == 2 ? DataType.Kind.SIGNED : DataType.Kind.FLOAT, bits);
    }
    throw new IOException(
        "TIFF samples of " + bits + " bits in format " + format + " are not supported");
  }

  /** Returns the number of bands that a colour space itself needs. */
  static int colours(int photometric) {
    return switch (photometric) {
      case Tag.RGB, Tag.YCBCR -> 3;
      case Tag.CMYK -> 4;
      default -> 1;
    };
  }

  long size() {
    return (long) height * width;
  }

  /** Returns YX, YXC or CYX: the axes of this page in the order of its samples. */
  List<Axis> axes() {
    List<Axis> axes = new ArrayList<>(List.of(Axis.of('Y', height), Axis.of('X', width)));
    if (bands > 1) {
      axes.add(planar ? 0 : 2, Axis.of('C', bands));
    }
    return axes;
  }

  /** Returns the axes that number the pages, if the others are those of this page. */
  Optional<List<Axis>> leading(List<Axis> all) {
    List<Axis> own = axes();
    int count = all.size() - own.size();
    List<Axis> bare = all.stream().map(axis -> Axis.of(axis.name(), axis.extent())).toList();
    return count >= 0 && bare.subList(count, all.size()).equals(own)
        ? Optional.of(all.subList(0, count))
        : Optional.empty();
  }
}
