package dev.terrace.io.internal.zarr;

import io.airlift.compress.Compressor;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdCompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** A compression of one run of bytes. It may keep tables: one thread only. */
interface Compression {
  /** Expands into at most {@code limit} bytes, and returns their number. May spoil the input. */
  int expand(byte[] in, int from, int length, byte[] out, int at, int limit) throws IOException;

  /** Compresses into room for {@link ByteCodec#bound} bytes, and returns their number. */
  int compress(byte[] in, int from, int length, byte[] out, int at);

  static Compression lz4() {
    return new Library("LZ4", new Lz4Decompressor(), Lz4Compressor::new);
  }

  static Compression snappy() {
    return new Library("Snappy", new SnappyDecompressor(), SnappyCompressor::new);
  }

  /** A compression of aircompressor. */
  class Library implements Compression {
    private final String name;
    private final Decompressor decompressor;
    private final Supplier<Compressor> compressors;

    Library(String name, Decompressor decompressor, Supplier<Compressor> compressors) {
      this.name = name;
      this.decompressor = decompressor;
      this.compressors = compressors;
    }

    @Override
    public int expand(byte[] in, int from, int length, byte[] out, int at, int limit)
        throws IOException {
      try {
        int count = decompressor.decompress(in, from, length, out, at, limit);
        return Objects.checkIndex(count, limit + 1);
      } catch (RuntimeException e) {
        // The library reports damage with several unchecked exceptions.
        throw String.valueOf(e.getMessage()).startsWith("Output buffer too small")
            ? ByteCodec.overflow(limit)
            : new IOException("its " + name + " data cannot be decoded", e);
      }
    }

    @Override
    public int compress(byte[] in, int from, int length, byte[] out, int at) {
      return compressors.get().compress(in, from, length, out, at, out.length - at);
    }
  }

  /** Zstandard (RFC 8878). The library has one level, 3, and always adds a checksum. */
  final class Zstd extends Library {
    private static final int MAGIC = 0xfd2fb528;
    private static final int SKIPPABLE_MAGIC = 0x184d2a50;
    private static final int SINGLE_SEGMENT = 0x20;
    private static final int HAS_CHECKSUM = 0x04;
    private static final int WINDOW_OF_8_MIB = (23 - 10) << 3;
    private static final int RUN_BLOCK = 1;

    Zstd() {
      super("Zstd", new ZstdDecompressor(), ZstdCompressor::new);
    }

    /** Frame by frame, so that the library sees only blocks that lie within the input. */
    @Override
    public int expand(byte[] in, int from, int length, byte[] out, int at, int limit)
        throws IOException {
      ByteBuffer frames = ByteBuffer.wrap(in, from, length).order(ByteOrder.LITTLE_ENDIAN);
      int count = 0;
      while (frames.hasRemaining()) {
        int start = frames.position();
        int magic = (int) next(frames, Integer.BYTES);
        if ((magic & ~0xf) == SKIPPABLE_MAGIC) {
          skip(frames, next(frames, Integer.BYTES));
        } else if (magic != MAGIC) {
          throw new IOException("it does not hold Zstd data");
        } else if (count == limit) {
          throw ByteCodec.overflow(limit);
        } else {
          skipFrame(frames);
          count +=
              super.expand(in, start, frames.position() - start, out, at + count, limit - count);
        }
      }
      return count;
    }

    private static void skipFrame(ByteBuffer frame) throws IOException {
      int flags = (int) next(frame, 1);
      boolean single = (flags & SINGLE_SEGMENT) != 0;
      if (!single) {
        // The library refuses a window beyond 8 MiB, but needs none when it has the whole output.
        long window = Math.min(next(frame, 1), WINDOW_OF_8_MIB);
        frame.put(frame.position() - 1, (byte) window);
      }
      int dictionaryBytes = (1 << (flags & 3)) / 2;
      int sizeBytes = flags >> 6 != 0 || single ? 1 << (flags >> 6) : 0;
      skip(frame, dictionaryBytes + (long) sizeBytes);
      long block;
      do {
        block = next(frame, 3);
        skip(frame, ((block >> 1) & 3) == RUN_BLOCK ? 1 : block >> 3);
      } while ((block & 1) == 0);
      skip(frame, (flags & HAS_CHECKSUM) != 0 ? Integer.BYTES : 0);
    }

    private static long next(ByteBuffer in, int bytes) throws IOException {
      skip(in, bytes);
      long value = 0;
      for (int back = 1; back <= bytes; back++) {
        value = (value << 8) | Byte.toUnsignedInt(in.get(in.position() - back));
      }
      return value;
    }

    private static void skip(ByteBuffer in, long bytes) throws IOException {
      if (bytes > in.remaining()) {
        throw new IOException("its Zstd data are cut off");
      }
      in.position(in.position() + (int) bytes);
    }
  }

  /** Deflate with the header and checksum of RFC 1950. */
  record Zlib(int level) implements Compression {
    @Override
    public int expand(byte[] in, int from, int length, byte[] out, int at, int limit)
        throws IOException {
      Inflater inflater = new Inflater();
      try {
        inflater.setInput(in, from, length);
        int count = inflater.inflate(out, at, limit);
        if (!inflater.finished() && inflater.inflate(new byte[1]) > 0) {
          throw ByteCodec.overflow(limit);
        }
        if (!inflater.finished()) {
          throw new IOException("its zlib data are cut off");
        }
        return count;
      } catch (DataFormatException e) {
        throw new IOException("its zlib data cannot be decoded", e);
      } finally {
        inflater.end();
      }
    }

    @Override
    public int compress(byte[] in, int from, int length, byte[] out, int at) {
      Deflater deflater = new Deflater(level);
      try {
        deflater.setInput(in, from, length);
        deflater.finish();
        int end = at;
        while (!deflater.finished()) {
          end += deflater.deflate(out, end, out.length - end);
        }
        return end - at;
      } finally {
        deflater.end();
      }
    }
  }
}
