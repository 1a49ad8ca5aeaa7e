package dev.terrace.tiles;

import dev.terrace.internal.memory.Doubles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The exact values of a solved tile, in a {@link SectionFile}: its {@link Sums}, its rim face by
 * face, and then all values in <i>bands</i> of equal length, row-major.
 *
 * <p>Values are flat in regions, so a band has two bits for each: whether it repeats the one to the
 * left, or the one above, or is the next of the doubles that follow the bits.
 */
final class TileValues {
  private static final int FIRST_RIM = 1;
  private static final int FIRST_BAND = FIRST_RIM + Boundary.FACES;
  private static final int SHORTEST_BAND = 1 << 13;
  private static final int LONGEST_BAND = 1 << 16;
  private static final int ROWS_PER_BAND = 16;
  private static final int LEFT = 0;
  private static final int ABOVE = 1;
  private static final int NEW = 2;

  private final Box tile;
  private final int width;
  private final double[] band;

  TileValues(Box tile) {
    this.tile = tile;
    width = tile.extent(2);
    long length = Math.max(SHORTEST_BAND, Math.min(LONGEST_BAND, (long) ROWS_PER_BAND * width));
    band = new double[(int) Math.min(length, tile.size())];
  }

  static Sums readSums(Path file) throws IOException {
    try (SectionFile sections = SectionFile.open(file)) {
      return Sums.read(sections.read(0));
    }
  }

  /** Reads the values in a box that lies on one face of some tiles. */
  static Layer readRims(PassFiles files, Box box, int face) throws IOException {
    Layer layer = new Layer(box, 1);
    for (int tile : files.tiling().tilesIn(box)) {
      Boundary boundary = new Boundary(files.job().lattice(), files.tiling().box(tile));
      try (SectionFile sections = SectionFile.open(files.values(tile))) {
        layer.paste(boundary.rim(face), sections.read(FIRST_RIM + face));
      }
    }
    return layer;
  }

  /** Reads the values in any box of the grid. */
  static void read(PassFiles files, Box box, double[] into) throws IOException {
    for (int tile : files.tiling().tilesIn(box)) {
      try (SectionFile sections = SectionFile.open(files.values(tile))) {
        new TileValues(files.tiling().box(tile)).read(sections, box, into);
      }
    }
  }

  /** Writes the sums and the rim, and if {@code whole}, all values. */
  void write(PassFiles files, int number, Sums sums, Doubles values, boolean whole)
      throws IOException {
    Boundary boundary = new Boundary(files.job().lattice(), tile);
    SectionFile.write(
        files.values(number),
        files.job().isDurable(),
        sections -> {
          sections.add(sums.toBytes());
          for (int face = 0; face < Boundary.FACES; face++) {
            sections.add(
                boundary.isShared(face) ? rim(boundary.rim(face), values) : SectionFile.buffer(0));
          }
          byte[] bytes = new byte[band.length * (Double.BYTES + 1)];
          for (int first = 0; whole && first < tile.size(); first += band.length) {
            values.copyTo(first, band, 0, bandSize(first));
            sections.add(encode(bandSize(first), bytes));
          }
        });
  }

  private ByteBuffer rim(Box box, Doubles values) {
    Layer layer = new Layer(box, 1);
    box.forEach(at -> layer.set(at, 0, values.get(tile.node(at))));
    return layer.toBytes();
  }

  private int bandSize(int firstNode) {
    return Math.min(band.length, tile.size() - firstNode);
  }

  private void read(SectionFile sections, Box box, double[] into) throws IOException {
    Box part = tile.intersection(box);
    int held = -1;
    for (long z = part.low(0); z < part.high(0); z++) {
      for (long y = part.low(1); y < part.high(1); y++) {
        int from = tile.node(z, y, part.low(2));
        int to = box.node(z, y, part.low(2));
        for (int end = from + part.extent(2); from < end; ) {
          if (from / band.length != held) {
            held = from / band.length;
            decode(sections.read(FIRST_BAND + held), bandSize(held * band.length));
          }
          int count = Math.min(end - from, band.length - from % band.length);
          System.arraycopy(band, from % band.length, into, to, count);
          from += count;
          to += count;
        }
      }
    }
  }

  private ByteBuffer encode(int count, byte[] codes) {
    ByteBuffer bytes = SectionFile.wrap(codes);
    int end = (count + 3) / 4;
    Arrays.fill(codes, 0, end, (byte) 0);
    long left = 0;
    for (int at = 0; at < count; at++) {
      long bits = Double.doubleToRawLongBits(band[at]);
      long above = at < width ? 0 : Double.doubleToRawLongBits(band[at - width]);
      int code = bits == left ? LEFT : bits == above ? ABOVE : NEW;
      codes[at >> 2] |= (byte) (code << (2 * (at & 3)));
      // It is overwritten unless it is new: that costs less than a branch.
      bytes.putLong(end, bits);
      end += code / NEW * Double.BYTES;
      left = bits;
    }
    return bytes.limit(end);
  }

  private void decode(ByteBuffer bytes, int count) {
    byte[] codes = bytes.array();
    int offset = bytes.arrayOffset();
    int next = (count + 3) / 4;
    double value = 0;
    for (int at = 0; at < count; at++) {
      int code = (codes[offset + (at >> 2)] >> (2 * (at & 3))) & 3;
      if (code == NEW) {
        value = bytes.getDouble(next);
        next += Double.BYTES;
      } else if (code == ABOVE) {
        value = at < width ? 0 : band[at - width];
      }
      band[at] = value;
    }
  }
}
