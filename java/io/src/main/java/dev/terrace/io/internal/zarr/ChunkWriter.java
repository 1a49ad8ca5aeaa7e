package dev.terrace.io.internal.zarr;

import dev.terrace.io.internal.Draft;
import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.Source;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Writes the files of an array into a draft, for one thread. It holds one chunk at a time. */
final class ChunkWriter {
  /** The most samples that are asked for at once: 16 MiB of doubles. */
  private static final int PULLED = 1 << 21;

  private final ZarrArray array;
  private final Draft draft;
  private final Source fitted;
  private final Encoding encoding;
  private final List<ByteCodec> codecs;
  private final Buffer entries = new Buffer();
  private Buffer encoded = new Buffer();
  private Buffer spare = new Buffer();
  private double[] samples = new double[0];

  /** Prepares to write samples that a quantizer has fitted to the array's type. */
  ChunkWriter(ZarrArray array, Draft draft, Source fitted) {
    this.array = array;
    this.draft = draft;
    this.fitted = fitted;
    encoding = array.encoding();
    codecs = encoding.newCodecs();
  }

  /** Writes the file of a cell, whole or not at all. It is absent if all is the fill value. */
  void write(long[] cell) throws IOException {
    Path file = array.node().folder().resolve(array.key(cell));
    Box box = Box.ofCell(cell, array.cell(), array.shape());
    Optional<ShardIndex> index = encoding.index();
    if (index.isPresent()) {
      writeShard(file, box, index.get());
    } else if (encode(box)) {
      StoreFiles.write(draft, file, encoded::writeTo);
    } else {
      Files.deleteIfExists(file);
    }
  }

  private void writeShard(Path file, Box box, ShardIndex index) throws IOException {
    if (!index.isFirst()) {
      StoreFiles.write(
          draft,
          file,
          out -> {
            writeChunks(box, index, out);
            index.write(entries, out);
          });
      return;
    }
    // The index is known only after the chunks, and a file is written from front to back.
    Path chunks = draft.scratch(UUID.randomUUID().toString());
    try {
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(chunks))) {
        writeChunks(box, index, out);
      }
      StoreFiles.write(
          draft,
          file,
          out -> {
            index.write(entries, out);
            Files.copy(chunks, out);
          });
    } finally {
      Files.deleteIfExists(chunks);
    }
  }

  private void writeChunks(Box shard, ShardIndex index, OutputStream out) throws IOException {
    ByteBuffer table = index.start(entries);
    long[] offset = {index.isFirst() ? index.length() : 0};
    shard.forEachCell(
        encoding.chunk(),
        (chunk, part) -> {
          if (encode(part)) {
            table.position(index.entry(array.withinShard(chunk)));
            table.putLong(offset[0]).putLong(encoded.length());
            encoded.writeTo(out);
            offset[0] += encoded.length();
          }
        });
  }

  /** Encodes the chunk that holds a box. Returns false if it need not be stored. */
  private boolean encode(Box box) throws IOException {
    int bytes = encoding.chunkBytes();
    Limits.requireHeap(2L * ByteCodec.bound(bytes));
    byte[] raw = encoded.resize(bytes);
    byte[] fill = array.fill();
    if (box.size() * fill.length < bytes) {
      System.arraycopy(fill, 0, raw, 0, fill.length);
      for (int done = fill.length; done < bytes; done *= 2) {
        System.arraycopy(raw, 0, raw, done, Math.min(done, bytes - done));
      }
    }
    box.split(PULLED, this::pull);
    if (array.hasFill()
        && Arrays.equals(raw, 0, fill.length, fill, 0, fill.length)
        && Arrays.equals(raw, 0, bytes - fill.length, raw, fill.length, bytes)) {
      return false;
    }
    for (ByteCodec codec : codecs) {
      codec.encode(encoded, spare);
      Buffer result = spare;
      spare = encoded;
      encoded = result;
    }
    return true;
  }

  private void pull(Box piece) throws IOException {
    if (samples.length < piece.size()) {
      samples = new double[piece.size()];
    }
    fitted.read(piece.origin(), piece.extents(), samples);
    Element element = array.element();
    ByteBuffer raw = encoded.view().order(element.order());
    long[] strides = encoding.strides();
    piece.forEachRun(
        piece,
        piece.firstIn(encoding.chunk(), strides),
        strides,
        (from, to, step, count) -> element.encode(samples, from, raw, to, step, count));
  }
}
