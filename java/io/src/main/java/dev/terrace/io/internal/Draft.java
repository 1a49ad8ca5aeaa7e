package dev.terrace.io.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.UUID;

/**
 * A folder in which an output grows until it is moved to its place. It holds the {@link #result}, a
 * file or a folder, and whatever the writer needs beside it. Any file system provider will do.
 */
public final class Draft {
  private static final int BUFFER = 1 << 16;

  private final Path target;
  private final Path folder;

  /** Checks that the output can be written, and that neither path touches an input. */
  public Draft(Path out, Path folder, List<Path> inputs) throws IOException {
    target = FileTrees.resolved(out);
    this.folder = FileTrees.resolved(folder);
    for (Path input : inputs) {
      Path read = FileTrees.resolved(input);
      if (FileTrees.overlap(target, read)) {
        throw new IOException("the output is, holds or lies inside the input " + input);
      }
      if (FileTrees.overlap(this.folder, read)) {
        throw new IOException("the draft " + folder + " is, holds or lies inside the input");
      }
    }
    if (FileTrees.overlap(target, this.folder)) {
      throw new IOException("the draft " + folder + " is, holds or lies inside the output");
    }
    Path parent = target.getParent();
    if (parent == null || !Files.isDirectory(parent)) {
      throw new IOException("the folder " + parent + " does not exist");
    }
    if (isLocal() && !Files.isWritable(parent)) {
      throw new IOException("no permission to write in the folder " + parent);
    }
  }

  private boolean isLocal() {
    return target.getFileSystem().equals(FileSystems.getDefault());
  }

  /** Returns the output, with symbolic links followed. */
  public Path target() {
    return target;
  }

  /** Returns the file or folder that will become the output. */
  public Path result() {
    return folder.resolve("result");
  }

  /** Returns a place for a file or folder that is no part of the output. */
  public Path scratch(String name) {
    return folder.resolve("scratch-" + name);
  }

  /** Leaves the draft an empty folder, and brings back an output that a kill left aside. */
  public void clear() throws IOException {
    if (!Files.exists(target) && Files.exists(aside())) {
      replace(aside(), target);
    }
    FileTrees.delete(folder);
    Files.createDirectories(folder);
  }

  /** Creates or replaces a file of the draft, in a folder that exists, whole or not at all. */
  public void write(Path file, AtomicFile.Body body) throws IOException {
    Path partial = scratch(UUID.randomUUID().toString());
    try {
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial), BUFFER)) {
        body.writeTo(out);
      }
      // On some file systems a file is absent while it is replaced, and a later stage may be
      // reading it when a part runs for the second time.
      if (!Files.exists(file) || Files.mismatch(partial, file) >= 0) {
        replace(partial, file);
      }
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Moves the result over the output, and removes the draft. */
  public void publish() throws IOException {
    if (Files.isDirectory(result())) {
      publishFolder();
    } else {
      if (isLocal()) {
        AtomicFile.copyPermissions(target, result());
        try (FileChannel channel = FileChannel.open(result(), StandardOpenOption.WRITE)) {
          channel.force(false);
        }
      }
      replace(result(), target);
    }
    FileTrees.delete(folder);
  }

  /** Returns where an earlier output waits: not in the draft, which the next run would clear. */
  private Path aside() {
    return target.resolveSibling(target.getFileName() + ".terrace-earlier");
  }

  /** No folder can be renamed over another, so the earlier output first steps aside. */
  private void publishFolder() throws IOException {
    boolean replaces = Files.exists(target);
    if (replaces) {
      if (isLocal()) {
        AtomicFile.copyPermissions(target, result());
      }
      discardAside();
      replace(target, aside());
    }
    try {
      replace(result(), target);
    } catch (IOException e) {
      if (replaces) {
        replace(aside(), target);
      }
      throw e;
    }
    discardAside();
  }

  /** One rename, so that what waits aside is never a part of an output. */
  private void discardAside() throws IOException {
    if (Files.exists(aside())) {
      replace(aside(), scratch(UUID.randomUUID().toString()));
    }
  }

  private void replace(Path from, Path to) throws IOException {
    try {
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    } catch (AtomicMoveNotSupportedException e) {
      if (isLocal()) {
        throw new IOException("the draft " + folder + " is not on the output's file system", e);
      }
      Files.move(from, to, StandardCopyOption.REPLACE_EXISTING);
    }
  }
}
