package dev.terrace.io.internal.zarr;

import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** An array whose metadata have been understood. Immutable, and safe for several threads. */
final class ZarrArray implements Source {
  private static final int MAX_RANK = 32;

  /** Reading more chunks than this, each of fewer than the samples below, would all but hang. */
  private static final int MANY_CHUNKS = 1 << 20;

  private static final int FEW_SAMPLES = 64;

  private final Node node;
  private final long[] shape;
  private final int[] cell;
  private final Encoding encoding;
  private final byte[] fill;
  private final String prefix;
  private final String separator;

  ZarrArray(Node node) throws IOException {
    this.node = node;
    Fields document = node.document();
    int rank = document.list("shape").size();
    if (!node.isArray() || rank < 1 || rank > MAX_RANK) {
      throw document.wrong("shape", "that of an array with 1 to " + MAX_RANK + " axes");
    }
    shape = document.integers("shape", rank, 0, Limits.MAX_STORED);
    if (node.version() == 2) {
      cell = sides(document, "chunks", rank);
      encoding = Encoding.ofVersion2(document, cell);
      prefix = "";
      // Before there was a field for it, folders of chunks were known by being there.
      boolean nested =
          !document.has("dimension_separator")
              && LongStream.range(0, Math.min(shape[0], FEW_SAMPLES))
                  .anyMatch(at -> Files.isDirectory(node.folder().resolve(Long.toString(at))));
      separator = nested ? "/" : document.choice("dimension_separator", ".", "/");
    } else {
      Fields grid = Encoding.extension(document, document.get("chunk_grid"), "chunk_grid");
      if (!grid.text("name").equals("regular")) {
        throw document.unsupported("chunk grid", grid.text("name"));
      }
      cell = sides(grid.object("configuration"), "chunk_shape", rank);
      encoding = Encoding.ofVersion3(document, cell);
      Fields keys =
          Encoding.extension(document, document.get("chunk_key_encoding"), "chunk_key_encoding");
      boolean usual = keys.text("name").equals("default");
      if (!usual && !keys.text("name").equals("v2")) {
        throw document.unsupported("chunk key encoding", keys.text("name"));
      }
      separator =
          keys.object("configuration").choice("separator", usual ? "/" : ".", usual ? "." : "/");
      prefix = usual ? "c" + separator : "";
    }
    Element element = encoding.element();
    fill =
        element
            .parse(document.get("fill_value"))
            .orElseThrow(() -> document.wrong("fill_value", "a value of " + element.name()));
    requireFewEnoughChunks();
  }

  private static int[] sides(Fields fields, String name, int rank) throws IOException {
    return Arrays.stream(fields.integers(name, rank, 1, Integer.MAX_VALUE))
        .mapToInt(side -> (int) side)
        .toArray();
  }

  private void requireFewEnoughChunks() throws IOException {
    double chunks = 1;
    double samples = 1;
    for (int axis = 0; axis < shape.length; axis++) {
      chunks *= Math.ceil((double) shape[axis] / encoding.chunk()[axis]);
      samples *= (double) Math.min(shape[axis], encoding.chunk()[axis]);
    }
    if (chunks > MANY_CHUNKS && samples < FEW_SAMPLES) {
      throw node.document()
          .refusal(
              "the array has %.0f chunks of %.0f samples; store it with larger ones"
                  .formatted(chunks, samples));
    }
  }

  Node node() {
    return node;
  }

  long[] shape() {
    return shape;
  }

  /** Returns the shape of what one file holds: a shard, or else a chunk. */
  int[] cell() {
    return cell;
  }

  /** Returns the number of cells along each axis. */
  long[] grid() {
    long[] grid = new long[shape.length];
    Arrays.setAll(grid, axis -> (shape[axis] + cell[axis] - 1) / cell[axis]);
    return grid;
  }

  Encoding encoding() {
    return encoding;
  }

  Element element() {
    return encoding.element();
  }

  /** Returns the bytes of the fill value. */
  byte[] fill() {
    return fill;
  }

  /** Returns whether the fill value is stated. If not, other readers may give anything for it. */
  boolean hasFill() {
    return node.document().has("fill_value");
  }

  /** Returns whether chunks lie in a folder for each index but the last. */
  boolean isNested() {
    return separator.equals("/");
  }

  /** Returns the path of a cell's file, within the array's folder. */
  String key(long[] place) {
    return Arrays.stream(place)
        .mapToObj(Long::toString)
        .collect(Collectors.joining(separator, prefix, ""));
  }

  /** Returns the place of a chunk within its shard. */
  long[] withinShard(long[] chunk) {
    long[] place = new long[chunk.length];
    Arrays.setAll(place, axis -> chunk[axis] % (cell[axis] / encoding.chunk()[axis]));
    return place;
  }

  @Override
  public void read(long[] origin, int[] extents, double[] into) throws IOException {
    new ChunkReader(this).read(new Box(origin, extents), into);
  }
}
