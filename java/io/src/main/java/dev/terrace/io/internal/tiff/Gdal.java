package dev.terrace.io.internal.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.InputFiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.w3c.dom.Element;

/** GeoTIFF's georeference, and the fields and side files that GDAL adds. */
final class Gdal {
  static final Set<Integer> GEOREFERENCE =
      Set.of(
          Tag.PIXEL_SCALE,
          Tag.TIE_POINTS,
          Tag.TRANSFORMATION,
          Tag.GEO_KEYS,
          Tag.GEO_DOUBLES,
          Tag.GEO_TEXT,
          Tag.RPC_COEFFICIENTS);

  private static final Pattern SCALING =
      Pattern.compile("role=[\"'](scale|offset)[\"'][^<>]{0,99}>([^<]*+)");
  private static final int MODEL_TYPE = 1024;
  private static final int GEOGRAPHIC = 2;
  private static final int LINEAR_UNITS = 3076;
  private static final int METRE = 9001;
  private static final int FOOT = 9002;
  private static final int MAX_WORLD_FILE = 4096;

  /** Sides of a pixel that differ by less are equal, but for the rounding of their extent. */
  private static final double SQUARE = 1e-9;

  private Gdal() {}

  /** Returns the stored value that marks a missing sample, if one is declared. */
  static OptionalDouble nodata(Directory directory) throws IOException {
    String text =
        directory.text(Tag.GDAL_NODATA).strip().toLowerCase(Locale.ROOT).replace(',', '.');
    if (text.isEmpty()) {
      return OptionalDouble.empty();
    }
    if (text.matches("[-+]?(nan|1\\.#(qnan|ind).*)")) {
      return OptionalDouble.of(Double.NaN);
    }
    if (text.matches("[-+]?(inf|infinity|1\\.#inf.*)")) {
      return OptionalDouble.of(
          text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    }
    if (!UnclearAxes.isReal(text)) {
      throw new IOException(
          "the nodata value "
              + UnclearAxes.quote(text)
              + " is not a number; gdal_edit.py -a_nodata sets it");
    }
    double value = Double.parseDouble(text);
    // The largest float is often stated with six digits, and GDAL takes that for it.
    boolean extreme =
        Page.of(directory).type().equals(DataType.FLOAT32)
            && Math.abs(Math.abs(value) / Float.MAX_VALUE - 1) < 2e-6;
    return OptionalDouble.of(extreme ? Math.copySign(Float.MAX_VALUE, value) : value);
  }

  static Field nodataField(double value) {
    String text =
        Double.isFinite(value)
            ? value == Math.rint(value) && Math.abs(value) < 0x1p64
                ? new BigDecimal(value).toPlainString()
                : Double.toString(value)
            : Double.isNaN(value) ? "nan" : value < 0 ? "-inf" : "inf";
    return Field.text(Tag.GDAL_NODATA, text);
  }

  /** Returns the value of the samples in a tile that is left out. */
  static double background(Directory directory, DataType type) throws IOException {
    double value = nodata(directory).orElse(0);
    if (type.isInteger()) {
      return Double.isNaN(value) ? 0 : Math.max(type.min(), Math.min(type.max(), Math.rint(value)));
    }
    return type.bits() == Double.SIZE ? value : (float) value;
  }

  /** Returns the size of a pixel on the ground, or else that which the resolution gives. */
  static PixelSize pixelSize(Directory directory) throws IOException {
    double[] scale = directory.doubles(Tag.PIXEL_SCALE);
    double[] matrix = directory.doubles(Tag.TRANSFORMATION);
    if (scale.length < 2 && matrix.length < 16) {
      return PixelSize.ofResolution(directory);
    }
    double across = scale.length < 2 ? Math.hypot(matrix[0], matrix[4]) : Math.abs(scale[0]);
    double down = scale.length < 2 ? Math.hypot(matrix[1], matrix[5]) : Math.abs(scale[1]);
    long[] keys = directory.numbers(Tag.GEO_KEYS);
    long linear = key(keys, LINEAR_UNITS);
    String unit = linear == METRE ? "m" : linear == FOOT ? "ft" : "";
    unit = key(keys, MODEL_TYPE) == GEOGRAPHIC ? "degree" : unit;
    return new PixelSize(Math.abs(down / across - 1) < SQUARE ? across : down, unit, across, unit);
  }

  /** A key is four numbers: its name, where its value lies (0 for here), a count and the value. */
  private static long key(long[] keys, int name) {
    for (int at = 4; at + 3 < keys.length; at += 4) {
      if (keys[at] == name && keys[at + 1] == 0) {
        return keys[at + 3];
      }
    }
    return 0;
  }

  /**
   * Returns a georeference from a world file, for a TIFF without its own, and notes the side files
   * that are not read.
   */
  static List<Field> sideFiles(Input input, Directory first) throws IOException {
    Path file = input.file();
    List<String> notes = input.notes();
    String name = String.valueOf(file.getFileName());
    String stem = name.substring(0, name.lastIndexOf('.') + 1);
    for (String side : List.of(name + ".aux.xml", name + ".msk", stem + "prj", stem + "RPB")) {
      if (Files.isRegularFile(file.resolveSibling(side))) {
        notes.add(
            side
                + " is not read, and what it says is not kept; gdal_translate moves it into a TIFF");
      }
    }
    Optional<Path> world =
        Stream.of(stem + "tfw", stem + "TFW", name + "w", stem + "wld")
            .map(file::resolveSibling)
            .filter(Files::isRegularFile)
            .findFirst();
    if (world.isEmpty() || first.has(Tag.TIE_POINTS) || first.has(Tag.TRANSFORMATION)) {
      return List.of();
    }
    input.alsoReads(world.get());
    String text = new String(InputFiles.head(world.get(), MAX_WORLD_FILE), ISO_8859_1);
    String[] lines = text.strip().replace(',', '.').split("\\s+", -1);
    if (lines.length != 6 || !Arrays.stream(lines).allMatch(UnclearAxes::isReal)) {
      notes.add(world.get().getFileName() + " is not six numbers, so its georeference is not kept");
      return List.of();
    }
    // Steps along a row and down a column, then the centre of the first pixel; TIFF has its corner.
    double[] w = Arrays.stream(lines).mapToDouble(Double::parseDouble).toArray();
    double east = w[4] - (w[0] + w[2]) / 2;
    double north = w[5] - (w[1] + w[3]) / 2;
    return List.of(
        Field.doubles(
            Tag.TRANSFORMATION, w[0], w[2], 0, east, w[1], w[3], 0, north, 0, 0, 0, 0, 0, 0, 0, 1));
  }

  /** Notes a scale or an offset, which GDAL too leaves to its caller. */
  static void noteScale(Directory directory, List<String> notes) throws IOException {
    Matcher item = SCALING.matcher(directory.text(Tag.GDAL_METADATA));
    while (item.find()) {
      double neutral = item.group(1).equals("scale") ? 1 : 0;
      if (UnclearAxes.isReal(item.group(2))
          && Double.parseDouble(item.group(2).strip()) != neutral) {
        notes.add("GDAL's scale and offset are not applied, so lambda is in stored units");
        return;
      }
    }
  }

  /**
   * Drops from GDAL's metadata what is false of other samples.
   *
   * @param measured whether the samples are the same quantity, and no labels
   * @param sameBands whether the bands are those that were read
   */
  static Field revised(Field metadata, boolean measured, boolean sameBands, List<String> notes)
      throws IOException {
    Element root;
    try {
      root = Xml.parse(metadata.text().strip(), "GDAL's metadata");
    } catch (UnclearAxes damaged) {
      notes.add("GDAL's metadata is damaged, and is not kept");
      return Field.text(Tag.GDAL_METADATA, "");
    }
    for (Element item : Xml.children(root, "Item")) {
      boolean statistic = item.getAttribute("name").startsWith("STATISTICS_");
      boolean label = item.getAttribute("role").matches("description|colorinterp");
      boolean stale = item.hasAttribute("sample") && !(sameBands && (measured || label));
      if (statistic || stale || item.getAttribute("domain").equals("IMAGE_STRUCTURE")) {
        root.removeChild(item);
      }
      if (statistic) {
        notes.add("GDAL's statistics were those of the input, and are left out");
      } else if (stale) {
        notes.add("GDAL's metadata on the values of the input's bands is left out");
      }
    }
    return Field.text(
        Tag.GDAL_METADATA, Xml.children(root, "Item").isEmpty() ? "" : Xml.print(root));
  }
}
