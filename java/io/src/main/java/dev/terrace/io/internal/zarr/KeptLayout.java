package dev.terrace.io.internal.zarr;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Plans an output in the form of the store that the samples came from. */
final class KeptLayout {
  /** The attributes that are about the grid, and so hold of a mask too. */
  private static final Set<String> GEOMETRY =
      Set.of("ome", "version", "multiscales", "_ARRAY_DIMENSIONS", "coordinates", "grid_mapping");

  private static final String OME_XML = StoreReader.OME_GROUP + "/METADATA.ome.xml";

  private final ZarrOrigin origin;
  private final Layout layout;

  /** Whether several channels have become one, as when they are segmented together. */
  private final boolean merged;

  private KeptLayout(Content content, ZarrOrigin origin, Layout layout) {
    this.origin = origin;
    this.layout = layout;
    merged = !content.axesAsRead().equals(origin.axes());
  }

  /** Returns whether the store's metadata describe the content's grid. */
  static boolean suits(Content content, ZarrOrigin origin) {
    return content.axesAsRead().equals(origin.axes())
        || (origin.image().isPresent() && content.axes().equals(Axes.spatial(origin.axes())));
  }

  static void plan(Content content, ZarrOrigin origin, Layout layout) throws IOException {
    new KeptLayout(content, origin, layout).plan();
  }

  private void plan() throws IOException {
    layout.notes.addAll(origin.leftOut());
    if (merged) {
      List<Axis> single =
          origin.axes().stream().map(a -> a.isSpatial() ? a : Axis.of(a.name(), 1)).toList();
      layout.arrangement = content -> content.withAxes(single);
    }
    // What lies above an image describes its channels too.
    List<Node> others = merged ? List.of() : origin.others();
    for (Node node : others) {
      addOther(node);
    }
    Optional<Multiscale> image = origin.image();
    Node array = origin.pyramid().get(0).node();
    if (image.isPresent()) {
      addImage(image.get(), merged ? "" : image.get().group().path());
    } else {
      layout.addLevel(retyped(origin.pyramid().get(0), array.path()), new double[0]);
    }
    Node top = others.isEmpty() ? image.map(Multiscale::group).orElse(array) : others.get(0);
    if (top.document().has(Node.CONSOLIDATED) || Files.exists(top.folder().resolve(".zmetadata"))) {
      layout.consolidate();
    }
  }

  private void addOther(Node node) throws IOException {
    layout.nodes.add(node.copyTo(layout.root, node.path()));
    if (node.isArray()) {
      layout.copied.add(node);
      return;
    }
    String path = StoreFiles.join(node.path(), OME_XML);
    Optional<byte[]> xml = Fields.bytes(node.folder().resolve(OME_XML), path);
    if (xml.isPresent()) {
      layout.files.put(path, isRetyped(origin.pyramid().get(0)) ? retyped(xml.get()) : xml.get());
    }
  }

  private boolean isRetyped(ZarrArray array) {
    return !array.element().type().equals(layout.type);
  }

  /** Latin-1 carries the bytes of any other text through unchanged. */
  private byte[] retyped(byte[] xml) {
    DataType type = layout.type;
    String name =
        type.isInteger()
            ? (type.bits() == 1 ? "bit" : type.toString())
            : (type.bits() == Double.SIZE ? "double" : "float");
    Matcher pixels =
        Pattern.compile("<(\\w+:)?Pixels\\s[^<>]*+").matcher(new String(xml, ISO_8859_1));
    return pixels
        .replaceAll(
            tag ->
                Matcher.quoteReplacement(
                    tag.group()
                        .replaceFirst("(?<=\\sType=[\"'])\\w+", name)
                        .replaceFirst("(?<=\\sSignificantBits=[\"'])\\d+", "" + type.bits())))
        .getBytes(ISO_8859_1);
  }

  private void addImage(Multiscale image, String place) throws IOException {
    layout.averages &= !image.isLabels();
    Node group = described(image.group(), place);
    layout.nodes.add(group);
    Fields entry = image.entry().copy();
    JsonArray datasets = new JsonArray();
    for (int at = 0; at < origin.pyramid().size(); at++) {
      Fields dataset = image.datasets().get(at).copy();
      String path = image.first() == 0 ? dataset.text("path") : Integer.toString(at);
      dataset.json().addProperty("path", path);
      datasets.add(dataset.json());
      for (int end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
        String between = StoreFiles.join(place, path.substring(0, end));
        layout.nodes.add(
            Node.create(layout.root, between, group.version(), false, new JsonObject()));
      }
      Node level = retyped(origin.pyramid().get(at), StoreFiles.join(place, path));
      layout.addLevel(level, at == 0 ? new double[0] : factors(image, at));
    }
    entry.json().add("datasets", datasets);
    // These two say how the levels were made.
    if (datasets.size() > 1 && (entry.has("type") || entry.has("metadata"))) {
      entry.json().addProperty("type", NewLayout.method(layout));
      entry.json().remove("metadata");
    }
    group.ome().json().add("multiscales", Fields.tree(List.of(entry.json())));
  }

  private double[] factors(Multiscale image, int level) throws IOException {
    long[] finer = shape(origin.pyramid().get(level - 1));
    long[] coarser = shape(origin.pyramid().get(level));
    double[] from = image.scale(image.datasets().get(level - 1), finer.length);
    double[] to = image.scale(image.datasets().get(level), finer.length);
    double[] factors = new double[finer.length];
    Arrays.setAll(factors, at -> Downsampler.factor(finer[at], coarser[at], to[at] / from[at]));
    return factors;
  }

  private long[] shape(ZarrArray array) {
    long[] shape = array.shape().clone();
    Arrays.setAll(shape, at -> merged && !origin.axes().get(at).isSpatial() ? 1 : shape[at]);
    return shape;
  }

  /** Copies a node, without the attributes that have ceased to be true. */
  private Node described(Node node, String place) throws IOException {
    Node copy = node.copyTo(layout.root, place);
    if (!origin.measurements()) {
      copy.attributes().json().keySet().retainAll(GEOMETRY);
      copy.ome().json().keySet().retainAll(GEOMETRY);
    }
    return copy;
  }

  /** Copies the metadata of an array, for samples of the output's type. */
  private Node retyped(ZarrArray array, String place) throws IOException {
    Node node = described(array.node(), place);
    JsonObject document = node.document().json();
    Element element = new Element(layout.type, array.element().order());
    document.add("shape", Fields.tree(shape(array)));
    if (node.version() == 2 && array.isNested()) {
      document.addProperty("dimension_separator", "/");
    }
    if (isRetyped(array)) {
      if (node.version() == 2) {
        document.addProperty("dtype", element.numpy());
      } else {
        document.addProperty("data_type", element.name());
        retypeCodecs(node.document(), element);
      }
    }
    if (array.hasFill() && (isRetyped(array) || !origin.measurements())) {
      boolean holds =
          origin.measurements()
              && !array.element().type().equals(Element.BOOL)
              && element.parse(document.get("fill_value")).isPresent();
      if (!holds || element.type().equals(Element.BOOL)) {
        // To xarray, 0 would be the mark of a missing sample.
        boolean marks = Xarray.usesFillValue(node) && origin.image().isEmpty();
        document.add("fill_value", marks ? JsonNull.INSTANCE : element.spell(0));
      }
    }
    return node;
  }

  private static void retypeCodecs(Fields owner, Element element) throws IOException {
    List<JsonElement> codecs = owner.list("codecs");
    for (int at = 0; at < codecs.size(); at++) {
      Fields codec = Encoding.extension(owner, codecs.get(at), "codecs");
      Fields settings = codec.object("configuration");
      String name = codec.text("name");
      if (name.equals("sharding_indexed")) {
        retypeCodecs(settings, element);
      } else if (name.equals("blosc")) {
        settings.json().addProperty("typesize", element.width());
      } else if (name.equals("bytes") && !settings.has("endian")) {
        codecs.set(at, Fields.of("name", name, "configuration", Fields.of("endian", "little")));
      }
    }
  }
}
