package dev.terrace.io.internal.zarr;

import java.io.IOException;

/** One step from bytes to bytes, such as a compression. It may keep buffers: one thread only. */
interface ByteCodec {
  /**
   * What a decoder is asked for.
   *
   * @param limit the most bytes that the result may have
   * @param from the first byte that is needed; a decoder may leave those before it undefined
   * @param to the end of the bytes that are needed
   */
  record Wanted(int limit, int from, int to) {
    static Wanted upTo(int limit) {
      return new Wanted(limit, 0, limit);
    }
  }

  /** Decodes, and may spoil the input. Returns whether all of the result is defined. */
  boolean decode(Buffer in, Buffer out, Wanted wanted) throws IOException;

  void encode(Buffer in, Buffer out) throws IOException;

  /** Returns a length that no encoder exceeds, for an input of this length. */
  static int bound(int length) {
    return length + length / 5 + 4096;
  }

  /** Returns the failure for data that expand too far. */
  static IOException overflow(int limit) {
    return new IOException("it expands past its stated size of " + limit + " bytes");
  }
}
