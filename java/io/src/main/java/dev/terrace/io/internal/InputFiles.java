package dev.terrace.io.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** Checks and reads that every format starts with. */
public final class InputFiles {
  private static final int MAX_ARRAY = Integer.MAX_VALUE - 8;
  private static final int CHUNK = 1 << 16;

  private InputFiles() {}

  /** Tests the end of the name, in any case, against a lower-case extension with its dot. */
  public static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }

  /** Returns whether the path is the folder of a Zarr group or array. */
  public static boolean isZarrNode(Path folder) {
    return Files.isDirectory(folder)
        && Stream.of("zarr.json", ".zarray", ".zgroup")
            .anyMatch(name -> Files.exists(folder.resolve(name)));
  }

  /** Refuses what is missing, empty, or has no size that could bound the reading. */
  public static void requireReadable(Path file) throws IOException {
    long size = Files.size(file);
    if (!Files.isRegularFile(file)) {
      throw new IOException(
          Files.isDirectory(file) ? "this is a folder, not a file" : "this is not a regular file");
    }
    if (size == 0) {
      throw new IOException("the file is empty");
    }
  }

  /** Returns up to {@code count} bytes from the start. */
  public static byte[] head(Path file, int count) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(count);
    }
  }

  /** Returns the whole file, if an array can hold it. */
  public static byte[] readAll(Path file) throws IOException {
    return readAll(file, MAX_ARRAY);
  }

  /** Returns the whole file, if it is no longer than the limit. */
  public static byte[] readAll(Path file, int limit) throws IOException {
    long size = Files.size(file);
    if (size > limit) {
      throw new IOException("the file has " + size + " bytes; its format's limit is " + limit);
    }
    Limits.requireHeap(size);
    byte[] bytes = new byte[(int) size];
    try (InputStream in = Files.newInputStream(file)) {
      // One large read would make the JDK allocate, and keep, a direct buffer of the same size.
      for (long at = 0; at < size; at += CHUNK) {
        readFully(in, bytes, (int) at, (int) Math.min(CHUNK, size - at));
      }
    }
    return bytes;
  }

  /** Fills part of an array, or reports the file as cut off. */
  public static void readFully(InputStream in, byte[] into, int from, int count)
      throws IOException {
    if (in.readNBytes(into, from, count) < count) {
      throw cutOff();
    }
  }

  /** Returns the failure for a file that ends too soon. */
  public static IOException cutOff() {
    return new EOFException("the file is cut off");
  }

  /** Tests for bytes, written as Latin-1 text, at a position. */
  public static boolean matches(byte[] bytes, int at, String expected) {
    return at + (long) expected.length() <= bytes.length
        && new String(bytes, at, expected.length(), ISO_8859_1).equals(expected);
  }
}
