package dev.terrace.io.internal.zarr;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The container of Blosc 1. After a header of 16 bytes come the offsets of its <i>blocks</i>, equal
 * parts of the data that are shuffled and compressed by themselves, so that only those that are
 * wanted need be decoded. A block is one stream, or is <i>split</i> into a stream for each byte of
 * a sample. A stream is its length and then its bytes, which are raw if they are not fewer.
 */
final class Blosc implements ByteCodec {
  private static final int HEADER = 16;
  private static final int VERSION = 2;
  private static final int BYTE_SHUFFLE = 0x01;
  private static final int RAW = 0x02;
  private static final int BIT_SHUFFLE = 0x04;
  private static final int UNSPLIT = 0x10;
  private static final int COMPRESSION_SHIFT = 5;
  private static final int MOST_STREAMS = 16;
  private static final int SHORTEST_STREAM = 128;
  private static final int USUAL_BLOCK = 1 << 17;
  private static final int LARGEST_BLOCK = 1 << 23;

  /** The compressions, in the order of their numbers in the header. */
  private static final List<String> NAMES = List.of("blosclz", "lz4", "snappy", "zlib", "zstd");

  /** How to encode. A decoder goes by the header alone. */
  private record Settings(int compression, int level, Shuffle shuffle, int width, int block) {}

  /** What a header says. */
  private record Header(int flags, int width, int length, int block) {
    int blocks() {
      return (int) ((length + (long) block - 1) / block);
    }

    int lengthOf(int index) {
      return Math.min(block, length - index * block);
    }

    int streams(int index) {
      boolean suits = width <= MOST_STREAMS && block / width >= SHORTEST_STREAM;
      return (flags & UNSPLIT) == 0 && suits && lengthOf(index) == block ? width : 1;
    }

    Shuffle shuffle() {
      if ((flags & BYTE_SHUFFLE) != 0 && width > 1) {
        return Shuffle.BYTES;
      }
      return (flags & BIT_SHUFFLE) != 0 ? Shuffle.BITS : Shuffle.NONE;
    }
  }

  private final Settings settings;
  private final Map<Integer, Compression> compressions = new HashMap<>();
  private final Buffer shuffled = new Buffer();
  private final Buffer stream = new Buffer();

  private Blosc(Settings settings) {
    this.settings = settings;
  }

  /** Returns a maker of the codec that the metadata describe, for samples of a number of bytes. */
  static Supplier<ByteCodec> configured(Fields fields, int width) throws IOException {
    String name = fields.text("cname", "lz4");
    int compression = NAMES.indexOf(name.equals("lz4hc") ? "lz4" : name);
    if (compression < 0) {
      throw fields.unsupported("Blosc compressor", name);
    }
    long asked = fields.integer("blocksize", 0);
    long block = asked <= 0 ? USUAL_BLOCK : Math.min(asked, LARGEST_BLOCK);
    int eight = Byte.SIZE * width;
    Settings settings =
        new Settings(
            compression,
            ByteCodecs.level(fields, "clevel"),
            shuffle(fields, width),
            width,
            (int) Math.max(SHORTEST_STREAM, block / eight * eight));
    return () -> new Blosc(settings);
  }

  private static Shuffle shuffle(Fields fields, int width) throws IOException {
    return switch (fields.get("shuffle").toString().replace("\"", "")) {
      case "0", "noshuffle" -> Shuffle.NONE;
      case "1", "shuffle", "null" -> Shuffle.BYTES;
      case "2", "bitshuffle" -> Shuffle.BITS;
      case "-1" -> width == 1 ? Shuffle.BITS : Shuffle.BYTES;
      default -> throw fields.wrong("shuffle", "one of Blosc's three");
    };
  }

  private Compression compression(Header header) {
    return compressions.computeIfAbsent(
        header.flags >> COMPRESSION_SHIFT,
        number ->
            switch (NAMES.get(number)) {
              case "blosclz" -> new BloscLz();
              case "lz4" -> Compression.lz4();
              case "snappy" -> Compression.snappy();
              case "zlib" -> new Compression.Zlib(settings.level);
              default -> new Compression.Zstd();
            });
  }

  @Override
  public boolean decode(Buffer in, Buffer out, Wanted wanted) throws IOException {
    Header header = header(in.view(), wanted.limit());
    byte[] into = out.resize(header.length);
    if ((header.flags & RAW) != 0) {
      require(in.length() - HEADER == header.length);
      System.arraycopy(in.array(), HEADER, into, 0, header.length);
      return true;
    }
    require(header.block > 0 && header.flags >> COMPRESSION_SHIFT < NAMES.size());
    require(header.blocks() <= (in.length() - HEADER) / Integer.BYTES);
    int first = wanted.from() / header.block;
    int last = Math.min(header.blocks() - 1, (wanted.to() - 1) / header.block);
    for (int index = first; index <= last; index++) {
      decodeBlock(in, header, index, into);
    }
    return first == 0 && last == header.blocks() - 1;
  }

  private static Header header(ByteBuffer in, int limit) throws IOException {
    if (in.limit() < HEADER || Integer.compareUnsigned(in.getInt(12), in.limit()) > 0) {
      throw new IOException("its Blosc data are cut off");
    }
    if (in.get(0) < 1 || in.get(0) > VERSION) {
      throw new IOException("it does not hold data of Blosc 1");
    }
    if (Integer.compareUnsigned(in.getInt(4), limit) > 0) {
      throw ByteCodec.overflow(limit);
    }
    int width = Byte.toUnsignedInt(in.get(3));
    require(width > 0);
    return new Header(Byte.toUnsignedInt(in.get(2)), width, in.getInt(4), in.getInt(8));
  }

  private void decodeBlock(Buffer chunk, Header header, int index, byte[] out) throws IOException {
    ByteBuffer in = chunk.view();
    int length = header.lengthOf(index);
    int streams = header.streams(index);
    require(length % streams == 0);
    int each = length / streams;
    boolean shuffles = header.shuffle().changes(length, header.width);
    byte[] into = shuffles ? shuffled.resize(length) : out;
    int to = shuffles ? 0 : index * header.block;
    int from = in.getInt(HEADER + Integer.BYTES * index);
    for (int part = 0; part < streams; part++) {
      require(from >= HEADER + Integer.BYTES * header.blocks());
      require(from <= in.limit() - Integer.BYTES);
      int stored = in.getInt(from);
      from += Integer.BYTES;
      require(stored > 0 && stored <= in.limit() - from && stored <= ByteCodec.bound(each));
      if (stored == each) {
        in.get(from, into, to, each);
      } else {
        require(compression(header).expand(chunk.array(), from, stored, into, to, each) == each);
      }
      from += stored;
      to += each;
    }
    if (shuffles) {
      header.shuffle().undo(into, length, header.width, out, index * header.block);
    }
  }

  private static void require(boolean holds) throws IOException {
    if (!holds) {
      throw new IOException("its Blosc data cannot be decoded");
    }
  }

  @Override
  public void encode(Buffer in, Buffer out) {
    int length = in.length();
    int block = Math.min(settings.block, length - length % settings.width);
    // Splitting lets a byte of noise be stored raw. Zstd does better on the block as a whole.
    boolean split =
        settings.shuffle == Shuffle.BYTES && !NAMES.get(settings.compression).equals("zstd");
    int flags =
        (settings.compression << COMPRESSION_SHIFT)
            | (split ? 0 : UNSPLIT)
            | (settings.shuffle == Shuffle.BYTES ? BYTE_SHUFFLE : 0)
            | (settings.shuffle == Shuffle.BITS ? BIT_SHUFFLE : 0);
    Header header = new Header(flags, settings.width, length, Math.max(1, block));
    out.resize(HEADER + length);
    ByteBuffer into = out.view();
    if (settings.level == 0 || length < SHORTEST_STREAM || !encodeBlocks(in, header, into)) {
      flags |= RAW;
      into.position(HEADER).put(in.array(), 0, length);
    }
    out.resize(into.position());
    into.rewind().put((byte) VERSION).put((byte) 1).put((byte) flags).put((byte) header.width);
    into.putInt(length).putInt(header.block).putInt(out.length());
  }

  /** Returns false if the blocks take more room than the raw data. */
  private boolean encodeBlocks(Buffer in, Header header, ByteBuffer out) {
    out.position(HEADER + Integer.BYTES * header.blocks());
    for (int index = 0; index < header.blocks(); index++) {
      out.putInt(HEADER + Integer.BYTES * index, out.position());
      int length = header.lengthOf(index);
      byte[] block = in.array();
      int from = index * header.block;
      if (header.shuffle().changes(length, header.width)) {
        header.shuffle().apply(block, from, length, header.width, shuffled.resize(length));
        block = shuffled.array();
        from = 0;
      }
      int each = length / header.streams(index);
      for (int at = from; at < from + length; at += each) {
        byte[] packed = stream.resize(ByteCodec.bound(each));
        int stored = Math.min(each, compression(header).compress(block, at, each, packed, 0));
        if (Integer.BYTES + stored > out.remaining()) {
          return false;
        }
        out.putInt(stored).put(stored < each ? packed : block, stored < each ? 0 : at, stored);
      }
    }
    return true;
  }
}
