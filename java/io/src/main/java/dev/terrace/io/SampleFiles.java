package dev.terrace.io;

import dev.terrace.io.internal.AtomicFile;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Codec;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.Format;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.Losses;
import dev.terrace.io.internal.Signatures;
import dev.terrace.io.internal.array.MrcCodec;
import dev.terrace.io.internal.array.NiftiCodec;
import dev.terrace.io.internal.array.NpyCodec;
import dev.terrace.io.internal.image.JpegCodec;
import dev.terrace.io.internal.image.PngCodec;
import dev.terrace.io.internal.image.PnmCodec;
import dev.terrace.io.internal.text.RowOrder;
import dev.terrace.io.internal.text.TableCodec;
import dev.terrace.io.internal.text.TableNames;
import dev.terrace.io.internal.tiff.TiffCodec;
import dev.terrace.io.internal.zarr.ZarrCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Reads and writes {@link Samples} in every {@link FileFormat}, chosen by the file's extension.
 *
 * <p>Samples are raw: no gamma or colour profile is applied. Palettes are expanded, pictures are
 * turned upright, and NIfTI scaling is applied. A file that is cut off, mislabelled or beyond
 * 268,000,000 samples over all channels is refused before they are allocated. All methods are
 * thread-safe.
 */
public final class SampleFiles {
  private SampleFiles() {}

  /** Reads a file, detecting the layout of a table. */
  public static Samples read(Path file) throws DataFileException {
    return read(file, TableOptions.defaults());
  }

  /** Reads a file; the options matter to tables alone. */
  public static Samples read(Path file, TableOptions options) throws DataFileException {
    return DataFileException.naming(
        file,
        () -> {
          List<String> notes = new ArrayList<>();
          return new Samples(readerFor(file, options).read(file, notes), notes);
        });
  }

  /**
   * Reads a file that may hold several series. Series that agree in size, type and spacing are one
   * {@code Samples} with an axis S, as from {@link #read}. Those of a TIFF may differ, and are then
   * returned one by one, with the notes on the first.
   *
   * @param axesWillBeNamed whether the caller goes on with {@link Samples#withAxes(String)}. A TIFF
   *     whose description is not understood is then not refused: its pages lie along an unknown
   *     axis. And time is not taken for the depth of a stack without slices.
   */
  public static List<Samples> readSeries(Path file, TableOptions options, boolean axesWillBeNamed)
      throws DataFileException {
    return DataFileException.naming(
        file,
        () -> {
          List<String> notes = new ArrayList<>();
          List<Samples> series = new ArrayList<>();
          for (Content content :
              readerFor(file, options).readSeries(file, axesWillBeNamed, notes)) {
            series.add(new Samples(content, series.isEmpty() ? notes : List.of()));
          }
          return List.copyOf(series);
        });
  }

  /**
   * Reads a value for each of the given samples, such as its weight. If both come from tables of
   * one length with ids, rows are matched by id, and an unknown or repeated id is refused.
   * Otherwise the order is the file's, and the caller must compare the shapes. Beside samples with
   * two axes, a table of those extents is read as a matrix.
   */
  public static Samples read(Path file, Samples nodes, TableOptions options)
      throws DataFileException {
    if (nodes.axes().size() == 2 && options.column().isEmpty()) {
      Optional<Samples> matrix = readMatrixLike(file, nodes, options);
      if (matrix.isPresent()) {
        return matrix.get();
      }
    }
    Samples listed = read(file, options);
    List<String> notes = new ArrayList<>(listed.readerNotes());
    Content matched =
        DataFileException.naming(
            file, () -> RowOrder.matched(listed.content(), nodes.content(), notes));
    return new Samples(matched, notes);
  }

  /** Reads a table as a matrix, if that gives it the extents of the samples. */
  private static Optional<Samples> readMatrixLike(Path file, Samples nodes, TableOptions options) {
    try {
      if (TableNames.formatToRead(file) != Format.TABLE) {
        return Optional.empty();
      }
      int[] extents = Axes.extents(nodes.axes());
      return Optional.of(read(file, options.withMatrix(true)))
          .filter(matrix -> Arrays.equals(matrix.shape(), extents));
    } catch (IOException noMatrix) {
      // It is read again as a list, which says what is wrong with it.
      return Optional.empty();
    }
  }

  /**
   * Fails now if {@link #write} is bound to fail later: the format cannot hold this shape, or the
   * folder cannot be written. Leaves nothing behind.
   */
  public static void checkWritable(Samples samples, Path file) throws DataFileException {
    DataFileException.naming(
        file,
        () -> {
          if (writerFor(samples, file) instanceof ZarrCodec zarr) {
            zarr.check(samples.content(), file);
          } else {
            AtomicFile.check(file);
          }
          return file;
        });
  }

  /**
   * Writes the file whole or not at all: after a failure or an interrupt, an earlier file of that
   * name is untouched. For an integer type, samples are rounded (ties to even) and clipped, and NaN
   * becomes 0, unless it marks a {@linkplain Samples#withMissingAsNaN missing sample}.
   *
   * @return what the format could not keep, in sentences meant for the user
   */
  public static List<String> write(Samples samples, Path file) throws DataFileException {
    return DataFileException.naming(
        file,
        () -> {
          Codec codec = writerFor(samples, file);
          List<String> notes = new ArrayList<>();
          if (codec instanceof ZarrCodec zarr) {
            zarr.write(samples.content(), file, notes);
          } else {
            AtomicFile.write(file, out -> codec.write(samples.content(), out, notes));
          }
          Losses.note(samples.content(), TableNames.formatToWrite(file, samples.content()), notes);
          return List.copyOf(notes);
        });
  }

  /**
   * Writes series into one file, as {@link #write} does. Only TIFF holds more than one.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static List<String> writeSeries(List<Samples> series, Path file) throws DataFileException {
    if (series.isEmpty()) {
      throw new IllegalArgumentException("there is no series to write");
    }
    if (series.size() == 1) {
      return write(series.get(0), file);
    }
    return DataFileException.naming(
        file,
        () -> {
          if (Format.of(file) != Format.TIFF) {
            throw new IOException("only TIFF holds several series of different forms");
          }
          TiffCodec codec = new TiffCodec(file);
          List<Content> contents = series.stream().map(Samples::content).toList();
          for (Content content : contents) {
            codec.requireFits(content);
          }
          List<String> notes = new ArrayList<>();
          AtomicFile.write(file, out -> codec.writeSeries(contents, out, notes));
          return List.copyOf(notes);
        });
  }

  static Codec readerFor(Path file, TableOptions options) throws IOException {
    if (InputFiles.isZarrNode(file)
        || (InputFiles.hasExtension(file, ".zarr") && Files.exists(file))) {
      return new ZarrCodec();
    }
    InputFiles.requireReadable(file);
    Signatures.refuseForeign(file);
    Format format = TableNames.formatToRead(file);
    Signatures.require(file, format);
    return codec(format, file, options);
  }

  private static Codec writerFor(Samples samples, Path file) throws IOException {
    Codec codec =
        codec(TableNames.formatToWrite(file, samples.content()), file, TableOptions.defaults());
    codec.requireFits(samples.content());
    return codec;
  }

  static Codec codec(Format format, Path file, TableOptions options) {
    return switch (format) {
      case PNG -> new PngCodec();
      case JPEG -> new JpegCodec();
      case TIFF -> new TiffCodec(file);
      case PNM -> new PnmCodec(file);
      case NIFTI -> new NiftiCodec(InputFiles.hasExtension(file, ".gz"));
      case MRC -> new MrcCodec(file);
      case ZARR -> new ZarrCodec();
      case NPY -> new NpyCodec();
      case TABLE -> new TableCodec(file, options.settings());
    };
  }
}
