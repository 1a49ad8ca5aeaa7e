package dev.terrace.io.internal.zarr;

import dev.terrace.io.internal.AtomicFolder;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.Draft;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.Parts;
import dev.terrace.io.internal.RegionCodec;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Zarr 2 and 3, and OME-Zarr. A store is a folder, so it is never written to a stream. */
public final class ZarrCodec implements RegionCodec {
  @Override
  public Content open(Input input) throws IOException {
    return StoreReader.open(input);
  }

  @Override
  public void requireFits(Content content) throws IOException {
    if (Axes.product(content.axes()) == 0) {
      throw new IOException("there are no samples to write");
    }
  }

  @Override
  public Parts parts(Content content, Draft draft) throws IOException {
    return new StoreParts(content, draft);
  }

  @Override
  public void write(Content content, OutputStream out, List<String> notes) throws IOException {
    throw new IOException("a Zarr store is a folder, not a stream of bytes");
  }

  /** Fails if content cannot be written to a store, and leaves nothing behind. */
  public void check(Content content, Path folder) throws IOException {
    new AtomicFolder(this, content, folder, spared(content, folder)).check();
  }

  /** Writes content to a store, whole or not at all. */
  public void write(Content content, Path folder, List<String> notes) throws IOException {
    new AtomicFolder(this, content, folder, spared(content, folder)).write(notes);
  }

  /**
   * Samples in memory may replace their own store, as they may a file, if nothing is lost by it.
   */
  private static List<Path> spared(Content content, Path folder) throws IOException {
    if (!(content.origin() instanceof ZarrOrigin origin) || !Files.exists(origin.root())) {
      return List.of();
    }
    boolean same = Files.exists(folder) && Files.isSameFile(folder, origin.root());
    return same && origin.leftOut().isEmpty() ? List.of() : List.of(origin.root());
  }
}
