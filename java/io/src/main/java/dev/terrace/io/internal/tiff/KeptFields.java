package dev.terrace.io.internal.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The fields that are copied from each page to the output's: text, positions and the georeference.
 * Any other field of whole numbers or bytes may hold offsets into the input, and so is lost.
 *
 * @param pages the fields of each page
 * @param lost a name for each field that is not copied, and that the writer does not replace
 */
record KeptFields(List<List<Field>> pages, Set<String> lost) {
  static final KeptFields NONE = new KeptFields(List.of(List.of()), Set.of());

  /** The fields that say how samples are stored, which the writer states anew. */
  private static final Set<Integer> REPLACED =
      Stream.of(
              IntStream.rangeClosed(Tag.SUBFILE_TYPE, Tag.FILL_ORDER), // size, depth and coding
              IntStream.rangeClosed(Tag.STRIP_OFFSETS, 281), // strips, and the extreme samples
              IntStream.rangeClosed(288, 293), // free space, and fax options
              IntStream.rangeClosed(Tag.TILE_WIDTH, Tag.SUB_DIRECTORIES),
              IntStream.rangeClosed(Tag.EXTRA_SAMPLES, 341), // format, and the extreme samples
              IntStream.concat(IntStream.of(347), IntStream.rangeClosed(512, 532)), // JPEG, YCbCr
              IntStream.rangeClosed(32995, 32998), // older fields for the same things
              IntStream.of(Tag.PLANAR, Tag.SOFTWARE, Tag.PREDICTOR, Tag.COLOUR_MAP),
              IntStream.of(Tag.ICC_PROFILE, Tag.GDAL_NODATA))
          .flatMap(IntStream::boxed)
          .collect(Collectors.toUnmodifiableSet());

  /** The resolution's unit, the page number, inks, XMP and IPTC, which hold no offsets. */
  private static final Set<Integer> SAFE = Set.of(Tag.RESOLUTION_UNIT, 297, 332, 334, 700, 33723);

  private static final Map<Integer, String> NAMES =
      Map.of(
          Tag.DESCRIPTION,
          "the description",
          34377,
          "Photoshop's resources",
          34665,
          "EXIF",
          34853,
          "GPS",
          Tag.IMAGEJ_LENGTHS,
          "ImageJ's display settings and labels",
          Tag.IMAGEJ_EXTRAS,
          "ImageJ's display settings and labels");

  private static final int FIRST_PRIVATE = 32768;
  private static final long MAX_COPIED = Runtime.getRuntime().maxMemory() / 4;

  /**
   * Copies the fields of a series.
   *
   * @param added further fields for its first page
   * @param copied the bytes taken from each file so far; pages can share one value, so the copies
   *     are bounded by the size of the file, and by the heap
   */
  static KeptFields of(Series series, List<Field> added, IdentityHashMap<TiffFile, Long> copied)
      throws IOException {
    List<List<Field>> pages = new ArrayList<>();
    Set<String> lost = new TreeSet<>();

    for (Plane plane : series.planes()) {
      Directory directory = plane.directory();
      List<Field> fields = new ArrayList<>(pages.isEmpty() ? added : List.of());
      for (int at = 0; at < directory.size() && plane.shift() == 0; at++) {
        int tag = directory.tagAt(at);
        boolean extras = tag == Tag.IMAGEJ_LENGTHS || tag == Tag.IMAGEJ_EXTRAS;
        if (REPLACED.contains(tag) || (extras && series.description() instanceof ImageJ)) {
          continue;
        }
        TiffFile file = directory.file();
        if (!isCopied(tag, directory.typeAt(at), series.description())
            || copied.merge(file, directory.lengthAt(at), Long::sum)
                > Math.min(2 * file.size(), MAX_COPIED)) {
          lost.add(NAMES.getOrDefault(tag, "TIFF field " + tag));
          continue;
        }
        Field field = directory.fieldAt(at);
        if (tag != Tag.DESCRIPTION || !isDialect(field.text())) {
          fields.add(field);
        }
      }
      List<Field> previous = pages.isEmpty() ? List.of() : pages.get(pages.size() - 1);
      pages.add(fields.equals(previous) ? previous : fields);
    }
    return new KeptFields(pages, lost);
  }

  private static boolean isCopied(int tag, int type, Description description) {
    if (Gdal.GEOREFERENCE.contains(tag) || SAFE.contains(tag) || tag == Tag.GDAL_METADATA) {
      return type <= Field.DOUBLE;
    }
    if (description.equals(Description.DISCARDED)
        && (tag >= FIRST_PRIVATE || tag == Tag.DESCRIPTION)) {
      return false;
    }
    boolean real = type == Field.FLOAT || type == Field.DOUBLE;
    return type == Field.TEXT || real || (Field.isFraction(type) && tag < FIRST_PRIVATE);
  }

  private static boolean isDialect(String text) {
    return text.isBlank() || Ome.isIn(text) || ImageJ.isIn(text) || Shaped.isIn(text);
  }

  static boolean isResolution(Field field) {
    return field.tag() == Tag.X_RESOLUTION
        || field.tag() == Tag.Y_RESOLUTION
        || field.tag() == Tag.RESOLUTION_UNIT;
  }

  boolean isGeoreferenced() {
    return pages.get(0).stream().anyMatch(field -> Gdal.GEOREFERENCE.contains(field.tag()));
  }

  /** Names what a format other than TIFF loses. */
  List<String> names() {
    Set<String> names = new TreeSet<>(lost);
    for (Field field : pages.get(0)) {
      if (Gdal.GEOREFERENCE.contains(field.tag())) {
        names.add("the georeference");
      } else if (field.tag() == Tag.GDAL_METADATA) {
        names.add("GDAL's metadata");
      } else if (field.type() == Field.TEXT || field.count() > 2) {
        names.add("TIFF's descriptive fields");
      }
    }
    return List.copyOf(names);
  }
}
