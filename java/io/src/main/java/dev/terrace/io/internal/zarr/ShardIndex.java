package dev.terrace.io.internal.zarr;

import com.google.gson.JsonElement;
import dev.terrace.io.internal.Boxes;
import dev.terrace.io.internal.Bytes;
import dev.terrace.io.internal.DataType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * The form of a shard's index: for each chunk its offset and its length, as two numbers of 64 bits,
 * which are all ones if the chunk is absent. A checksum may follow.
 */
final class ShardIndex {
  static final long ABSENT = -1;
  static final int ENTRY = 2 * Long.BYTES;

  private final int chunks;
  private final long[] strides;
  private final ByteOrder order;
  private final boolean checked;
  private final boolean first;

  private ShardIndex(int chunks, long[] strides, ByteOrder order, boolean checked, boolean first) {
    this.chunks = chunks;
    this.strides = strides;
    this.order = order;
    this.checked = checked;
    this.first = first;
  }

  /** Parses the settings of the sharding codec. The strides number the chunks of a shard. */
  static ShardIndex configured(Fields settings, int chunks, long[] strides) throws IOException {
    List<JsonElement> codecs = settings.list("index_codecs");
    if (codecs.isEmpty()) {
      throw settings.wrong("index_codecs", "a list with the codec \"bytes\"");
    }
    ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    for (int at = 0; at < codecs.size(); at++) {
      Fields codec = Encoding.extension(settings, codecs.get(at), "index_codecs");
      if (at > 1 || !codec.text("name").equals(at == 0 ? "bytes" : "crc32c")) {
        throw settings.unsupported("index codec", codec.text("name"));
      }
      if (at == 0) {
        order = Encoding.element(DataType.unsigned(64), codec.object("configuration")).order();
      }
    }
    boolean first = settings.choice("index_location", "end", "start").equals("start");
    return new ShardIndex(chunks, strides, order, codecs.size() > 1, first);
  }

  boolean isFirst() {
    return first;
  }

  /** Returns the number of bytes in a file. */
  int length() {
    return chunks * ENTRY + (checked ? Integer.BYTES : 0);
  }

  /** Returns the position of a chunk's entry, given its place among the chunks of the shard. */
  int entry(long[] place) {
    return ENTRY * (int) Boxes.offset(place, strides);
  }

  /** Reads and verifies the index of a shard of the given size. */
  void read(Bytes.Reader shard, long size, Buffer into) throws IOException {
    if (size < length()) {
      throw new IOException("it is too short to hold its index");
    }
    shard.read(first ? 0 : size - length(), into.resize(length()), 0, length());
    int entries = chunks * ENTRY;
    if (checked && into.view().getInt(entries) != ByteCodecs.Checksum.checksum(into, entries)) {
      throw new IOException("the CRC-32C checksum of its index does not match");
    }
  }

  /** Returns a view of the numbers of an index. */
  ByteBuffer entries(Buffer index) {
    return index.view().order(order);
  }

  /** Starts an index in which all chunks are absent. */
  ByteBuffer start(Buffer into) {
    Arrays.fill(into.resize(length()), (byte) ABSENT);
    return entries(into);
  }

  /** Completes and writes an index. */
  void write(Buffer index, OutputStream out) throws IOException {
    if (checked) {
      index.view().putInt(chunks * ENTRY, ByteCodecs.Checksum.checksum(index, chunks * ENTRY));
    }
    index.writeTo(out);
  }
}
