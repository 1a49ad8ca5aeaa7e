package dev.terrace.io.internal.zarr;

import dev.terrace.io.internal.Bytes;
import dev.terrace.io.internal.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads boxes of an array, for one thread. It holds one chunk, and the index of one shard. */
final class ChunkReader {
  private final ZarrArray array;
  private final Encoding encoding;
  private final long[] strides;
  private final List<ByteCodec> codecs;
  private final Buffer indexBytes = new Buffer();
  private Buffer decoded = new Buffer();
  private Buffer spare = new Buffer();

  /** The chunk that is wholly decoded; an empty array stands for none. */
  private long[] held = new long[0];

  /** The shard whose index is held, likewise. */
  private long[] indexed = new long[0];

  ChunkReader(ZarrArray array) {
    this.array = array;
    encoding = array.encoding();
    strides = encoding.strides();
    codecs = encoding.newCodecs();
  }

  /** Fills the start of an array with a box that is not empty, in row-major order. */
  void read(Box box, double[] into) throws IOException {
    box.forEachCell(
        array.cell(),
        (cell, part) -> {
          String key = array.key(cell);
          try {
            readFile(array.node().folder().resolve(key), new Target(box, into), cell, part);
          } catch (IOException e) {
            String kind = encoding.index().isPresent() ? "the shard " : "the chunk ";
            throw StoreFiles.naming(kind + StoreFiles.join(array.node().path(), key), e);
          }
        });
  }

  private void readFile(Path file, Target target, long[] cell, Box part) throws IOException {
    long size = StoreFiles.size(file);
    if (size < 0) {
      target.fill(part);
      return;
    }
    try (Bytes.Reader reader = Bytes.of(file).open()) {
      Optional<ShardIndex> index = encoding.index();
      if (index.isPresent()) {
        if (!Arrays.equals(cell, indexed)) {
          indexed = new long[0];
          index.get().read(reader, size, indexBytes);
          indexed = cell;
        }
        readShard(reader, size, index.get(), target, part);
      } else {
        decode(reader, 0, size, cell, part);
        target.copy(part);
      }
    }
  }

  private void readShard(Bytes.Reader reader, long size, ShardIndex index, Target target, Box box)
      throws IOException {
    ByteBuffer entries = index.entries(indexBytes);
    long start = index.isFirst() ? index.length() : 0;
    long end = start + size - index.length();
    box.forEachCell(
        encoding.chunk(),
        (chunk, part) -> {
          long[] place = array.withinShard(chunk);
          long offset = entries.getLong(index.entry(place));
          long length = entries.getLong(index.entry(place) + Long.BYTES);
          try {
            if (offset == ShardIndex.ABSENT && length == ShardIndex.ABSENT) {
              target.fill(part);
            } else if (offset < start || length < 0 || length > end - offset) {
              throw new IOException("the index places it outside the shard's data");
            } else {
              decode(reader, offset, length, chunk, part);
              target.copy(part);
            }
          } catch (IOException e) {
            throw StoreFiles.naming("its chunk " + Arrays.toString(place), e);
          }
        });
  }

  /** Decodes at least the bytes of a chunk in which a part lies. */
  private void decode(Bytes.Reader reader, long offset, long length, long[] chunk, Box part)
      throws IOException {
    if (Arrays.equals(chunk, held)) {
      return;
    }
    held = new long[0];
    int bytes = encoding.chunkBytes();
    int from = array.element().width() * part.firstIn(encoding.chunk(), strides);
    int to = from + array.element().width() * part.span(strides);
    if (codecs.isEmpty()) {
      requireLength(length);
      Limits.requireHeap(bytes);
      reader.read(offset + from, decoded.resize(bytes), from, to - from);
      return;
    }
    if (length > ByteCodec.bound(bytes)) {
      throw new IOException(
          "it has %d bytes, too many for its stated size of %d".formatted(length, bytes));
    }
    Limits.requireHeap(codecs.size() > 1 ? 2L * ByteCodec.bound(bytes) : length + bytes);
    reader.read(offset, spare.resize((int) length), 0, (int) length);
    for (int at = codecs.size() - 1; at > 0; at--) {
      codecs.get(at).decode(spare, decoded, ByteCodec.Wanted.upTo(ByteCodec.bound(bytes)));
      Buffer result = decoded;
      decoded = spare;
      spare = result;
    }
    boolean whole = codecs.get(0).decode(spare, decoded, new ByteCodec.Wanted(bytes, from, to));
    requireLength(decoded.length());
    held = whole ? chunk : held;
  }

  private void requireLength(long length) throws IOException {
    if (length != encoding.chunkBytes()) {
      throw new IOException(
          "it holds %d bytes of samples, but its stated size is %d"
              .formatted(length, encoding.chunkBytes()));
    }
  }

  /** The caller's array, and the box that it is to hold. */
  private final class Target {
    private final Box whole;
    private final double[] into;

    Target(Box whole, double[] into) {
      this.whole = whole;
      this.into = into;
    }

    void fill(Box part) throws IOException {
      double value = array.element().decode(array.fill());
      part.forEachRun(
          whole,
          0,
          new long[strides.length],
          (to, from, step, count) -> Arrays.fill(into, to, to + count, value));
    }

    void copy(Box part) throws IOException {
      Element element = array.element();
      ByteBuffer samples = decoded.view().order(element.order());
      part.forEachRun(
          whole,
          part.firstIn(encoding.chunk(), strides),
          strides,
          (to, from, step, count) -> element.decode(samples, from, step, into, to, count));
    }
  }
}
