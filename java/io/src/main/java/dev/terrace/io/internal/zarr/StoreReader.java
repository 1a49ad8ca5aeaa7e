package dev.terrace.io.internal.zarr;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Finds the one array that a path means, and reads what the store says about it. */
final class StoreReader {
  /** The group in which bioformats2raw keeps the OME-XML of all images. */
  static final String OME_GROUP = "OME";

  /** A plate holds rows, which hold wells, which hold images. */
  private static final int MAX_DEPTH = 6;

  /** How far above a level its image may lie. */
  private static final int MAX_ASCENT = 3;

  private static final int MAX_LISTED = 4;

  private final Input input;
  private final List<Node> others = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();

  private StoreReader(Input input) {
    this.input = input;
  }

  /** Returns content whose samples stay in the store. */
  static Content open(Input input) throws IOException {
    if (!Files.isDirectory(input.file())) {
      throw new IOException("this is a file, but a Zarr store is a folder");
    }
    Node root =
        Node.read(input.file(), "")
            .orElseThrow(
                () ->
                    new IOException(
                        "this is no Zarr store: it has no zarr.json, .zarray or .zgroup"));
    StoreReader reader = new StoreReader(input);
    return root.isArray() ? reader.namedArray(root) : reader.descend(root, 0);
  }

  /** The user's path leads to an array, which may be a level of an image or a part of a dataset. */
  private Content namedArray(Node node) throws IOException {
    Path folder = node.folder().toAbsolutePath().normalize();
    String path = StoreFiles.name(folder);
    Optional<Node> parent = Optional.empty();
    Path above = folder.getParent();
    for (int ascent = 0; ascent < MAX_ASCENT && above != null; ascent++) {
      Optional<Node> group = Node.read(above, "");
      if (group.isEmpty()) {
        break;
      }
      Optional<Multiscale> image = Multiscale.from(group.get(), path);
      if (image.isPresent()) {
        for (String file : group.get().files().keySet()) {
          input.alsoReads(above.resolve(file));
        }
        return image(image.get());
      }
      parent = ascent == 0 ? group : parent;
      path = StoreFiles.name(above) + "/" + path;
      above = above.getParent();
    }
    Content content = array(node, parent);
    if (!Axes.spatial(content.axes()).stream().allMatch(axis -> axis.spacing().isEmpty())) {
      leftOut.add("the coordinates beside the input are not copied, so the spacing is not kept");
    }
    return content;
  }

  /** Follows groups for as long as each has one member that can be meant. */
  private Content descend(Node group, int depth) throws IOException {
    Optional<Multiscale> image = Multiscale.of(group);
    if (image.isPresent()) {
      return image(image.get());
    }
    others.add(group);
    List<Node> candidates = candidates(group, others);
    if (candidates.isEmpty() || depth == MAX_DEPTH) {
      throw new IOException("the store holds no image and no array");
    }
    if (candidates.size() > 1) {
      List<String> paths = new ArrayList<>();
      for (Node candidate : candidates.subList(0, Math.min(MAX_LISTED, candidates.size()))) {
        paths.add(firstImage(candidate));
      }
      throw new IOException(
          "the store holds several images or arrays (%s%s); give the path of one, such as %s"
              .formatted(
                  String.join(", ", paths),
                  candidates.size() > MAX_LISTED ? ", ..." : "",
                  input.file().resolve(paths.get(0))));
    }
    Node only = candidates.get(0);
    return only.isArray() ? array(only, Optional.of(group)) : descend(only, depth + 1);
  }

  /** Returns some of the members that hold samples, and collects those that only describe them. */
  private static List<Node> candidates(Node group, List<Node> companions) throws IOException {
    List<Node> candidates = new ArrayList<>();
    for (String name : group.members()) {
      Optional<Node> member = candidates.size() > MAX_LISTED ? Optional.empty() : group.child(name);
      if (member.isPresent()) {
        boolean describes =
            member.get().isArray() ? Xarray.isCoordinate(member.get()) : name.equals(OME_GROUP);
        (describes ? companions : candidates).add(member.get());
      }
    }
    return candidates;
  }

  private static String firstImage(Node start) throws IOException {
    Node node = start;
    for (int depth = 0; depth < MAX_DEPTH; depth++) {
      if (node.isArray() || Multiscale.of(node).isPresent()) {
        break;
      }
      node = candidates(node, new ArrayList<>()).stream().findFirst().orElse(node);
    }
    return node.path();
  }

  private Content array(Node node, Optional<Node> group) throws IOException {
    ZarrArray array = new ZarrArray(node);
    if (node.attributes().has("scale_factor") || node.attributes().has("add_offset")) {
      input.notes().add("scale_factor and add_offset are not applied; samples are as stored");
    }
    return content(Xarray.axes(array, group, input.notes()), Optional.empty(), List.of(array));
  }

  private Content image(Multiscale image) throws IOException {
    List<Fields> datasets = image.datasets();
    List<ZarrArray> pyramid = new ArrayList<>(List.of(image.array(datasets.get(0))));
    List<Axis> axes = image.axes(pyramid.get(0).shape(), input.notes());
    try {
      for (Fields dataset : datasets.subList(1, datasets.size())) {
        pyramid.add(coarser(image, dataset, pyramid));
      }
    } catch (IOException e) {
      leftOut.add(
          "the pyramid ends after %d of the input's %d levels: %s"
              .formatted(pyramid.size(), datasets.size(), e.getMessage()));
    }
    noteMembers(image);
    return content(axes, Optional.of(image), pyramid);
  }

  private static ZarrArray coarser(Multiscale image, Fields dataset, List<ZarrArray> finer)
      throws IOException {
    ZarrArray level = image.array(dataset);
    long[] before = finer.get(finer.size() - 1).shape();
    long[] shape = level.shape();
    Path folder = level.node().folder();
    if (shape.length != before.length
        || IntStream.range(0, shape.length).anyMatch(axis -> shape[axis] > before[axis])
        || finer.stream()
            .map(other -> other.node().folder())
            .anyMatch(other -> other.startsWith(folder) || folder.startsWith(other))) {
      throw new IOException(level.node().path() + " is no reduction of the level before");
    }
    double[] unused = image.scale(dataset, shape.length);
    return level;
  }

  /** Labels and tables were made from the input's samples, and may be as large as they are. */
  private void noteMembers(Multiscale image) throws IOException {
    Set<String> levels = new TreeSet<>();
    for (Fields dataset : image.entry().objects("datasets")) {
      levels.add(dataset.get("path").toString().replaceAll("^\"|[/\"].*", ""));
    }
    for (String name : image.group().members()) {
      if (!levels.contains(name)) {
        leftOut.add(
            "%s is not copied; if it applies to the result too, copy that folder into the output"
                .formatted(image.group().folder().resolve(name)));
      }
    }
    if (image.group().ome().list("multiscales").size() > 1) {
      leftOut.add("of the group's several multiscales, only the one that was read is written");
    }
  }

  private Content content(List<Axis> axes, Optional<Multiscale> image, List<ZarrArray> pyramid)
      throws IOException {
    ZarrArray array = pyramid.get(0);
    if (input.samples(array.shape()) == 0) {
      throw new IOException("the array is empty: its shape is " + Arrays.toString(array.shape()));
    }
    Origin origin = new ZarrOrigin(input.file(), axes, image, pyramid, others, leftOut, true);
    Content content = new Content(axes, array.element().type(), array).withOrigin(origin);
    OptionalDouble nodata = Xarray.nodata(array, image.isPresent());
    return nodata.isPresent() ? content.withNodata(nodata.getAsDouble()) : content;
  }
}
