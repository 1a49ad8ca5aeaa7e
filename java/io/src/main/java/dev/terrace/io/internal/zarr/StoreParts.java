package dev.terrace.io.internal.zarr;

import com.google.gson.JsonObject;
import dev.terrace.io.internal.Boxes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.Draft;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.Nodata;
import dev.terrace.io.internal.Parts;
import dev.terrace.io.internal.Quantizer;
import dev.terrace.io.internal.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Writes a store into a draft: a stage for each level, in parts of whole files.
 *
 * <p>A chunk that was never written would read as the fill value. So each part leaves a receipt,
 * which also counts the samples that it had to change, and a store without all is not finished.
 */
final class StoreParts implements Parts {
  /** A part has one file, or as many as hold this number of samples. */
  private static final int PART_SAMPLES = 1 << 23;

  private static final int MAX_PART_FILES = 1 << 10;

  private final Content content;
  private final Draft draft;
  private final Layout layout;

  StoreParts(Content content, Draft draft) throws IOException {
    requireReplaceable(draft.target());
    this.content = content.withAlpha(null);
    this.draft = draft;
    layout = new Layout(content, draft.result());
    if (content.origin() instanceof ZarrOrigin origin && KeptLayout.suits(content, origin)) {
      KeptLayout.plan(content, origin, layout);
    } else {
      NewLayout.plan(this.content.withSamples((origin, extents, into) -> {}), layout);
      if (content.origin() instanceof ZarrOrigin) {
        layout.notes.add(
            "the axes have changed, so the input's chunks and attributes are not kept");
      }
    }
    if (content.hasAlpha()) {
      layout.notes.add("alpha is not kept in Zarr");
    }
  }

  private static void requireReplaceable(Path target) throws IOException {
    Path parent = target.getParent();
    if (parent != null && InputFiles.isZarrNode(parent)) {
      throw new IOException(
          "the output lies inside the Zarr store %s, whose metadata would no longer be true"
              .formatted(parent));
    }
    if (Files.exists(target) && !InputFiles.isZarrNode(target)) {
      throw new IOException("the output exists and is not a Zarr store, so it is not replaced");
    }
    if (Files.exists(target) && !InputFiles.hasExtension(target, ".zarr")) {
      throw new IOException("a store is replaced only if its name ends in .zarr");
    }
    if (Files.exists(target) && !Files.isWritable(target)) {
      throw new IOException("the output exists and is read-only");
    }
  }

  @Override
  public void begin() throws IOException {
    for (Node node : layout.nodes) {
      for (Map.Entry<String, JsonObject> file : node.files().entrySet()) {
        put(file.getKey(), Fields.encode(file.getValue()));
      }
    }
    for (Map.Entry<String, byte[]> file : layout.files.entrySet()) {
      put(file.getKey(), file.getValue());
    }
    for (Node coordinates : layout.copied) {
      copyChunks(coordinates.folder(), layout.root.resolve(coordinates.path()), 0);
    }
  }

  private void put(String path, byte[] bytes) throws IOException {
    StoreFiles.write(draft, layout.root.resolve(path), out -> out.write(bytes));
  }

  /** The chunks of an array with one axis lie in its folder, or in the folder {@code c}. */
  private void copyChunks(Path from, Path to, int depth) throws IOException {
    for (String name : StoreFiles.list(from)) {
      Path file = from.resolve(name);
      if (depth == 0 && name.equals("c") && Files.isDirectory(file)) {
        copyChunks(file, to.resolve(name), 1);
      } else if (name.matches("c|(c\\.)?\\d+") && StoreFiles.size(file) >= 0) {
        StoreFiles.write(draft, to.resolve(name), out -> Files.copy(file, out));
      }
    }
  }

  @Override
  public int stages() {
    return layout.levels.size();
  }

  @Override
  public long count(int stage) {
    ZarrArray array = layout.levels.get(stage).array;
    return (files(array) + filesInPart(array) - 1) / filesInPart(array);
  }

  private static long files(ZarrArray array) {
    return Arrays.stream(array.grid()).reduce(1, (a, b) -> a * b);
  }

  private static long filesInPart(ZarrArray array) {
    double files = PART_SAMPLES / Encoding.product(array.cell());
    return (long) Math.max(1, Math.min(MAX_PART_FILES, files));
  }

  @Override
  public void write(int stage, long part, Source samples) throws IOException {
    ZarrArray array = layout.levels.get(stage).array;
    Fitted fitted = new Fitted(source(stage, samples));
    ChunkWriter writer = new ChunkWriter(array, draft, fitted);
    long[] grid = array.grid();
    long[] strides = Boxes.strides(grid);
    long end = Math.min(files(array), (part + 1) * filesInPart(array));
    for (long file = part * filesInPart(array); file < end; file++) {
      long[] cell = new long[grid.length];
      for (int axis = 0; axis < cell.length; axis++) {
        cell[axis] = file / strides[axis] % grid[axis];
      }
      writer.write(cell);
    }
    StoreFiles.write(draft, receipt(stage, part), out -> out.write(fitted.tally()));
  }

  private Source source(int stage, Source samples) {
    if (stage == 0) {
      // As a view, so that samples in memory are not rearranged anew for each part.
      Source view = (origin, extents, into) -> samples.read(origin, extents, into);
      return layout.arrangement.apply(content.withSamples(view)).samples();
    }
    return new Downsampler(
        layout.levels.get(stage - 1).array,
        layout.levels.get(stage).factors,
        layout.averages,
        layout.nodata.orElse(Double.NaN));
  }

  private Path receipt(int stage, long part) {
    return draft.scratch("receipts").resolve(stage + "-" + part);
  }

  @Override
  public void finish(List<String> notes) throws IOException {
    requireReplaceable(draft.target());
    Fitted all = new Fitted(content.samples());
    for (int stage = 0; stage < stages(); stage++) {
      for (long part = 0; part < count(stage); part++) {
        Path receipt = receipt(stage, part);
        if (!Files.exists(receipt)) {
          throw new IOException("part %d of stage %d has not been written".formatted(part, stage));
        }
        if (stage == 0) {
          all.add(InputFiles.readAll(receipt));
        }
      }
    }
    all.report(notes);
    notes.addAll(layout.notes);
  }

  /** Samples as the output's type holds them, with a count of those that it does not. */
  private final class Fitted implements Source {
    private final Source samples;
    private final Quantizer fit = new Quantizer(content.type(), layout.type);
    private final boolean unmarked;
    private final int substitute = content.isLabels() && layout.type.min() < 0 ? -1 : 0;
    private long missing;

    Fitted(Source samples) {
      this.samples = samples;
      unmarked =
          Nodata.keep(content, fit).isEmpty()
              && layout.type.isInteger()
              && content.nodata().asNaN();
      if (unmarked) {
        fit.storeNaNAs(substitute);
      }
    }

    @Override
    public void read(long[] origin, int[] extents, double[] into) throws IOException {
      samples.read(origin, extents, into);
      int size = Boxes.size(extents);
      for (int at = 0; at < size; at++) {
        missing += Double.isNaN(into[at]) ? 1 : 0;
        into[at] = fit.apply(into[at]);
      }
    }

    byte[] tally() {
      long[] counts = fit.counts();
      ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * (counts.length + 1)).putLong(missing);
      bytes.asLongBuffer().put(counts);
      return bytes.array();
    }

    void add(byte[] tally) throws IOException {
      long[] counts = fit.counts();
      if (tally.length != Long.BYTES * (counts.length + 1)) {
        throw new IOException("the draft is damaged");
      }
      ByteBuffer bytes = ByteBuffer.wrap(tally);
      missing += bytes.getLong();
      bytes.asLongBuffer().get(counts);
      fit.addCounts(counts);
    }

    void report(List<String> notes) {
      fit.report(notes);
      if (layout.nodata.isEmpty() && !Double.isNaN(content.nodata().value().orElse(Double.NaN))) {
        notes.add("the nodata value does not fit " + layout.type + ", and is not kept");
      }
      if (unmarked && missing > 0) {
        notes.add(
            "%d missing samples are written as %d, since there is no nodata value in %s"
                .formatted(missing, substitute, layout.type));
      }
    }
  }
}
