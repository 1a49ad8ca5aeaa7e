package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Limits;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** The lossless compressions that scientific TIFF files use. Each fills the start of an array. */
enum Compression {
  NONE(1),
  /** A code of 12 bits stands for under 4096 bytes. */
  LZW(2731),
  DEFLATE(Limits.DEFLATE_EXPANSION),
  /** Two bytes stand for a run of up to 128. */
  PACK_BITS(64),
  /** A block of four bytes stands for a run of up to 128 KiB. */
  ZSTD(1 << 15);

  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int FIRST_CODE = 258;
  private static final int CODES = 4096;
  private static final int ZSTD_SINGLE_SEGMENT = 0x20;
  private static final int ZSTD_WINDOW_OF_8_MIB = (23 - 10) << 3;

  private final int expansion;

  Compression(int expansion) {
    this.expansion = expansion;
  }

  static Optional<Compression> of(int code) {
    return switch (code) {
      case 1 -> Optional.of(NONE);
      case 5 -> Optional.of(LZW);
      case 8, 32946 -> Optional.of(DEFLATE);
      case 32773 -> Optional.of(PACK_BITS);
      case 34926, 50000 -> Optional.of(ZSTD);
      default -> Optional.empty();
    };
  }

  /** Returns the code of a compression that is not read, with its name if that is known. */
  static String describe(int code) {
    String name =
        switch (code) {
          case 6, 7, 34892 -> "JPEG";
          case 33003, 33004, 33005, 34712 -> "JPEG 2000";
          case 34887 -> "LERC";
          case 34925 -> "LZMA";
          case 34933 -> "PNG";
          case 22610, 34934 -> "JPEG XR";
          case 34927, 50001 -> "WebP";
          case 50002, 52546 -> "JPEG XL";
          case 65000, 65001, 65002 -> "EER";
          default -> "";
        };
    return name.isEmpty() ? Integer.toString(code) : code + " (" + name + ")";
  }

  /** Returns whether the predictor field applies. */
  boolean predicts() {
    return this != NONE && this != PACK_BITS;
  }

  /** Returns the most bytes that one stored byte can become. */
  int expansion() {
    return expansion;
  }

  void expand(ByteBuffer in, byte[] out, int length) throws IOException {
    int filled =
        switch (this) {
          case NONE -> copy(in, out, 0, length);
          case LZW -> lzw(in, out, length);
          case DEFLATE -> inflate(in, out, length);
          case PACK_BITS -> unpack(in, out, length);
          case ZSTD -> zstd(in, out, length);
        };
    if (filled < length) {
      throw new IOException("the file is damaged: a TIFF strip holds too few samples");
    }
  }

  private static int copy(ByteBuffer in, byte[] out, int at, int wanted) {
    int count = Math.min(wanted, in.remaining());
    in.get(out, at, count);
    return at + count;
  }

  private static int inflate(ByteBuffer in, byte[] out, int length) throws IOException {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(in);
      return inflater.inflate(out, 0, length);
    } catch (DataFormatException e) {
      throw new IOException("the file is damaged: " + e.getMessage(), e);
    } finally {
      inflater.end();
    }
  }

  /** A stream, because the frame of a tile at the lower edge holds more rows than are wanted. */
  private static int zstd(ByteBuffer in, byte[] out, int length) throws IOException {
    byte[] frame = new byte[in.remaining()];
    in.get(frame);
    // At its highest levels Zstd announces a window beyond the library's 8 MiB, whatever the size
    // of the tile. A match that does reach further back is still refused.
    if (frame.length > 5 && (frame[4] & ZSTD_SINGLE_SEGMENT) == 0) {
      frame[5] = (byte) Math.min(Byte.toUnsignedInt(frame[5]), ZSTD_WINDOW_OF_8_MIB);
    }
    try (InputStream frames = new ZstdInputStream(new ByteArrayInputStream(frame))) {
      return frames.readNBytes(out, 0, length);
    } catch (IOException | RuntimeException e) {
      // The library reports damage with several unchecked exceptions.
      throw new IOException("the file is damaged: its Zstd data cannot be decoded", e);
    }
  }

  private static int unpack(ByteBuffer in, byte[] out, int length) {
    int at = 0;
    while (at < length && in.remaining() >= 2) {
      int header = in.get();
      if (header >= 0) {
        at = copy(in, out, at, Math.min(header + 1, length - at));
      } else if (header != Byte.MIN_VALUE) {
        int end = Math.min(length, at + 1 - header);
        Arrays.fill(out, at, end, in.get());
        at = end;
      }
    }
    return at;
  }

  /**
   * Every string of the LZW table has been output before: entry k is what the k-th code since the
   * last clearing gave, and one byte more. So the table need only hold where each code began.
   */
  private static int lzw(ByteBuffer in, byte[] out, int length) throws IOException {
    int[] starts = new int[CODES];
    int seen = 0;
    int at = 0;
    Bits bits = new Bits(in);
    while (at < length) {
      // TIFF widens its codes one entry before the table needs it.
      int width = Math.min(12, Integer.SIZE - Integer.numberOfLeadingZeros(FIRST_CODE + seen));
      int code = bits.has(width) ? (int) bits.next(width) : END;
      if (code == END) {
        break;
      }
      if (code == CLEAR) {
        seen = 0;
        continue;
      }
      if (code - FIRST_CODE >= seen || seen == CODES) {
        throw new IOException("the file is damaged: its LZW data has a code that is not defined");
      }
      starts[seen++] = at;
      if (code < CLEAR) {
        out[at++] = (byte) code;
      } else {
        at = repeat(out, starts[code - FIRST_CODE], starts[code - FIRST_CODE + 1], at, length);
      }
    }
    return at;
  }

  /** Copies byte by byte, because the last byte may be the first of the copy. */
  private static int repeat(byte[] out, int first, int last, int to, int length) {
    int at = to;
    for (int from = first; from <= last && at < length; from++) {
      out[at++] = out[from];
    }
    return at;
  }
}
