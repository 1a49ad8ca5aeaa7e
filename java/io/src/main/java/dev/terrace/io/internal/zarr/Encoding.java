package dev.terrace.io.internal.zarr;

import com.google.gson.JsonElement;
import dev.terrace.io.internal.Boxes;
import dev.terrace.io.internal.DataType;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How the samples of a chunk become bytes, and how chunks are packed into shards. */
final class Encoding {
  private static final int MAX_CODECS = 8;
  private static final int MAX_CHUNK_BYTES = 1 << 30;
  private static final int MAX_CHUNKS_IN_SHARD = 1 << 22;

  private final Element element;
  private final int[] chunk;
  private final int[] order;
  private final List<Supplier<ByteCodec>> codecs;
  private final @Nullable ShardIndex index;

  private Encoding(
      Element element,
      int[] chunk,
      int[] order,
      List<Supplier<ByteCodec>> codecs,
      @Nullable ShardIndex index) {
    this.element = element;
    this.chunk = chunk;
    this.order = order;
    this.codecs = List.copyOf(codecs);
    this.index = index;
  }

  /** Parses the {@code .zarray} of Zarr 2. */
  static Encoding ofVersion2(Fields document, int[] chunk) throws IOException {
    JsonElement code = document.get("dtype");
    String name = Fields.isText(code) ? code.getAsString() : code.toString();
    Element element = Element.ofNumpy(name).orElseThrow(() -> document.unsupported("type", name));
    List<Fields> filters = document.objects("filters");
    if (!filters.isEmpty()) {
      throw document.unsupported("filter", filters.get(0).text("id"));
    }
    List<Supplier<ByteCodec>> codecs = new ArrayList<>();
    if (document.has("compressor")) {
      Fields compressor = document.object("compressor");
      codecs.add(ByteCodecs.named(compressor.text("id"), compressor, element.width()));
    }
    boolean columns = document.choice("order", "C", "F").equals("F");
    int[] order = new int[chunk.length];
    Arrays.setAll(order, at -> columns ? chunk.length - 1 - at : at);
    return new Encoding(element, chunk, order, codecs, null).checked(document);
  }

  /** Parses the {@code zarr.json} of Zarr 3, whose grid has cells of the given shape. */
  static Encoding ofVersion3(Fields document, int[] cell) throws IOException {
    String name = extension(document, document.get("data_type"), "data_type").text("name");
    DataType type = Element.named(name).orElseThrow(() -> document.unsupported("type", name));
    List<JsonElement> transformers = document.list("storage_transformers");
    if (!transformers.isEmpty()) {
      Fields first = extension(document, transformers.get(0), "storage_transformers");
      throw document.unsupported("storage transformer", first.text("name"));
    }
    int[] order = IntStream.range(0, cell.length).toArray();
    return chain(document, type, cell, order, null).checked(document);
  }

  /** Returns an object with a name and a configuration. A name alone may stand for it. */
  static Fields extension(Fields owner, JsonElement value, String name) throws IOException {
    return owner.object(Fields.isText(value) ? Fields.of("name", value) : value, name);
  }

  /** Transpositions come first, then one codec that makes bytes, then those that change bytes. */
  private static Encoding chain(
      Fields owner, DataType type, int[] chunk, int[] outerOrder, @Nullable ShardIndex index)
      throws IOException {
    List<JsonElement> list = owner.list("codecs");
    if (list.size() > MAX_CODECS) {
      throw owner.wrong("codecs", "a list of at most " + MAX_CODECS);
    }
    int[] order = outerOrder;
    Element element = null;
    List<Supplier<ByteCodec>> codecs = new ArrayList<>();
    for (int at = 0; at < list.size(); at++) {
      Fields codec = extension(owner, list.get(at), "codecs");
      String name = codec.text("name");
      Fields settings = codec.object("configuration");
      if (element != null) {
        codecs.add(ByteCodecs.named(name, settings, element.width()));
      } else if (name.equals("transpose")) {
        order = transposed(order, settings);
      } else if (name.equals("bytes")) {
        element = element(type, settings);
      } else if (!name.equals("sharding_indexed")) {
        throw owner.refusal("the codec \"" + name + "\" is not supported before \"bytes\"");
      } else if (index != null || at < list.size() - 1) {
        throw owner.refusal("shards within shards, or within other codecs, are not supported");
      } else {
        return sharded(settings, type, chunk, order);
      }
    }
    if (element == null) {
      throw owner.wrong("codecs", "a list with the codec \"bytes\"");
    }
    return new Encoding(element, chunk, order, codecs, index);
  }

  static Element element(DataType type, Fields settings) throws IOException {
    if (type.bits() > Byte.SIZE && !settings.has("endian")) {
      throw settings.wrong("endian", "\"little\" or \"big\"");
    }
    boolean big = settings.choice("endian", "little", "big").equals("big");
    return new Element(type, big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  private static int[] transposed(int[] order, Fields settings) throws IOException {
    long[] picks = settings.integers("order", order.length, 0, order.length - 1);
    if (Arrays.stream(picks).distinct().count() < picks.length) {
      throw settings.wrong("order", "a list that has each axis once");
    }
    return Arrays.stream(picks).mapToInt(pick -> order[(int) pick]).toArray();
  }

  /** The settings of a shard count the axes as they are after the transpositions before it. */
  private static Encoding sharded(Fields settings, DataType type, int[] shard, int[] order)
      throws IOException {
    long[] stated = settings.integers("chunk_shape", shard.length, 1, Integer.MAX_VALUE);
    int[] chunk = new int[shard.length];
    int[] counts = new int[shard.length];
    for (int at = 0; at < stated.length; at++) {
      if (shard[order[at]] % stated[at] != 0) {
        throw settings.wrong("chunk_shape", "a divisor of the shard " + Arrays.toString(shard));
      }
      chunk[order[at]] = (int) stated[at];
      counts[order[at]] = (int) (shard[order[at]] / stated[at]);
    }
    if (product(counts) > MAX_CHUNKS_IN_SHARD) {
      throw settings.refusal("a shard may hold at most " + MAX_CHUNKS_IN_SHARD + " chunks");
    }
    ShardIndex index = ShardIndex.configured(settings, Boxes.size(counts), strides(counts, order));
    return chain(settings, type, chunk, order, index);
  }

  private Encoding checked(Fields document) throws IOException {
    if (product(chunk) * element.width() > MAX_CHUNK_BYTES) {
      throw document.refusal(
          "a chunk of %s samples is beyond the limit of %d MiB"
              .formatted(Arrays.toString(chunk), MAX_CHUNK_BYTES >> 20));
    }
    return this;
  }

  /** Returns a product as a double, because a claim of the metadata may overflow. */
  static double product(int[] lengths) {
    return Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /** Returns the step of each axis, if the axes are laid out in an order, the slowest first. */
  private static long[] strides(int[] lengths, int[] order) {
    long[] strides = new long[lengths.length];
    long stride = 1;
    for (int at = order.length - 1; at >= 0; at--) {
      strides[order[at]] = stride;
      stride *= lengths[order[at]];
    }
    return strides;
  }

  Element element() {
    return element;
  }

  /** Returns the shape of a chunk; in a sharded array, of one within a shard. */
  int[] chunk() {
    return chunk;
  }

  /** Returns the length of a decoded chunk. */
  int chunkBytes() {
    return Boxes.size(chunk) * element.width();
  }

  /** Returns the step of each axis in a decoded chunk, in samples. */
  long[] strides() {
    return strides(chunk, order);
  }

  /** Makes the codecs, for one thread, in the order in which they encode. */
  List<ByteCodec> newCodecs() {
    return codecs.stream().map(Supplier::get).toList();
  }

  Optional<ShardIndex> index() {
    return Optional.ofNullable(index);
  }
}
