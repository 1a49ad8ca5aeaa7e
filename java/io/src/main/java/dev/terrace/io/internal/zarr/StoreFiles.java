package dev.terrace.io.internal.zarr;

import dev.terrace.io.internal.AtomicFile;
import dev.terrace.io.internal.Draft;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The operations on the files of a store. */
final class StoreFiles {
  private static final int MAX_MEMBERS = 10_000;

  private StoreFiles() {}

  /** Returns the size of a file, or −1 if it is absent. A broken link is not an absent file. */
  static long size(Path file) throws IOException {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (!attributes.isRegularFile()) {
        throw new IOException("it is not a regular file");
      }
      return attributes.size();
    } catch (NoSuchFileException absent) {
      if (Files.isSymbolicLink(file)) {
        throw new IOException("it is a link to a file that does not exist", absent);
      }
      return -1;
    }
  }

  /** Returns the failure of one file or chunk, under its name. */
  static IOException naming(String name, IOException cause) {
    String reason =
        cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
    return new IOException(name + ": " + (reason == null ? cause.toString() : reason), cause);
  }

  /** Returns the last part of a path. */
  static String name(Path path) {
    return String.valueOf(path.getFileName());
  }

  /** Joins paths within a store, of which the empty one is its root. */
  static String join(String folder, String name) {
    return folder.isEmpty() || name.isEmpty() ? folder + name : folder + "/" + name;
  }

  /** Returns whether a path from the metadata stays below the folder that it is resolved in. */
  static boolean staysInside(String path) {
    return Arrays.stream(path.split("/", -1))
        .allMatch(part -> part.matches("[^\\\\:\\p{Cntrl}]+") && !part.matches("[. ]+"));
  }

  /** Returns the names in a group's folder, the shortest first, so that 2 precedes 10. */
  static List<String> list(Path folder) throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> members = Files.newDirectoryStream(folder)) {
      for (Path member : members) {
        if (names.size() == MAX_MEMBERS) {
          throw new IOException(name(folder) + " has more than " + MAX_MEMBERS + " members");
        }
        names.add(name(member));
      }
    }
    names.sort(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));
    return names;
  }

  /** Creates or replaces a file of the draft, with the folders above it. */
  static void write(Draft draft, Path file, AtomicFile.Body body) throws IOException {
    Path folder = Objects.requireNonNull(file.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    draft.write(file, body);
  }
}
