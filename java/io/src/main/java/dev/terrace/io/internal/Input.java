package dev.terrace.io.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A file that is being opened: what the caller wants of it, and what its codec finds and holds. */
public final class Input implements Closeable {
  private final Path file;
  private final boolean named;
  private final boolean whole;
  private final List<String> notes;
  private final List<Path> files = new ArrayList<>();
  private final List<Closeable> resources = new ArrayList<>();

  private Input(Path file, boolean named, boolean whole, List<String> notes) {
    this.file = file;
    this.named = named;
    this.whole = whole;
    this.notes = notes;
    files.add(file);
  }

  /** Prepares to read all samples into memory. */
  public static Input whole(Path file, boolean named, List<String> notes) {
    return new Input(file, named, true, notes);
  }

  /** Prepares to read regions. */
  public static Input byRegion(Path file, boolean named, List<String> notes) {
    return new Input(file, named, false, notes);
  }

  public Path file() {
    return file;
  }

  /** Returns whether the caller will name the axes, so that the file need not. */
  public boolean isNamed() {
    return named;
  }

  /** Returns whether all samples are about to be read into memory. */
  public boolean isWhole() {
    return whole;
  }

  /** Returns the list that takes the notes for the user. */
  public List<String> notes() {
    return notes;
  }

  /** Returns the product of the lengths that a header claims, if it is within the limit. */
  public long samples(long... lengths) throws IOException {
    return Limits.samplesUpTo(whole ? Limits.MAX_SAMPLES : Limits.MAX_STORED, lengths);
  }

  /** Records a further file or folder that samples or metadata come from. */
  public void alsoReads(Path other) {
    files.add(other);
  }

  /** Returns the file, and then the others that it needs. A folder stands for all that it holds. */
  public List<Path> files() {
    return List.copyOf(files);
  }

  /** Keeps a resource until the samples are no longer needed. */
  public void hold(Closeable resource) {
    resources.add(resource);
  }

  @Override
  public void close() throws IOException {
    for (Closeable resource : resources) {
      resource.close();
    }
  }
}
