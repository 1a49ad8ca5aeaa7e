package dev.terrace.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;

/** Compares, fingerprints and deletes files and folders, on any file system provider. */
public final class FileTrees {
  /** Links that lead in a circle end here. */
  private static final int MAX_DEPTH = 128;

  private static final int FINGERPRINT_BITS = 128;

  private interface Action {
    void run(Path entry) throws IOException;
  }

  private FileTrees() {}

  /** Returns the absolute path, with the symbolic links followed as far as it exists. */
  static Path resolved(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    if (Files.exists(absolute)) {
      return absolute.toRealPath();
    }
    Path parent = absolute.getParent();
    Path name = absolute.getFileName();
    return parent == null || name == null
        ? absolute
        : resolved(parent).resolve(name.toString()).normalize();
  }

  /** Returns whether one of two {@link #resolved} paths is or holds the other. */
  static boolean overlap(Path one, Path other) {
    return one.getFileSystem().equals(other.getFileSystem())
        && (one.startsWith(other) || other.startsWith(one));
  }

  /** Removes a file, or a folder with all that it holds, if it exists. Links are not followed. */
  public static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      forEachEntry(path, FileTrees::delete);
    }
    Files.deleteIfExists(path);
  }

  private static void forEachEntry(Path folder, Action action) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        action.run(entry);
      }
    } catch (DirectoryIteratorException e) {
      throw new IOException("the folder " + folder + " cannot be listed", e);
    }
  }

  /** Hashes the sizes and times of the files, and the names of those inside folders. */
  public static String fingerprint(List<Path> roots) throws IOException {
    BigInteger sum = BigInteger.ZERO;
    for (int at = 0; at < roots.size(); at++) {
      sum = sum.add(hash(roots.get(at), Integer.toString(at), 0));
    }
    return "%032x".formatted(sum.mod(BigInteger.ONE.shiftLeft(FINGERPRINT_BITS)));
  }

  /** A sum needs no sorted list of a folder's files, which may be millions. */
  private static BigInteger hash(Path path, String name, int depth) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (!attributes.isDirectory()) {
      String entry = name + " " + attributes.size() + " " + attributes.lastModifiedTime();
      return new BigInteger(1, sha256().digest(entry.getBytes(UTF_8)));
    }
    if (depth > MAX_DEPTH) {
      throw new IOException("its folders are nested more than " + MAX_DEPTH + " deep");
    }
    BigInteger[] sum = {BigInteger.ZERO};
    forEachEntry(
        path,
        entry -> {
          // The Finder writes this file into any folder that it shows.
          if (!String.valueOf(entry.getFileName()).equals(".DS_Store")) {
            sum[0] = sum[0].add(hash(entry, name + "/" + entry.getFileName(), depth + 1));
          }
        });
    return sum[0];
  }

  /** Returns a new digest. */
  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
