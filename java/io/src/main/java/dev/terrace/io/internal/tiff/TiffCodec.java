package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.RegionCodec;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** TIFF and BigTIFF, with the dialects of OME, ImageJ, tifffile and GDAL. */
public final class TiffCodec implements RegionCodec {
  private final boolean ome;

  /** Makes the codec for a file, whose name may promise OME-TIFF. */
  public TiffCodec(Path file) {
    ome = InputFiles.hasExtension(file, ".ome.tif") || InputFiles.hasExtension(file, ".ome.tiff");
  }

  @Override
  public Content read(Path file, List<String> notes) throws IOException {
    return single(readSeries(file, false, notes));
  }

  @Override
  public Content open(Input input) throws IOException {
    return single(series(input));
  }

  private static Content single(List<Content> series) throws IOException {
    if (series.size() > 1) {
      throw new IOException(
          "the file holds %d series that differ in size, type or spacing, and a single image is needed"
              .formatted(series.size()));
    }
    return series.get(0);
  }

  @Override
  public List<Content> readSeries(Path file, boolean named, List<String> notes) throws IOException {
    return series(Input.whole(file, named, notes));
  }

  private static List<Content> series(Input input) throws IOException {
    try (Cursor cursor = new Cursor()) {
      List<Content> series = new TiffReader(input, cursor).read();
      Set<String> seen = new HashSet<>();
      input.notes().removeIf(note -> !seen.add(note));
      return series;
    }
  }

  @Override
  public void requireFits(Content content) throws IOException {
    if (content.size() == 0) {
      throw new IOException("TIFF cannot hold an image without pixels");
    }
    if (content.axes().stream().anyMatch(axis -> axis.extent() > Page.MAX_SIDE)) {
      throw new IOException(
          "TIFF holds at most " + Page.MAX_SIDE + " samples along an axis; write .npy");
    }
    if (PageLayout.of(content, TiffOrigin.of(content), ome).count() > Limits.MAX_PLANES) {
      throw new IOException("these are too many slices or channels for TIFF; write .npy");
    }
  }

  @Override
  public void write(Content content, OutputStream out, List<String> notes) throws IOException {
    writeSeries(List.of(content), out, notes);
  }

  /** Encodes contents that each fit as the series of one file. */
  public void writeSeries(List<Content> series, OutputStream out, List<String> notes)
      throws IOException {
    List<String> repeated = new ArrayList<>();
    new TiffWriter(series, ome, repeated).writeTo(out);
    repeated.stream().distinct().forEach(notes::add);
  }
}
