package dev.terrace.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Converts between doubles and samples of 8, 16, 32 or 64 bits. */
public final class RawSamples {
  private static final int CHUNK = 1 << 16;
  private static final long LARGEST_EXACT = 1L << 53;

  private RawSamples() {}

  /** Returns the narrowest type that holds this one and that Java, NumPy and NIfTI all have. */
  public static DataType widened(DataType type) {
    int narrowest = type.isInteger() ? 8 : 32;
    int bits = Math.max(narrowest, Integer.highestOneBit(2 * type.bits() - 1));
    return new DataType(type.kind(), bits);
  }

  /** Reads the next sample, in the buffer's byte order. */
  public static double get(ByteBuffer in, DataType type) throws IOException {
    boolean signed = type.kind() == DataType.Kind.SIGNED;
    if (!type.isInteger()) {
      return type.bits() == 64
          ? in.getDouble()
          : type.bits() == 32 ? in.getFloat() : half(in.getShort());
    }
    return switch (type.bits()) {
      case 8 -> signed ? in.get() : Byte.toUnsignedInt(in.get());
      case 16 -> signed ? in.getShort() : Short.toUnsignedInt(in.getShort());
      case 32 -> signed ? (double) in.getInt() : (double) Integer.toUnsignedLong(in.getInt());
      default -> exact(in.getLong(), signed);
    };
  }

  /**
   * Reads samples that lie {@code step} bytes apart, from the buffer's position, into places that
   * lie {@code stride} apart.
   */
  public static void decode(
      ByteBuffer in, int step, DataType type, double[] into, int from, int stride, int count)
      throws IOException {
    int position = in.position();
    boolean signed = type.kind() == DataType.Kind.SIGNED;
    if (type.isInteger() && type.bits() == 8) {
      int mask = signed ? -1 : 0xff;
      for (int at = 0; at < count; at++) {
        into[from + at * stride] = in.get(position + at * step) & mask;
      }
    } else if (type.isInteger() && type.bits() == 16) {
      int mask = signed ? -1 : 0xffff;
      for (int at = 0; at < count; at++) {
        into[from + at * stride] = in.getShort(position + at * step) & mask;
      }
    } else if (!type.isInteger() && type.bits() == 32) {
      for (int at = 0; at < count; at++) {
        into[from + at * stride] = in.getFloat(position + at * step);
      }
    } else if (type.equals(DataType.FLOAT64) && step == Double.BYTES && stride == 1) {
      in.asDoubleBuffer().get(into, from, count);
    } else {
      for (int at = 0; at < count; at++) {
        into[from + at * stride] = get(in.position(position + at * step), type);
      }
    }
  }

  private static double exact(long value, boolean signed) throws IOException {
    if (value > LARGEST_EXACT || value < (signed ? -LARGEST_EXACT : 0)) {
      String text = signed ? Long.toString(value) : Long.toUnsignedString(value);
      throw new IOException("the sample " + text + " is beyond 2^53, where doubles skip integers");
    }
    return (double) value;
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double magnitude =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb((double) (fraction + 0x400), exponent - 25);
        };
    return bits < 0 ? -magnitude : magnitude;
  }

  /** Writes a value that a {@link Quantizer} has fitted to a {@link #widened} type. */
  public static void put(ByteBuffer out, DataType type, double value) {
    if (type.isInteger()) {
      putInteger(out, type, value);
    } else if (type.bits() == 32) {
      out.putFloat((float) value);
    } else {
      out.putDouble(value);
    }
  }

  private static void putInteger(ByteBuffer out, DataType type, double value) {
    long whole = (long) value;
    if (type.kind() == DataType.Kind.UNSIGNED && value >= 0x1p63) {
      whole = (long) (value - 0x1p63) | Long.MIN_VALUE;
    }
    switch (type.bits()) {
      case 8 -> out.put((byte) whole);
      case 16 -> out.putShort((short) whole);
      case 32 -> out.putInt((int) whole);
      default -> out.putLong(whole);
    }
  }

  /** Fills the planes from a stream in which their samples take turns. */
  public static void read(InputStream in, DataType type, ByteOrder order, List<double[]> planes)
      throws IOException {
    read(in, type, order, planes, 0, planes.get(0).length);
  }

  /** Reads samples {@code from} to {@code to} of the planes, taking turns. */
  public static void read(
      InputStream in, DataType type, ByteOrder order, List<double[]> planes, int from, int to)
      throws IOException {
    double[][] targets = planes.toArray(double[][]::new);
    int stride = targets.length * type.bits() / 8;
    int batch = Math.max(1, Math.min(to - from, CHUNK / stride));
    ByteBuffer buffer = ByteBuffer.allocate(batch * stride).order(order);
    for (int start = from; start < to; start += batch) {
      int count = Math.min(batch, to - start);
      InputFiles.readFully(in, buffer.array(), 0, count * stride);
      decode(buffer.clear(), type, targets, start, count);
    }
  }

  private static void decode(
      ByteBuffer buffer, DataType type, double[][] targets, int from, int count)
      throws IOException {
    if (targets.length == 1 && type.equals(DataType.FLOAT64)) {
      buffer.asDoubleBuffer().get(targets[0], from, count);
      return;
    }
    for (int at = from; at < from + count; at++) {
      for (double[] target : targets) {
        target[at] = get(buffer, type);
      }
    }
  }

  /** Writes samples {@code from} to {@code to} of the planes, taking turns. */
  public static void write(
      OutputStream out, Quantizer fit, ByteOrder order, List<double[]> planes, int from, int to)
      throws IOException {
    double[][] sources = planes.toArray(double[][]::new);
    int stride = sources.length * fit.type().bits() / 8;
    int batch = Math.max(1, Math.min(to - from, CHUNK / stride));
    ByteBuffer buffer = ByteBuffer.allocate(batch * stride).order(order);
    for (int start = from; start < to; start += batch) {
      encode(buffer.clear(), fit, sources, start, Math.min(to, start + batch));
      out.write(buffer.array(), 0, buffer.position());
    }
  }

  private static void encode(
      ByteBuffer buffer, Quantizer fit, double[][] sources, int from, int to) {
    for (int at = from; at < to; at++) {
      for (double[] source : sources) {
        put(buffer, fit.type(), fit.apply(source[at]));
      }
    }
  }
}
