package dev.terrace.io.internal.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A field of a TIFF directory. Its value is little-endian, and is read by absolute position. */
record Field(int tag, int type, int count, ByteBuffer value) {
  static final int BYTE = 1;
  static final int TEXT = 2;
  static final int SHORT = 3;
  static final int LONG = 4;
  static final int RATIONAL = 5;
  static final int UNDEFINED = 7;
  static final int SIGNED_RATIONAL = 10;
  static final int FLOAT = 11;
  static final int DOUBLE = 12;
  static final int LONG8 = 16;

  static boolean isFraction(int type) {
    return type == RATIONAL || type == SIGNED_RATIONAL;
  }

  static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static long[] repeated(long value, int count) {
    long[] values = new long[count];
    Arrays.fill(values, value);
    return values;
  }

  static Field shorts(int tag, long... values) {
    ByteBuffer value = allocate(2 * values.length);
    Arrays.stream(values).forEach(number -> value.putShort((short) number));
    return new Field(tag, SHORT, values.length, value);
  }

  static Field numbers(int tag, long... values) {
    ByteBuffer value = allocate(4 * values.length);
    Arrays.stream(values).forEach(number -> value.putInt((int) number));
    return new Field(tag, LONG, values.length, value);
  }

  /** Makes a field of positions or lengths in a file, which take 8 bytes in BigTIFF. */
  static Field offsets(int tag, boolean big, long... values) {
    if (!big) {
      return numbers(tag, values);
    }
    ByteBuffer value = allocate(8 * values.length);
    Arrays.stream(values).forEach(value::putLong);
    return new Field(tag, LONG8, values.length, value);
  }

  static Field fraction(int tag, long numerator, long denominator) {
    return new Field(tag, RATIONAL, 1, numbers(tag, numerator, denominator).value);
  }

  static Field doubles(int tag, double... values) {
    ByteBuffer value = allocate(8 * values.length);
    Arrays.stream(values).forEach(value::putDouble);
    return new Field(tag, DOUBLE, values.length, value);
  }

  /** Makes a field of text that has a character for each byte. */
  static Field text(int tag, String text) {
    return bytes(tag, TEXT, text.isEmpty() ? new byte[0] : (text + "\0").getBytes(ISO_8859_1));
  }

  static Field bytes(int tag, int type, byte[] bytes) {
    return new Field(tag, type, bytes.length, ByteBuffer.wrap(bytes));
  }

  String text() {
    byte[] bytes = new byte[value.capacity()];
    value.get(0, bytes);
    return new String(bytes, ISO_8859_1).replace("\0", "");
  }

  /** Returns the bytes that the value takes outside the directory, padded to an even count. */
  int overflow(int word) {
    return value.capacity() <= word ? 0 : (value.capacity() + 1) & ~1;
  }
}
