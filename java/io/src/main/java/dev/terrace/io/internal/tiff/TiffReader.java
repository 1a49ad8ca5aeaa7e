package dev.terrace.io.internal.tiff;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the series of a TIFF file by its dialect, and accounts for every page. */
final class TiffReader {
  private final Input input;
  private final Cursor cursor;
  private final boolean named;
  private final List<String> notes;
  private final List<Plane> all;
  private final List<Plane> images = new ArrayList<>();
  private final Set<Plane> auxiliary = new LinkedHashSet<>();

  /** Lists the pages. The cursor is needed until {@link #read} returns. */
  TiffReader(Input input, Cursor cursor) throws IOException {
    this.input = input;
    this.cursor = cursor;
    named = input.isNamed();
    notes = input.notes();
    all = Plane.all(input.file(), cursor);
    for (Plane plane : all) {
      if (plane.isAuxiliary()) {
        auxiliary.add(plane);
      } else {
        images.add(plane);
      }
    }
    if (images.isEmpty()) {
      Foreign.refuse(all.get(0).directory(), all.size());
      throw new IOException("the TIFF file holds only thumbnails or masks");
    }
  }

  /** Returns one content, or one for each series if they differ in form. */
  List<Content> read() throws IOException {
    List<Series> found = Series.merged(seriesOrPages());
    input.samples((long) found.stream().mapToDouble(series -> Axes.product(series.axes())).sum());
    List<Field> world = Gdal.sideFiles(input, images.get(0).directory());
    IdentityHashMap<TiffFile, Long> copied = new IdentityHashMap<>();
    List<SeriesReader> readers = new ArrayList<>();
    for (Series series : found) {
      readers.add(new SeriesReader(inOneUnit(series), KeptFields.of(series, world, copied), input));
      if (!auxiliary.isEmpty()) {
        series.planes().forEach(auxiliary::remove);
      }
    }
    Optional<Content> mask = found.size() == 1 ? mask(found.get(0)) : Optional.empty();
    if (!auxiliary.isEmpty() || images.get(0).directory().has(Tag.SUB_DIRECTORIES)) {
      notes.add(
          "thumbnails, pyramid levels and their masks are not read or written; only the full image is");
    }
    List<Content> contents = new ArrayList<>();
    for (SeriesReader reader : readers) {
      contents.add(reader.read(mask));
    }
    Content first = contents.get(0);
    if (contents.size() > 1) {
      notes.add(
          "the %d series differ in size, type or spacing; each is solved by itself"
              .formatted(contents.size()));
    } else if (!named
        && Axes.names(first.axes()).matches(".*[CTS].*X.*")
        && first.channelCount() > found.get(0).page().bands()) {
      notes.add(
          "the axes are %s, which makes %d %s"
              .formatted(
                  Axes.describe(found.get(0).axes()),
                  first.channelCount(),
                  first.depth() > 1 ? "volumes" : "images"));
    }
    return contents;
  }

  private List<Series> seriesOrPages() throws IOException {
    try {
      return series();
    } catch (UnclearAxes e) {
      List<Series> pages = stack(Axis.UNKNOWN, Description.DISCARDED);
      if (!named) {
        throw new IOException(
            "%s; --axes reads just this file's pages, if it names each of %s"
                .formatted(e.getMessage(), Axes.describe(pages.get(0).axes())),
            e);
      }
      notes.add("the file's own description is neither used nor kept: " + e.getMessage());
      return pages;
    }
  }

  private List<Series> series() throws IOException {
    Directory first = images.get(0).directory();
    Optional<String> ome = Ome.textIn(all.get(0).directory());
    if (ome.isPresent()) {
      return OmeReader.read(input, cursor, all, ome.get());
    }
    List<String> texts = first.texts(Tag.DESCRIPTION);
    Optional<String> imageJ = texts.stream().filter(ImageJ::isIn).findFirst();
    if (imageJ.isPresent()) {
      return List.of(ImageJ.read(imageJ.get(), images, notes));
    }
    if (texts.stream().anyMatch(Shaped::isIn)) {
      List<Series> arrays = Shaped.read(images, named, notes);
      return arrays.isEmpty() ? stack('Z', Description.PLAIN) : arrays;
    }
    Foreign.refuse(first, images.size());
    return stack('Z', Description.PLAIN);
  }

  private List<Series> stack(char name, Description description) throws IOException {
    PixelSize size = Gdal.pixelSize(images.get(0).directory());
    return List.of(Series.of(List.of(Axis.of(name, images.size())), images, size, description));
  }

  /** Distances in units that do not convert would give axis weights without a meaning. */
  private Series inOneUnit(Series series) throws IOException {
    String unit = Axes.spatialUnit(series.axes());
    for (Axis axis : Axes.spatial(series.axes())) {
      if (axis.spacing().isPresent() && Units.spacingIn(axis, unit).isEmpty()) {
        String doubt =
            "the voxel size mixes the units %s and %s"
                .formatted(UnclearAxes.quote(axis.unit()), UnclearAxes.quote(unit));
        if (!named) {
          throw new IOException(
              doubt + "; --axes " + Axes.names(series.axes()) + " reads the file without it");
        }
        notes.add(doubt + ", and is not used");
        return series.withAxes(
            series.axes().stream()
                .map(a -> a.isSpatial() ? Axis.of(a.name(), a.extent()) : a)
                .toList());
      }
    }
    return series;
  }

  /**
   * Reads the mask of a single image, as GDAL writes it: a page that is 0 where data is missing.
   */
  private Optional<Content> mask(Series image) throws IOException {
    for (Plane plane : auxiliary) {
      if (plane.directory().first(Tag.SUBFILE_TYPE, 0) != Tag.MASK_IMAGE) {
        continue;
      }
      Page page = Page.of(plane.directory());
      if (image.planes().size() > 1
          || page.bands() > 1
          || page.width() != image.page().width()
          || page.height() != image.page().height()) {
        notes.add("a mask is read only for a single image of its size, so this one is left out");
        continue;
      }
      Series series = Series.of(List.of(), List.of(plane), PixelSize.NONE, Description.PLAIN);
      auxiliary.remove(plane);
      return Optional.of(new SeriesDecoder(series, input).content(series.axes()));
    }
    return Optional.empty();
  }
}
