package dev.terrace.io.internal.zarr;

import com.google.gson.JsonElement;
import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The description of an OME-Zarr image: one entry of its group's {@code multiscales}.
 *
 * @param index the position of the entry
 * @param first the level that is read; 0 unless the user's path leads to another
 */
record Multiscale(Node group, Fields entry, int index, int first) {
  private static final int MAX_LEVELS = 64;

  /** The axes of the versions before 0.3, which do not state them. */
  private static final List<String> FIXED_AXES = List.of("t", "c", "z", "y", "x");

  /** Returns the first image of a group, if it has one. */
  static Optional<Multiscale> of(Node group) throws IOException {
    List<Fields> entries = group.ome().objects("multiscales");
    return entries.isEmpty()
        ? Optional.empty()
        : Optional.of(new Multiscale(group, entries.get(0), 0, 0));
  }

  /** Returns the image of a group that has a level at a relative path, from that level on. */
  static Optional<Multiscale> from(Node group, String path) throws IOException {
    List<Fields> entries = group.ome().objects("multiscales");
    for (int index = 0; index < entries.size(); index++) {
      List<Fields> datasets = entries.get(index).objects("datasets");
      for (int level = 0; level < datasets.size(); level++) {
        if (datasets.get(level).text("path").equals(path)) {
          return Optional.of(new Multiscale(group, entries.get(index), index, level));
        }
      }
    }
    return Optional.empty();
  }

  /** Returns the descriptions of the levels, from the one that is read. */
  List<Fields> datasets() throws IOException {
    String version = group.ome().text("version", entry.text("version", "0.4"));
    if (!version.matches("0\\.[1-5](\\D.*)?")) {
      throw entry.unsupported("OME-Zarr version", version);
    }
    List<Fields> datasets = entry.objects("datasets");
    if (datasets.isEmpty() || datasets.size() > MAX_LEVELS) {
      throw entry.wrong("datasets", "a list of 1 to " + MAX_LEVELS + " levels");
    }
    return datasets.subList(first, datasets.size());
  }

  /** Opens a level. */
  ZarrArray array(Fields dataset) throws IOException {
    String path = dataset.text("path");
    return new ZarrArray(
        group
            .child(path)
            .orElseThrow(() -> entry.refusal("the level \"" + path + "\" is not in the store")));
  }

  /** Returns whether the image says that it holds labels. */
  boolean isLabels() throws IOException {
    return group.ome().has("image-label");
  }

  /** Returns the axes of the level that is read. */
  List<Axis> axes(long[] shape, List<String> notes) throws IOException {
    List<Fields> stated = new ArrayList<>();
    for (JsonElement axis : entry.list("axes")) {
      stated.add(Encoding.extension(entry, axis, "axes"));
    }
    if (stated.isEmpty()) {
      int dropped = Math.max(0, FIXED_AXES.size() - shape.length);
      for (String name : FIXED_AXES.subList(dropped, FIXED_AXES.size())) {
        stated.add(entry.object(Fields.of("name", name), "axes"));
      }
    }
    if (stated.size() != shape.length) {
      throw entry.wrong("axes", "a list of the array's " + shape.length + " axes");
    }
    char[] letters = AxisNames.letters(stated, notes);
    double[] scale = scale(datasets().get(0), shape.length);
    boolean measured = false;
    for (int at = 0; at < shape.length; at++) {
      measured |= Axis.of(letters[at], 1).isSpatial() && says(stated.get(at), scale[at]);
    }
    List<Axis> axes = new ArrayList<>();
    for (int at = 0; at < shape.length; at++) {
      Axis bare = Axis.of(letters[at], shape[at]);
      boolean spaced =
          bare.isSpatial() ? measured : bare.name() == 'T' && says(stated.get(at), scale[at]);
      String unit = stated.get(at).text("unit", "");
      axes.add(spaced ? Axes.stated(bare.name(), shape[at], Math.abs(scale[at]), unit) : bare);
    }
    return axes;
  }

  /** Every axis must have a scale, so 1 without a unit says nothing. */
  private static boolean says(Fields axis, double scale) {
    return scale != 1 || axis.has("unit");
  }

  /** Returns the distance between a level's samples: its own scale times that of the image. */
  double[] scale(Fields dataset, int rank) throws IOException {
    double[] product = new double[rank];
    Arrays.fill(product, 1);
    for (Fields owner : List.of(dataset, entry)) {
      for (Fields step : owner.objects("coordinateTransformations")) {
        String type = step.text("type");
        if (type.equals("scale")) {
          double[] scale = step.numbers("scale", rank);
          Arrays.setAll(product, axis -> product[axis] * scale[axis]);
        } else if (!type.equals("translation") && !type.equals("identity")) {
          throw step.unsupported("coordinate transformation", type);
        }
      }
    }
    return product;
  }
}
