package dev.terrace.io.internal.zarr;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The rearrangements of a block that Blosc makes before it compresses. */
enum Shuffle {
  NONE,
  /** The first bytes of all samples, then their second bytes, and so on. */
  BYTES,
  /** The lowest bits of the first bytes of all samples, then their next bits, and so on. */
  BITS;

  /** Returns whether a block is changed. Bits are shuffled only if the samples come in eights. */
  boolean changes(int length, int width) {
    return this == BYTES ? width > 1 : this == BITS && length / width % Byte.SIZE == 0;
  }

  /** Shuffles a block that {@link #changes} to the start of another array. */
  void apply(byte[] plain, int from, int length, int width, byte[] shuffled) {
    int count = length / width;
    for (int part = 0; part < width; part++) {
      if (this == BITS) {
        splitBits(plain, from + part, width, shuffled, part * count, count / Byte.SIZE);
      } else {
        copy(plain, from + part, width, shuffled, part * count, 1, count);
      }
    }
    System.arraycopy(plain, from + count * width, shuffled, count * width, length % width);
  }

  /** Undoes {@link #apply}. */
  void undo(byte[] shuffled, int length, int width, byte[] plain, int from) {
    int count = length / width;
    if (this == BYTES && width == 2) {
      interleave(shuffled, count, plain, from);
    } else {
      for (int part = 0; part < width; part++) {
        if (this == BITS) {
          joinBits(shuffled, part * count, count / Byte.SIZE, plain, from + part, width);
        } else {
          copy(shuffled, part * count, 1, plain, from + part, width, count);
        }
      }
    }
    System.arraycopy(shuffled, count * width, plain, from + count * width, length % width);
  }

  private static void copy(
      byte[] in, int from, int inStep, byte[] out, int to, int outStep, int count) {
    for (int at = 0; at < count; at++) {
      out[to + at * outStep] = in[from + at * inStep];
    }
  }

  /** Samples of two bytes are the most common, and go four at a time. */
  private static void interleave(byte[] shuffled, int count, byte[] plain, int from) {
    ByteBuffer in = ByteBuffer.wrap(shuffled).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer out = ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN);
    int fours = count & ~3;
    for (int at = 0; at < fours; at += 4) {
      out.putLong(from + 2 * at, spread(in.getInt(at)) | (spread(in.getInt(count + at)) << 8));
    }
    copy(shuffled, fours, 1, plain, from + 2 * fours, 2, count - fours);
    copy(shuffled, count + fours, 1, plain, from + 2 * fours + 1, 2, count - fours);
  }

  /** Puts a zero byte above each of four bytes. */
  private static long spread(int bytes) {
    long wide = Integer.toUnsignedLong(bytes);
    wide = (wide | (wide << 16)) & 0x0000ffff0000ffffL;
    return (wide | (wide << 8)) & 0x00ff00ff00ff00ffL;
  }

  /** Makes eight rows, one for each bit, from one byte of each sample. */
  private static void splitBits(byte[] plain, int from, int width, byte[] rows, int to, int row) {
    for (int at = 0; at < row; at++) {
      long square = gather(plain, from + at * Byte.SIZE * width, width);
      scatter(transposed(square), rows, to + at, row);
    }
  }

  private static void joinBits(byte[] rows, int from, int row, byte[] plain, int to, int width) {
    for (int at = 0; at < row; at++) {
      long square = gather(rows, from + at, row);
      scatter(transposed(square), plain, to + at * Byte.SIZE * width, width);
    }
  }

  private static long gather(byte[] in, int from, int step) {
    long bytes = 0;
    for (int at = 0; at < Long.BYTES; at++) {
      bytes |= Byte.toUnsignedLong(in[from + at * step]) << (Byte.SIZE * at);
    }
    return bytes;
  }

  private static void scatter(long bytes, byte[] out, int to, int step) {
    for (int at = 0; at < Long.BYTES; at++) {
      out[to + at * step] = (byte) (bytes >>> (Byte.SIZE * at));
    }
  }

  /** Transposes a matrix of 8 × 8 bits, by swapping squares of side 1, 2 and 4. */
  private static long transposed(long square) {
    long ones = swapped(square, 7, 0x00aa00aa00aa00aaL);
    long twos = swapped(ones, 14, 0x0000cccc0000ccccL);
    return swapped(twos, 28, 0x00000000f0f0f0f0L);
  }

  private static long swapped(long bits, int distance, long mask) {
    long differing = (bits ^ (bits >>> distance)) & mask;
    return bits ^ differing ^ (differing << distance);
  }
}
