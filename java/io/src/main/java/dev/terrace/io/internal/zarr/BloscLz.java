package dev.terrace.io.internal.zarr;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Blosc's own compression: a list of literal runs and matches. The first byte of each holds a kind
 * in its upper three bits. Kind 0 is a run of 1 to 32 literals. Any other is a match of that many
 * bytes and two more, which further bytes lengthen if it is 7. The distance back has 13 bits, and
 * if all are set, 16 more follow that are added to it.
 */
final class BloscLz implements Compression {
  private static final int LONGEST_RUN = 32;
  private static final int LONG_MATCH = 7;
  private static final int FAR = (1 << 13) - 1;
  private static final int SHORTEST_MATCH = 4;
  private static final int HASH_BITS = 13;

  /** Blosc's decoder wants literals at the end. */
  private static final int TAIL = 12;

  @Override
  public int expand(byte[] in, int from, int length, byte[] out, int at, int limit)
      throws IOException {
    ByteBuffer codes = ByteBuffer.wrap(in, from, length);
    int count = 0;
    while (codes.hasRemaining()) {
      int code = next(codes);
      // The first is always a run, and its upper bits are a marker.
      int kind = count == 0 ? 0 : code >> 5;
      long size = kind == 0 ? (code & 31) + 1 : matchLength(kind, codes);
      if (size > limit - count) {
        throw ByteCodec.overflow(limit);
      }
      int distance = kind == 0 ? 0 : distance(code, codes);
      if (kind == 0 ? size > codes.remaining() : distance > count) {
        throw damaged();
      }
      if (kind == 0) {
        codes.get(out, at + count, (int) size);
      } else {
        for (int to = at + count; to < at + count + size; to++) {
          out[to] = out[to - distance];
        }
      }
      count += (int) size;
    }
    return count;
  }

  private static long matchLength(int kind, ByteBuffer codes) throws IOException {
    long length = kind + 2L;
    int more = kind == LONG_MATCH ? 255 : 0;
    while (more == 255) {
      more = next(codes);
      length += more;
    }
    return length;
  }

  private static int distance(int code, ByteBuffer codes) throws IOException {
    int near = ((code & 31) << 8) | next(codes);
    return 1 + near + (near == FAR ? (next(codes) << 8) | next(codes) : 0);
  }

  private static int next(ByteBuffer codes) throws IOException {
    if (!codes.hasRemaining()) {
      throw damaged();
    }
    return Byte.toUnsignedInt(codes.get());
  }

  private static IOException damaged() {
    return new IOException("its BloscLZ data cannot be decoded");
  }

  /** Takes each near match that a table of the last places of four bytes finds. */
  @Override
  public int compress(byte[] in, int from, int length, byte[] out, int at) {
    ByteBuffer words = ByteBuffer.wrap(in);
    ByteBuffer codes = ByteBuffer.wrap(out).position(at);
    int[] places = new int[1 << HASH_BITS];
    int end = from + length - TAIL;
    int written = from;
    int place = from + 1;
    while (place + SHORTEST_MATCH <= end) {
      int hash = (words.getInt(place) * 0x9e3779b1) >>> -HASH_BITS;
      int earlier = from + places[hash];
      places[hash] = place - from;
      if (place - earlier > FAR || words.getInt(earlier) != words.getInt(place)) {
        place++;
        continue;
      }
      int differs = Arrays.mismatch(in, place, end, in, earlier, earlier + end - place);
      int size = differs < 0 ? end - place : differs;
      putLiterals(in, written, place, codes);
      putMatch(size - 2, place - earlier - 1, codes);
      place += size;
      written = place;
    }
    putLiterals(in, written, from + length, codes);
    return codes.position() - at;
  }

  private static void putLiterals(byte[] in, int from, int to, ByteBuffer codes) {
    for (int at = from; at < to; at += LONGEST_RUN) {
      int size = Math.min(LONGEST_RUN, to - at);
      codes.put((byte) (size - 1)).put(in, at, size);
    }
  }

  private static void putMatch(int size, int near, ByteBuffer codes) {
    codes.put((byte) ((Math.min(size, LONG_MATCH) << 5) | (near >> 8)));
    for (int rest = size - LONG_MATCH; rest >= 0; rest -= 255) {
      codes.put((byte) Math.min(rest, 255));
    }
    codes.put((byte) near);
  }
}
