package dev.terrace.io.internal.zarr;

import com.google.gson.JsonObject;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Nodata;
import dev.terrace.io.internal.Quantizer;
import dev.terrace.io.internal.RawSamples;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** The plan of an output: its metadata, the files that it takes over, and the arrays to fill. */
final class Layout {
  /** A level, and for each axis how many samples of the level before make one of its own. */
  static final class Level {
    final ZarrArray array;
    final double[] factors;

    Level(ZarrArray array, double[] factors) {
      this.array = array;
      this.factors = factors;
    }
  }

  final Path root;

  /** The type of the samples, and what marks a missing one, in every level. */
  final DataType type;

  final OptionalDouble nodata;

  /** All groups and arrays, the root first. */
  final List<Node> nodes = new ArrayList<>();

  final List<Level> levels = new ArrayList<>();

  /** The input's arrays whose chunks are copied as they are. */
  final List<Node> copied = new ArrayList<>();

  /** Further files, by their paths in the store. */
  final Map<String, byte[]> files = new TreeMap<>();

  final List<String> notes = new ArrayList<>();

  /** Whether a level holds the means of the one before, and not a choice of its samples. */
  boolean averages;

  /** Puts content into the order of axes that the arrays have. */
  UnaryOperator<Content> arrangement = UnaryOperator.identity();

  /** Whether the input's mark of a missing sample, which may be NaN, is untrue of the output. */
  private final boolean dropsMark;

  Layout(Content content, Path root) {
    this.root = root;
    DataType own = content.type();
    // Viewers have no booleans, so a picture of one bit is written in bytes.
    boolean exact =
        !own.isInteger() || (own.equals(Element.BOOL) && content.origin() instanceof ZarrOrigin);
    type = exact ? own : RawSamples.widened(own);
    averages = !content.isLabels() && !own.equals(Element.BOOL);
    nodata = Nodata.keep(content, new Quantizer(own, type));
    dropsMark = content.isRetyped() && (type.isInteger() || content.nodata().value().isPresent());
  }

  /** Adds an array to fill, after its type and nodata value have been set. */
  void addLevel(Node node, double[] factors) throws IOException {
    if (nodata.isPresent()) {
      Element element = new Element(type, ByteOrder.LITTLE_ENDIAN);
      double marker = nodata.getAsDouble();
      if (node.version() == 2 || !node.attributes().has(Xarray.NODATA)) {
        node.document().json().add("fill_value", element.spell(marker));
      }
      if (!Xarray.usesFillValue(node) || marker == 0 || isImage()) {
        node.attributes().json().add(Xarray.NODATA, Xarray.spell(marker, element, node.version()));
      }
    } else if (dropsMark) {
      node.attributes().json().remove(Xarray.NODATA);
    }
    nodes.add(node);
    levels.add(new Level(new ZarrArray(node), factors));
  }

  private boolean isImage() throws IOException {
    for (Node node : nodes) {
      if (node.ome().has("multiscales")) {
        return true;
      }
    }
    return false;
  }

  /** Adds the metadata of all nodes to the root, as one document, for readers that ask for it. */
  void consolidate() {
    Node top = nodes.get(0);
    JsonObject all = new JsonObject();
    for (Node node : nodes) {
      if (top.version() == 2) {
        node.files().forEach(all::add);
      } else if (!node.path().isEmpty()) {
        node.files().values().forEach(document -> all.add(node.path(), document));
      }
    }
    if (top.version() == 2) {
      files.put(
          ".zmetadata", Fields.encode(Fields.of("metadata", all, "zarr_consolidated_format", 1)));
    } else {
      JsonObject inline = Fields.of("kind", "inline", "must_understand", false, "metadata", all);
      top.document().json().add(Node.CONSOLIDATED, inline);
    }
  }
}
