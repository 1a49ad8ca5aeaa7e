package dev.terrace.io.internal.zarr;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Units;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The conventions of xarray, for arrays that are no OME-Zarr: named dimensions, an array of
 * coordinates for each beside the samples, and a value that marks a missing sample.
 */
final class Xarray {
  static final String NODATA = "_FillValue";

  private static final int MAX_COORDINATES = 1 << 20;

  /** Coordinates are often single floats, so their steps are only roughly equal. */
  private static final double EVEN = 0.01;

  private Xarray() {}

  /** Returns whether an array is a scalar, or the coordinates of a dimension. */
  static boolean isCoordinate(Node node) throws IOException {
    return node.isArray()
        && (node.document().list("shape").isEmpty()
            || node.dimensions().equals(List.of(StoreFiles.name(node.folder()))));
  }

  /** Returns the axes of an array. They have spacings if all spatial ones have even coordinates. */
  static List<Axis> axes(ZarrArray array, Optional<Node> group, List<String> notes)
      throws IOException {
    long[] shape = array.shape();
    List<String> names = array.node().dimensions();
    char[] letters = AxisNames.letters(names, shape.length, notes);
    List<Axis> bare =
        IntStream.range(0, shape.length).mapToObj(at -> Axis.of(letters[at], shape[at])).toList();
    if (group.isEmpty() || names.size() != shape.length) {
      return bare;
    }
    List<Axis> spaced = new ArrayList<>();
    for (Axis axis : bare) {
      String name = names.get(spaced.size());
      try {
        boolean wanted = axis.isSpatial() && axis.extent() > 1 && StoreFiles.staysInside(name);
        Optional<Node> coordinates = wanted ? group.get().child(name) : Optional.empty();
        spaced.add(coordinates.isPresent() ? spaced(axis, coordinates.get()) : axis);
      } catch (IOException e) {
        notes.add("the coordinates of " + name + " give no spacing: " + e.getMessage());
        return bare;
      }
    }
    String unit = Axes.spatialUnit(spaced);
    boolean comparable =
        Axes.spatial(spaced).stream()
            .allMatch(axis -> axis.extent() < 2 || Units.spacingIn(axis, unit).isPresent());
    return comparable ? spaced : bare;
  }

  private static Axis spaced(Axis axis, Node node) throws IOException {
    ZarrArray coordinates = new ZarrArray(node);
    if (!Arrays.equals(coordinates.shape(), new long[] {axis.extent()})) {
      throw new IOException("they have another shape");
    }
    double[] values = new double[(int) Math.min(axis.extent(), MAX_COORDINATES)];
    coordinates.read(new long[1], new int[] {values.length}, values);
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    for (int at = 1; at < values.length; at++) {
      if (!(Math.abs(values[at] - values[at - 1] - step) <= EVEN * Math.abs(step))) {
        throw new IOException("their steps are not equal");
      }
    }
    String unit = node.attributes().text("units", "").replaceFirst("^degree.*", "degree");
    return Axes.stated(axis.name(), axis.extent(), Math.abs(step), unit);
  }

  /**
   * Returns the value of a missing sample. In Zarr 2, xarray keeps it as the fill value; but 0 is
   * what other writers leave there unasked, and so is taken for a measurement.
   */
  static OptionalDouble nodata(ZarrArray array, boolean inImage) throws IOException {
    Node node = array.node();
    Element element = array.element();
    Optional<byte[]> marker = Optional.empty();
    if (node.attributes().has(NODATA)) {
      JsonElement stated = node.attributes().get(NODATA);
      marker = element.parse(stated).or(() -> unpacked(stated).map(element::encode));
    } else if (!inImage && usesFillValue(node)) {
      marker = Optional.of(array.fill()).filter(fill -> !Arrays.equals(fill, element.encode(0)));
    }
    try {
      return marker.isEmpty()
          ? OptionalDouble.empty()
          : DoubleStream.of(element.decode(marker.get())).filter(v -> !Double.isNaN(v)).findAny();
    } catch (IOException beyondDoubles) {
      // Such a sample is an error where it occurs.
      return OptionalDouble.empty();
    }
  }

  /** Returns whether xarray takes the array's fill value for the mark of a missing sample. */
  static boolean usesFillValue(Node node) {
    return node.version() == 2 && node.attributes().has("_ARRAY_DIMENSIONS");
  }

  /** In Zarr 3, xarray writes a floating-point value as the Base64 of a little-endian double. */
  private static Optional<Double> unpacked(JsonElement stated) {
    if (!Fields.isText(stated) || !stated.getAsString().matches("[A-Za-z0-9+/]{11}=")) {
      return Optional.empty();
    }
    byte[] bytes = Base64.getDecoder().decode(stated.getAsString());
    return Optional.of(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getDouble());
  }

  /** Returns the attribute that declares a nodata value. */
  static JsonPrimitive spell(double nodata, Element element, int version) {
    if (version == 2 || element.type().isInteger()) {
      return element.spell(nodata);
    }
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    return new JsonPrimitive(Base64.getEncoder().encodeToString(bytes.putDouble(nodata).array()));
  }
}
