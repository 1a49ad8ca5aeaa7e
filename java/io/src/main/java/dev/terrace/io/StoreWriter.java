package dev.terrace.io;

import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Codec;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.Draft;
import dev.terrace.io.internal.Format;
import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.Losses;
import dev.terrace.io.internal.Parts;
import dev.terrace.io.internal.RegionCodec;
import dev.terrace.io.internal.SingleFile;
import dev.terrace.io.internal.text.TableNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Writes samples that need not fit into memory, by asking a {@link RegionSource} for boxes of at
 * most about four million samples, or for one chunk. It may ask for a box more than once.
 *
 * <p>Call {@link #begin}, then {@link #write} for each part of each stage, then {@link #commit}.
 * Stages run in order. The parts of a stage may run in any order, at once, in different JVMs, and
 * twice: all state lies in the draft. Rounding, clipping, nodata and alpha are as in {@link
 * SampleFiles#write}.
 */
public final class StoreWriter {
  private final Content content;
  private final Path out;
  private final Format format;
  private final Draft draft;
  private final Parts parts;

  StoreWriter(Samples described, Path out, Path folder, List<Path> inputs) throws IOException {
    this.out = out;
    content = described.content();
    format = TableNames.formatToWrite(out, content);
    Codec codec = SampleFiles.codec(format, out, TableOptions.defaults());
    if (!(codec instanceof RegionCodec) && Axes.product(content.axes()) > Limits.MAX_SAMPLES) {
      throw new IOException(
          "this format is written whole, and holds at most %d samples; write .npy or .tif"
              .formatted(Limits.MAX_SAMPLES));
    }
    codec.requireFits(content);
    draft = new Draft(out, folder, inputs);
    parts =
        codec instanceof RegionCodec regions
            ? regions.parts(content, draft)
            : new SingleFile(codec, content, draft);
  }

  /** Clears the draft. Call it once, before any part is written. */
  public void begin() throws DataFileException {
    DataFileException.naming(
        out,
        () -> {
          draft.clear();
          parts.begin();
          return out;
        });
  }

  /** Returns the number of stages. */
  public int stages() {
    return parts.stages();
  }

  /** Returns the number of parts in a stage, counted from 0. */
  public long parts(int stage) {
    return parts.count(Objects.checkIndex(stage, stages()));
  }

  /**
   * Writes one part into the draft.
   *
   * @param samples the new samples, over all the axes of the store
   */
  public void write(int stage, long part, RegionSource samples) throws DataFileException {
    Objects.checkIndex(part, parts(stage));
    DataFileException.naming(
        out,
        () -> {
          parts.write(stage, part, samples::read);
          return out;
        });
  }

  /**
   * Moves the output to its place, whole or not at all, and removes the draft.
   *
   * @return what the format could not keep, in sentences meant for the user
   */
  public List<String> commit() throws DataFileException {
    return DataFileException.naming(
        out,
        () -> {
          List<String> notes = new ArrayList<>();
          parts.finish(notes);
          draft.publish();
          Losses.note(content, format, notes);
          return List.copyOf(notes);
        });
  }
}
