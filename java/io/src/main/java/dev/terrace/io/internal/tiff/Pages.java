package dev.terrace.io.internal.tiff;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Nodata;
import dev.terrace.io.internal.Planes;
import dev.terrace.io.internal.Quantizer;
import dev.terrace.io.internal.RawSamples;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;

/** One content as the pages that are about to be written: their samples, and their fields. */
final class Pages {
  private static final List<Integer> INKS = List.of(332, 333, 334);
  private static final int MAX_SINGLE_STRIP = 1 << 26;
  private static final int STRIP = 1 << 22;

  private final Content content;
  private final TiffOrigin origin;
  private final boolean keepsStoredValues;
  private final PageLayout layout;
  private final Page page;
  private final Quantizer fit;
  private final OptionalDouble nodata;
  private final Bands bands;
  private final Optional<MaskPage> mask;
  private final Map<Integer, List<Field>> added = new HashMap<>();
  private List<Field> resolution;

  /**
   * Chooses the form of the pages.
   *
   * @param ome whether the file must be OME-TIFF
   * @param calibrates whether the description will be ImageJ's, which can state a calibration
   */
  Pages(Content source, boolean ome, boolean calibrates, List<String> notes) throws IOException {
    origin = TiffOrigin.of(source);
    boolean reversible =
        origin.calibration().isPresent() ? calibrates : !(ome && origin.colour().inverted());
    keepsStoredValues = origin.isMeasured() && !source.isRetyped() && reversible;
    content = keepsStoredValues ? asStored(source) : source;
    layout = PageLayout.of(content, origin, ome);
    DataType type = content.type();
    // OME has no type between one bit and eight, or between eight and sixteen.
    boolean packs = type.bits() == 1 || (type.bits() < 16 && !ome);
    fit = new Quantizer(type, packs ? type : RawSamples.widened(type));
    bands = new Bands(content, origin, layout, keepsStoredValues && type.equals(fit.type()));
    Page form = layout.form();
    page =
        new Page(
            form.height(),
            form.width(),
            form.bands(),
            form.planar(),
            fit.type(),
            bands.photometric());
    boolean singleImage = count() == 1 && Axes.names(Axes.spatial(content.axes())).equals("YX");
    singleImage &=
        content.height() == origin.page().height() && content.width() == origin.page().width();
    mask =
        singleImage && origin.mask().isPresent()
            ? Optional.of(MaskPage.of(content, origin.mask().get()))
            : Optional.empty();
    if (origin.mask().isPresent() && !singleImage) {
      notes.add("the mask page is not kept, since the axes have changed");
    }
    if (mask.isPresent() && mask.get().marksAll() && content.nodata().value().isEmpty()) {
      fit.storeNaNAs(type.isInteger() ? 0 : Double.NaN);
      nodata = OptionalDouble.empty();
    } else {
      nodata = Nodata.declare(content, fit, notes);
    }
    PixelSize size = PixelSize.of(layout.axes());
    resolution =
        source.origin() instanceof TiffOrigin && size.equals(PixelSize.of(origin.axes()))
            ? origin.fields().pages().get(0).stream().filter(KeptFields::isResolution).toList()
            : size.resolution();
  }

  /** Undoes what the reader did to the values. */
  private Content asStored(Content source) {
    Optional<Calibration> calibration = origin.calibration();
    if (calibration.isEmpty() && !origin.colour().inverted()) {
      return source;
    }
    DataType type = calibration.map(Calibration::storedType).orElse(source.type());
    DoubleUnaryOperator back =
        calibration.map(Calibration::inverse).orElse(value -> type.max() - value);
    Content stored = source.withSamples(source.samples().mapped(back)).withType(type);
    OptionalDouble missing = source.nodata().value();
    return missing.isPresent()
        ? stored.withNodata(Math.rint(back.applyAsDouble(missing.getAsDouble())))
        : stored;
  }

  TiffOrigin origin() {
    return origin;
  }

  Page page() {
    return page;
  }

  int count() {
    return layout.count();
  }

  /** Returns the axes as the file will state them, with alpha counted along C. */
  List<Axis> axes() {
    return layout.axes();
  }

  /** Returns the axes that number the pages, if a page is Y and X with colours as its bands. */
  Optional<List<Axis>> leading() {
    return layout.leading();
  }

  /** Returns whether the axes and the pages are those that were read. */
  boolean isFaithful() {
    return layout.isFaithful(origin);
  }

  /** Returns whether a stored number means what it meant in the input. */
  boolean keepsStoredValues() {
    return keepsStoredValues;
  }

  Optional<MaskPage> mask() {
    return mask;
  }

  /** Adds fields to a page, in place of any copied fields with their tags. */
  void add(int index, List<Field> fields) {
    added.computeIfAbsent(index, unused -> new ArrayList<>()).addAll(fields);
  }

  void setResolution(List<Field> fields) {
    resolution = fields;
  }

  /** Returns the number of bands that lie in strips of their own, or 1. */
  private int layers() {
    return page.planar() ? page.bands() : 1;
  }

  private long rowSamples() {
    return (long) page.width() * (page.bands() / layers());
  }

  private long rowBytes() {
    return (rowSamples() * page.type().bits() + 7) / 8;
  }

  /** Returns the bytes of one page's samples. */
  long pageBytes() {
    return rowBytes() * page.height() * layers();
  }

  /** A page is one strip, unless it is so large that readers should not have to hold it. */
  private List<Field> strips(long position, boolean big) {
    long layerBytes = pageBytes() / layers();
    long rows = layerBytes <= MAX_SINGLE_STRIP ? page.height() : Math.max(1, STRIP / rowBytes());
    int count = (int) ((page.height() - 1) / rows + 1);
    long full = rows * rowBytes();
    long[] offsets = new long[count * layers()];
    long[] lengths = new long[offsets.length];
    Arrays.setAll(offsets, at -> position + at / count * layerBytes + at % count * full);
    Arrays.setAll(lengths, at -> Math.min(full, layerBytes - at % count * full));
    return List.of(
        Field.offsets(Tag.STRIP_OFFSETS, big, offsets),
        Field.numbers(Tag.ROWS_PER_STRIP, rows),
        Field.offsets(Tag.STRIP_BYTE_COUNTS, big, lengths));
  }

  /** Writes the samples of all pages, back to back. */
  void writeSamples(OutputStream out, List<String> notes) throws IOException {
    Planes.Run run =
        page.type().bits() % 8 == 0
            ? (planes, from, to) ->
                RawSamples.write(out, fit, ByteOrder.LITTLE_ENDIAN, planes, from, to)
            : new PackedRows(out, fit, rowSamples());
    layout.samples().forEachRun(layout.stored(), run);
    fit.report(notes);
  }

  /** Returns the fields of a page whose samples start at a position in a TIFF, or a BigTIFF. */
  List<Field> fields(int index, long position, boolean big, List<String> notes) throws IOException {
    List<Field> fields = new ArrayList<>(resolution);
    fields.add(Field.numbers(Tag.WIDTH, page.width()));
    fields.add(Field.numbers(Tag.HEIGHT, page.height()));
    fields.add(Field.shorts(Tag.COMPRESSION, 1));
    fields.addAll(strips(position, big));
    fields.addAll(bands.fields(page));
    if (origin.colour().orientation() != 1) {
      fields.add(Field.shorts(Tag.ORIENTATION, origin.colour().orientation()));
    }
    nodata.ifPresent(value -> fields.add(Gdal.nodataField(value)));
    if (index == 0) {
      fields.add(Field.bytes(Tag.ICC_PROFILE, Field.UNDEFINED, origin.colourProfile()));
    }
    List<Field> own = added.getOrDefault(index, List.of());
    copyFields(index, own, fields, notes);
    fields.removeIf(
        field ->
            field.tag() != Tag.DESCRIPTION
                && own.stream().anyMatch(other -> other.tag() == field.tag()));
    fields.addAll(own);
    return fields;
  }

  private void copyFields(int index, List<Field> own, List<Field> fields, List<String> notes)
      throws IOException {
    List<List<Field>> kept = origin.fields().pages();
    if (index > 0 && kept.size() != count()) {
      return;
    }
    // Only tifffile looks for its description behind another.
    boolean described =
        own.stream()
            .anyMatch(field -> field.tag() == Tag.DESCRIPTION && !Shaped.isIn(field.text()));
    for (Field field : kept.get(index)) {
      if (field.tag() == Tag.GDAL_METADATA) {
        boolean sameBands = page.bands() == origin.page().bands();
        fields.add(Gdal.revised(field, origin.isMeasured(), sameBands, notes));
      } else if (field.tag() == Tag.DESCRIPTION && described) {
        notes.add("the text of the description is not kept");
      } else if (!KeptFields.isResolution(field)
          && (page.photometric() == Tag.CMYK || !INKS.contains(field.tag()))) {
        fields.add(field);
      }
    }
  }
}
