package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Codec;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.Limits;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** TIFF and BigTIFF, with the dialects of OME, ImageJ, tifffile and GDAL. */
public final class TiffCodec implements Codec {
  private final boolean ome;

  /** Makes the codec for a file, whose name may promise OME-TIFF. */
  public TiffCodec(Path file) {
    ome = InputFiles.hasExtension(file, ".ome.tif") || InputFiles.hasExtension(file, ".ome.tiff");
  }

  @Override
  public Content read(Path file, List<String> notes) throws IOException {
    List<Content> series = readSeries(file, false, notes);
    if (series.size() > 1) {
      throw new IOException(
          "the file holds %d series that differ in size, type or spacing, and a single image is needed"
              .formatted(series.size()));
    }
    return series.get(0);
  }

  @Override
  public List<Content> readSeries(Path file, boolean named, List<String> notes) throws IOException {
    List<String> repeated = new ArrayList<>();
    List<Content> series = new TiffReader(file, named, repeated).read();
    repeated.stream().distinct().forEach(notes::add);
    return series;
  }

  @Override
  public void requireFits(Content content) throws IOException {
    if (content.size() == 0) {
      throw new IOException("TIFF cannot hold an image without pixels");
    }
    Limits.samples(content.size(), content.channelCount() + (content.hasAlpha() ? 1L : 0));
    if ((long) content.depth() * content.channelCount() > Limits.MAX_PLANES) {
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
