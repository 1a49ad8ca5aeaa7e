package dev.terrace.io.internal.zarr;

import dev.terrace.io.internal.InputFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** The codecs from bytes to bytes, by the names that Zarr 2 and Zarr 3 give them. */
final class ByteCodecs {
  private static final int DEFAULT_LEVEL = 5;

  private ByteCodecs() {}

  /** Returns a maker of the named codec, for samples of a number of bytes. */
  static Supplier<ByteCodec> named(String name, Fields settings, int width) throws IOException {
    return switch (name.replaceFirst("^numcodecs\\.", "")) {
      case "blosc" -> Blosc.configured(settings, width);
      case "zstd" -> () -> new Whole(new Compression.Zstd());
      case "lz4" -> SizedLz4::new;
      case "crc32c" -> {
        settings.choice("location", "end");
        yield Checksum::new;
      }
      case "zlib" -> {
        int level = level(settings, "level");
        yield () -> new Whole(new Compression.Zlib(level));
      }
      case "gzip" -> {
        int level = level(settings, "level");
        yield () -> new Gzip(level);
      }
      default -> throw settings.unsupported("codec", name);
    };
  }

  /** Returns a level of compression from 0 to 9. */
  static int level(Fields settings, String name) throws IOException {
    long level = settings.integer(name, DEFAULT_LEVEL);
    return level < 0 ? DEFAULT_LEVEL : (int) Math.min(level, Deflater.BEST_COMPRESSION);
  }

  /** A compression of the chunk in one piece. */
  private record Whole(Compression compression) implements ByteCodec {
    @Override
    public boolean decode(Buffer in, Buffer out, Wanted wanted) throws IOException {
      byte[] into = out.resize(wanted.limit());
      out.resize(compression.expand(in.array(), 0, in.length(), into, 0, wanted.limit()));
      return true;
    }

    @Override
    public void encode(Buffer in, Buffer out) {
      byte[] into = out.resize(ByteCodec.bound(in.length()));
      out.resize(compression.compress(in.array(), 0, in.length(), into, 0));
    }
  }

  /** The LZ4 of numcodecs: the expanded length, and then one block. */
  private static final class SizedLz4 implements ByteCodec {
    private final Compression lz4 = Compression.lz4();

    @Override
    public boolean decode(Buffer in, Buffer out, Wanted wanted) throws IOException {
      int length = in.length() - Integer.BYTES;
      if (length < 0) {
        throw InputFiles.cutOff();
      }
      if (Integer.compareUnsigned(in.view().getInt(), wanted.limit()) > 0) {
        throw ByteCodec.overflow(wanted.limit());
      }
      byte[] into = out.resize(in.view().getInt());
      out.resize(lz4.expand(in.array(), Integer.BYTES, length, into, 0, out.length()));
      return true;
    }

    @Override
    public void encode(Buffer in, Buffer out) {
      byte[] into = out.resize(ByteCodec.bound(in.length()));
      out.view().putInt(in.length());
      out.resize(Integer.BYTES + lz4.compress(in.array(), 0, in.length(), into, Integer.BYTES));
    }
  }

  private record Gzip(int level) implements ByteCodec {
    private static final int BUFFER = 1 << 16;

    @Override
    public boolean decode(Buffer in, Buffer out, Wanted wanted) throws IOException {
      boolean ends;
      try (InputStream zipped =
          new GZIPInputStream(new ByteArrayInputStream(in.array(), 0, in.length()), BUFFER)) {
        out.resize(zipped.readNBytes(out.resize(wanted.limit()), 0, wanted.limit()));
        // Reading on to the end is also what verifies the checksum.
        ends = zipped.read() < 0;
      } catch (IOException e) {
        throw new IOException("its gzip data cannot be decoded", e);
      }
      if (!ends) {
        throw ByteCodec.overflow(wanted.limit());
      }
      return true;
    }

    @Override
    public void encode(Buffer in, Buffer out) throws IOException {
      ByteBuffer into = ByteBuffer.wrap(out.resize(ByteCodec.bound(in.length())));
      OutputStream sink =
          new OutputStream() {
            @Override
            public void write(int value) {
              into.put((byte) value);
            }

            @Override
            public void write(byte[] bytes, int from, int count) {
              into.put(bytes, from, count);
            }
          };
      try (OutputStream zipped = new AtLevel(sink, level)) {
        zipped.write(in.array(), 0, in.length());
      }
      out.resize(into.position());
    }

    private static final class AtLevel extends GZIPOutputStream {
      AtLevel(OutputStream out, int level) throws IOException {
        super(out, BUFFER);
        def.setLevel(level);
      }
    }
  }

  /** Appends the CRC-32C. */
  static final class Checksum implements ByteCodec {
    @Override
    public boolean decode(Buffer in, Buffer out, Wanted wanted) throws IOException {
      int length = in.length() - Integer.BYTES;
      if (length < 0 || in.view().getInt(length) != checksum(in, length)) {
        throw new IOException("its CRC-32C checksum does not match");
      }
      if (length > wanted.limit()) {
        throw ByteCodec.overflow(wanted.limit());
      }
      System.arraycopy(in.array(), 0, out.resize(length), 0, length);
      return true;
    }

    @Override
    public void encode(Buffer in, Buffer out) {
      System.arraycopy(in.array(), 0, out.resize(in.length() + Integer.BYTES), 0, in.length());
      out.view().putInt(in.length(), checksum(in, in.length()));
    }

    static int checksum(Buffer bytes, int length) {
      CRC32C sum = new CRC32C();
      sum.update(bytes.array(), 0, length);
      return (int) sum.getValue();
    }
  }
}
