package dev.terrace.cli;

import dev.terrace.io.DataFileException;
import dev.terrace.io.FileFormat;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Output folders, whose file names the user did not choose one by one. */
final class Folders {
  private Folders() {}

  /** Creates the folder, unless its outputs would overwrite an input or each other. */
  static void prepare(Path folder, List<Path> inputs, List<Path> outputs) throws IOException {
    if (isStore(folder)
        || (!Files.isDirectory(folder) && (Files.exists(folder) || isNamedLikeSamples(folder)))) {
      throw new IOException(folder + ": this must be a folder, since there are several outputs");
    }
    requireDistinct(inputs, outputs);
    try {
      Files.createDirectories(folder);
    } catch (FileSystemException e) {
      String reason =
          Objects.requireNonNullElse(e.getReason(), "no permission, or a file is in the way");
      throw new IOException(folder + ": the folder cannot be created: " + reason, e);
    }
  }

  /** Refuses outputs that would overwrite one of the given files, or each other. */
  static void requireDistinct(List<Path> inputs, List<Path> outputs) throws IOException {
    Set<Path> sources = new HashSet<>();
    for (Path input : inputs) {
      sources.add(identity(input));
    }
    Set<Path> targets = new HashSet<>();
    for (Path output : outputs) {
      if (sources.contains(identity(output))) {
        throw new IOException(output + ": this would overwrite an input or the main output");
      }
      if (!targets.add(identity(output))) {
        throw new IOException(output + ": two results would have this name");
      }
    }
  }

  /** Returns whether a path means a Zarr store: a folder that counts as one file. */
  static boolean isStore(Path path) {
    try {
      return FileFormat.of(path) == FileFormat.ZARR;
    } catch (DataFileException unknownExtension) {
      return false;
    }
  }

  static boolean isNamedLikeSamples(Path path) {
    try {
      FileFormat.of(path);
      return true;
    } catch (DataFileException unknownExtension) {
      return false;
    }
  }

  /** Returns a path that is equal for two names of one file. */
  private static Path identity(Path file) throws IOException {
    return Files.exists(file) ? file.toRealPath() : file.toAbsolutePath().normalize();
  }
}
