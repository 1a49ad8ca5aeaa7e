package dev.terrace.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Samples of whole bytes that lie in row-major order, uncompressed, from a position in a file. */
public final class RawArray implements Source {
  /** Reading through a gap of up to this many bytes is quicker than another call to the system. */
  public static final int MAX_GAP = 1 << 13;

  private final Bytes bytes;
  private final long start;
  private final long[] strides;
  private final DataType type;
  private final ByteOrder order;
  private final int width;

  /** Describes an array with the given length along each axis. */
  public RawArray(Bytes bytes, long start, long[] lengths, DataType type, ByteOrder order) {
    this.bytes = bytes;
    this.start = start;
    this.type = type;
    this.order = order;
    width = type.bits() / Byte.SIZE;
    strides = Arrays.stream(Boxes.strides(lengths)).map(stride -> stride * width).toArray();
  }

  @Override
  public void read(long[] origin, int[] extents, double[] into) throws IOException {
    // The box as the fewest axes, and at least two: rows, and the evenly spaced samples of a row.
    long[] counts = new long[extents.length + 2];
    long[] steps = new long[counts.length];
    Arrays.fill(counts, 1);
    Arrays.fill(steps, width);
    int last = counts.length - 1;
    int next = last;
    for (int axis = extents.length - 1; axis >= 0; axis--) {
      if (extents[axis] > 1) {
        if (counts[next] > 1 && counts[next] * steps[next] != strides[axis]) {
          next--;
        }
        steps[next] = counts[next] == 1 ? strides[axis] : steps[next];
        counts[next] *= extents[axis];
      }
    }
    long first = start + Boxes.offset(origin, strides);
    try (Bytes.Reader reader = bytes.open()) {
      Rows rows = new Rows(reader, counts[last - 1], steps[last - 1], counts[last], steps[last]);
      long[] place = new long[counts.length];
      int filled = 0;
      do {
        rows.read(first + Boxes.offset(place, steps), into, filled);
        filled += rows.count * rows.length;
      } while (Boxes.advance(place, counts, last - 1));
    }
  }

  /** Evenly spaced rows of evenly spaced samples, read in as few pieces as pays. */
  private final class Rows {
    final Bytes.Reader reader;
    final int count;
    final long rowStep;
    final int length;
    final long step;
    final int rowsAtOnce;
    final int samplesAtOnce;
    final ByteBuffer buffer;

    Rows(Bytes.Reader reader, long count, long rowStep, long length, long step) {
      this.reader = reader;
      this.count = (int) count;
      this.rowStep = rowStep;
      this.length = (int) length;
      this.step = step;
      samplesAtOnce = (int) (step > MAX_GAP ? 1 : Math.min(length, Bytes.MAX_READ / step));
      boolean close = samplesAtOnce == length && rowStep - span(1, length) <= MAX_GAP;
      rowsAtOnce = (int) (close ? Math.max(1, Math.min(count, Bytes.MAX_READ / rowStep)) : 1);
      buffer = ByteBuffer.allocate((int) span(rowsAtOnce, samplesAtOnce)).order(order);
    }

    private long span(long rows, long samples) {
      return (rows - 1) * rowStep + (samples - 1) * step + width;
    }

    void read(long position, double[] into, int from) throws IOException {
      for (int row = 0; row < count; ) {
        int rows = Math.min(rowsAtOnce, count - row);
        for (int at = 0; at < length; ) {
          int samples = Math.min(samplesAtOnce, length - at);
          long piece = position + row * rowStep + at * step;
          reader.read(piece, buffer.array(), 0, (int) span(rows, samples));
          for (int held = 0; held < rows; held++) {
            int target = from + (row + held) * length + at;
            buffer.position((int) (held * rowStep));
            RawSamples.decode(buffer, (int) step, type, into, target, 1, samples);
          }
          at += samples;
        }
        row += rows;
      }
    }
  }
}
