package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Bytes;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** The bytes of a TIFF or BigTIFF file, and what its header says. */
final class TiffFile {
  private static final int BIG_TIFF = 43;
  private static final int HEADER = 16;

  /** The longest field or compressed strip. */
  private static final int MAX_PIECE = Integer.MAX_VALUE - 8;

  private final Bytes bytes;
  private final long size;
  private final ByteOrder order;
  private final int word;
  private final long firstDirectory;
  private long tilesListed;

  /** Where the numbers of a field lie. */
  record Span(long start, int count, int width) {
    static final Span ABSENT = new Span(0, 0, 1);

    long length() {
      return (long) count * width;
    }
  }

  private TiffFile(Bytes bytes, long size) throws IOException {
    this.bytes = bytes;
    this.size = size;
    requireHolds(0, HEADER);
    ByteBuffer header = ByteBuffer.allocate(HEADER);
    try (Bytes.Reader in = bytes.open()) {
      in.read(0, header.array(), 0, HEADER);
    }
    order = header.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    word = header.order(order).getShort(2) == BIG_TIFF ? Long.BYTES : Integer.BYTES;
    firstDirectory = number(header, word, word);
  }

  static TiffFile of(Path file) throws IOException {
    return new TiffFile(Bytes.of(file), Files.size(file));
  }

  static TiffFile of(byte[] file) throws IOException {
    Bytes.Reader reader =
        (position, into, from, count) -> System.arraycopy(file, (int) position, into, from, count);
    return new TiffFile(() -> reader, file.length);
  }

  Bytes bytes() {
    return bytes;
  }

  long size() {
    return size;
  }

  ByteOrder order() {
    return order;
  }

  /** Returns the bytes in an offset: 4, or 8 in BigTIFF. */
  int word() {
    return word;
  }

  long firstDirectory() {
    return firstDirectory;
  }

  void requireHolds(long offset, long length) throws IOException {
    if (offset < 0 || length < 0 || length > size - offset) {
      throw InputFiles.cutOff();
    }
  }

  /** Counts strips and tiles as the file is opened. Pages that share long lists would take days. */
  void countTiles(long count) throws IOException {
    tilesListed += count;
    if (tilesListed > size + Limits.MAX_SAMPLES) {
      throw new IOException("the file is damaged: it lists more TIFF strips than it has bytes");
    }
  }

  /** Returns a length that an array and the heap can hold. */
  static int allocatable(long length) throws IOException {
    if (length > MAX_PIECE) {
      throw new IOException(
          "a TIFF field, or a compressed strip or tile, has "
              + length
              + " bytes; the limit is 2 GiB");
    }
    // What is read is nearly always decoded into something at least as large.
    Limits.requireHeap(2 * length);
    return (int) length;
  }

  /** Reads bytes into a new buffer with the file's byte order. */
  ByteBuffer read(Cursor cursor, long position, long length) throws IOException {
    return ByteBuffer.wrap(copy(cursor, position, length)).order(order);
  }

  /** Reads bytes into a new array. */
  byte[] copy(Cursor cursor, long position, long length) throws IOException {
    requireHolds(position, length);
    byte[] piece = new byte[allocatable(length)];
    cursor.read(this, position, piece, 0, piece.length);
    return piece;
  }

  /** Reads some of the numbers in a field. */
  long[] numbers(Cursor cursor, Span span, int first, int count) throws IOException {
    long[] numbers = new long[allocatable((long) count * Long.BYTES) / Long.BYTES];
    ByteBuffer piece =
        read(cursor, span.start + (long) first * span.width, (long) count * span.width);
    for (int at = 0; at < count; at++) {
      numbers[at] = number(piece, at * span.width, span.width);
    }
    return numbers;
  }

  /** Returns a number without a sign, but for one of 8 bytes. */
  static long number(ByteBuffer piece, int at, int width) {
    return switch (width) {
      case 1 -> Byte.toUnsignedLong(piece.get(at));
      case 2 -> piece.getChar(at);
      case 4 -> Integer.toUnsignedLong(piece.getInt(at));
      default -> piece.getLong(at);
    };
  }
}
