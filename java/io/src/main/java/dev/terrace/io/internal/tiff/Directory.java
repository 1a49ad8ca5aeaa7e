package dev.terrace.io.internal.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.tiff.TiffFile.Span;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One directory of a TIFF or BigTIFF file. Values are bounds-checked, and read when asked for,
 * through a cursor. So a directory serves only the thread that opens the file, while it does.
 */
final class Directory {
  /** The bytes in one number of each field type; a fraction is two numbers. */
  private static final int[] WIDTHS = {0, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4, 0, 0, 8, 8, 8};

  private static final int MAX_FIELDS = 1024;
  private static final int MAX_REPEATS = 4;

  private final TiffFile file;
  private final Cursor cursor;
  private final long firstEntry;
  private final ByteBuffer entries;
  private final char[] tags;

  private Directory(TiffFile file, Cursor cursor, long offset) throws IOException {
    this.file = file;
    this.cursor = cursor;
    int countWidth = file.word() == 4 ? 2 : 8;
    long count = TiffFile.number(file.read(cursor, offset, countWidth), 0, countWidth);
    if (count < 0 || count > MAX_FIELDS) {
      throw new IOException("the file is damaged: a TIFF directory claims " + count + " fields");
    }
    firstEntry = offset + countWidth;
    entries = file.read(cursor, firstEntry, count * entryWidth());
    tags = new char[(int) count];
    for (int index = 0; index < tags.length; index++) {
      tags[index] = entries.getChar(index * entryWidth());
    }
  }

  /** Returns the first directory of a file. */
  static Directory first(TiffFile file, Cursor cursor) throws IOException {
    return new Directory(file, cursor, file.firstDirectory());
  }

  /** Returns the chain of directories, one for each page. */
  static List<Directory> all(TiffFile file, Cursor cursor) throws IOException {
    List<Directory> chain = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    Directory directory = first(file, cursor);
    chain.add(directory);
    long held = 0;
    for (long next = directory.next(); next != 0; next = directory.next()) {
      if (!seen.add(next) || chain.size() == Limits.MAX_PLANES) {
        throw new IOException("the TIFF pages form a loop, or are more than " + Limits.MAX_PLANES);
      }
      directory = new Directory(file, cursor, next);
      chain.add(directory);
      held += directory.entries.capacity();
      if (held > file.size()) {
        throw new IOException("the file is damaged: its TIFF directories overlap");
      }
      // The objects that describe a page take about three times its directory again.
      Limits.requireHeap(4 * held);
    }
    return chain;
  }

  private int entryWidth() {
    return 4 + 2 * file.word();
  }

  private long next() throws IOException {
    ByteBuffer link = file.read(cursor, firstEntry + entries.capacity(), file.word());
    return TiffFile.number(link, 0, file.word());
  }

  TiffFile file() {
    return file;
  }

  /** Returns the number of fields. */
  int size() {
    return tags.length;
  }

  int tagAt(int index) {
    return tags[index];
  }

  int typeAt(int index) {
    return entries.getChar(index * entryWidth() + 2);
  }

  /** Returns where the numbers of a field lie; none if it is absent. */
  Span field(int tag) throws IOException {
    for (int index = 0; index < tags.length; index++) {
      if (tags[index] == tag) {
        return spanAt(index);
      }
    }
    return Span.ABSENT;
  }

  /** Returns the bytes that the value of a field takes. */
  long lengthAt(int index) throws IOException {
    return spanAt(index).length();
  }

  /** Returns a copy of a field, in little-endian order. */
  Field fieldAt(int index) throws IOException {
    Span span = spanAt(index);
    byte[] stored = bytes(span);
    ByteBuffer value = Field.allocate(stored.length);
    int swap = file.order() == ByteOrder.BIG_ENDIAN ? span.width() - 1 : 0;
    for (int at = 0; at < stored.length; at++) {
      value.put(at, stored[at ^ swap]);
    }
    int type = typeAt(index);
    return new Field(
        tagAt(index), type, Field.isFraction(type) ? span.count() / 2 : span.count(), value);
  }

  /** Returns the text of each field with this tag, since some writers repeat the description. */
  List<String> texts(int tag) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int index = 0; index < tags.length && texts.size() < MAX_REPEATS; index++) {
      if (tags[index] == tag) {
        texts.add(new String(bytes(spanAt(index)), ISO_8859_1).replace("\0", ""));
      }
    }
    return texts;
  }

  /** Returns the text of a field, a character for each byte; none if it is absent. */
  String text(int tag) throws IOException {
    List<String> texts = texts(tag);
    return texts.isEmpty() ? "" : texts.get(0);
  }

  private Span spanAt(int index) throws IOException {
    int word = file.word();
    int value = index * entryWidth() + 4 + word;
    int type = typeAt(index);
    if (type >= WIDTHS.length || WIDTHS[type] == 0) {
      throw new IOException("the file is damaged: a TIFF field has the unknown type " + type);
    }
    long claimed = TiffFile.number(entries, value - word, word);
    file.requireHolds(0, claimed);
    long count = Field.isFraction(type) ? 2 * claimed : claimed;
    if (count > Integer.MAX_VALUE) {
      throw new IOException("the file is damaged: a TIFF field claims " + claimed + " values");
    }
    long length = count * WIDTHS[type];
    long start = length <= word ? firstEntry + value : TiffFile.number(entries, value, word);
    file.requireHolds(start, length);
    return new Span(start, (int) count, WIDTHS[type]);
  }

  private boolean isInline(Span span) {
    return span.length() <= file.word() && span.count() > 0;
  }

  boolean has(int tag) throws IOException {
    return field(tag).count() > 0;
  }

  /** Returns the numbers in a field; none if it is absent. */
  long[] numbers(int tag) throws IOException {
    Span span = field(tag);
    return numbers(span, 0, span.count());
  }

  /** Returns some of the numbers in one of this directory's fields. */
  long[] numbers(Span span, int first, int count) throws IOException {
    if (count > 0 && !isInline(span)) {
      return file.numbers(cursor, span, first, count);
    }
    long[] numbers = new long[count];
    for (int at = 0; at < count; at++) {
      numbers[at] = inline(span, first + at);
    }
    return numbers;
  }

  private long inline(Span span, int index) {
    int at = (int) (span.start() - firstEntry) + index * span.width();
    return TiffFile.number(entries, at, span.width());
  }

  /** Returns the numbers in a field of doubles; none if it is absent or narrower. */
  double[] doubles(int tag) throws IOException {
    return field(tag).width() == Double.BYTES
        ? Arrays.stream(numbers(tag)).mapToDouble(Double::longBitsToDouble).toArray()
        : new double[0];
  }

  /** Returns the first number in a field, capped at the largest int. */
  int first(int tag, int fallback) throws IOException {
    Span span = field(tag);
    long value =
        span.count() == 0 ? fallback : isInline(span) ? inline(span, 0) : numbers(span, 0, 1)[0];
    return value < 0 ? Integer.MAX_VALUE : (int) Math.min(value, Integer.MAX_VALUE);
  }

  byte[] bytes(int tag) throws IOException {
    return bytes(field(tag));
  }

  private byte[] bytes(Span span) throws IOException {
    if (span.length() > file.word()) {
      return file.copy(cursor, span.start(), span.length());
    }
    int at = isInline(span) ? (int) (span.start() - firstEntry) : 0;
    byte[] value = new byte[(int) span.length()];
    entries.get(at, value);
    return value;
  }
}
