package dev.terrace.io.internal.zarr;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.RawSamples;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** How an array stores one sample. A boolean is an unsigned number of one bit, in a byte. */
record Element(DataType type, ByteOrder order) {
  static final DataType BOOL = DataType.unsigned(1);

  private static final Pattern NUMPY = Pattern.compile("[<>|][biu]1|[<>][iuf][248]");
  private static final Pattern NAME = Pattern.compile("u?int(8|16|32|64)|float(16|32|64)");

  /** Parses a type of Zarr 2, such as {@code <u2}. */
  static Optional<Element> ofNumpy(String code) {
    if (!NUMPY.matcher(code).matches()) {
      return Optional.empty();
    }
    ByteOrder order = code.charAt(0) == '>' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return Optional.of(
        new Element(type(code.charAt(1), Byte.SIZE * (code.charAt(2) - '0')), order));
  }

  /** Parses a type of Zarr 3, such as {@code uint16}. */
  static Optional<DataType> named(String name) {
    if (!NAME.matcher(name).matches()) {
      return name.equals("bool") ? Optional.of(BOOL) : Optional.empty();
    }
    return Optional.of(type(name.charAt(0), Integer.parseInt(name.replaceAll("\\D", ""))));
  }

  private static DataType type(char kind, int bits) {
    return switch (kind) {
      case 'b' -> BOOL;
      case 'f' -> new DataType(DataType.Kind.FLOAT, bits);
      case 'i' -> new DataType(DataType.Kind.SIGNED, bits);
      default -> DataType.unsigned(bits);
    };
  }

  /** Returns the name in Zarr 2. */
  String numpy() {
    String mark = width() == 1 ? "|" : order.equals(ByteOrder.BIG_ENDIAN) ? ">" : "<";
    return mark + name().charAt(0) + width();
  }

  /** Returns the name in Zarr 3. */
  String name() {
    return type.equals(BOOL) ? "bool" : type.toString();
  }

  /** Returns the number of bytes. */
  int width() {
    return Math.max(1, type.bits() / Byte.SIZE);
  }

  /** Converts {@code count} samples that lie {@code step} apart, from the sample {@code from}. */
  void decode(ByteBuffer in, int from, int step, double[] out, int to, int count)
      throws IOException {
    boolean signed = type.kind() == DataType.Kind.SIGNED;
    if (type.bits() == Byte.SIZE) {
      int mask = signed ? -1 : 0xff;
      for (int at = 0; at < count; at++) {
        out[to + at] = in.get(from + at * step) & mask;
      }
    } else if (type.isInteger() && type.bits() == Short.SIZE) {
      int mask = signed ? -1 : 0xffff;
      for (int at = 0; at < count; at++) {
        out[to + at] = in.getShort(Short.BYTES * (from + at * step)) & mask;
      }
    } else if (!type.isInteger() && type.bits() == Float.SIZE) {
      for (int at = 0; at < count; at++) {
        out[to + at] = in.getFloat(Float.BYTES * (from + at * step));
      }
    } else if (type.bits() == 1) {
      for (int at = 0; at < count; at++) {
        out[to + at] = in.get(from + at * step) == 0 ? 0 : 1;
      }
    } else {
      int width = width();
      for (int at = 0; at < count; at++) {
        out[to + at] = RawSamples.get(in.position(width * (from + at * step)), type);
      }
    }
  }

  /** Stores values that a quantizer has fitted to the type, {@code step} samples apart. */
  void encode(double[] in, int from, ByteBuffer out, int to, int step, int count) {
    int width = width();
    if (type.isInteger() && width == 1) {
      for (int at = 0; at < count; at++) {
        out.put(to + at * step, (byte) (int) in[from + at]);
      }
    } else if (type.isInteger() && width == Short.BYTES) {
      for (int at = 0; at < count; at++) {
        out.putShort(Short.BYTES * (to + at * step), (short) (int) in[from + at]);
      }
    } else if (width == Short.BYTES) {
      for (int at = 0; at < count; at++) {
        out.putShort(Short.BYTES * (to + at * step), half(in[from + at]));
      }
    } else {
      for (int at = 0; at < count; at++) {
        RawSamples.put(out.position(width * (to + at * step)), type, in[from + at]);
      }
    }
  }

  /** Returns the bits of the nearest float16, with ties to even. */
  private static short half(double value) {
    if (Double.isNaN(value)) {
      return 0x7e00;
    }
    int exponent = Math.max(-14, Math.getExponent(value));
    // The leading bit of the significand, and any carry from it, add to the exponent.
    double bits = (exponent + 14) * 1024.0 + Math.rint(Math.scalb(Math.abs(value), 10 - exponent));
    int sign = Math.copySign(1, value) < 0 ? 0x8000 : 0;
    return (short) (sign | (int) Math.min(bits, 0x7c00));
  }

  /** Returns the bytes of one value. */
  byte[] encode(double value) {
    ByteBuffer bytes = ByteBuffer.allocate(width()).order(order);
    encode(new double[] {value}, 0, bytes, 0, 1, 1);
    return bytes.array();
  }

  /** Returns the value of one sample. */
  double decode(byte[] bytes) throws IOException {
    double[] value = new double[1];
    decode(ByteBuffer.wrap(bytes).order(order), 0, 1, value, 0, 1);
    return value[0];
  }

  /** Returns the bytes of a fill value, if it is one of this type. Null is zero. */
  Optional<byte[]> parse(JsonElement fill) {
    if (!(fill instanceof JsonPrimitive value)) {
      return fill.isJsonNull() ? Optional.of(new byte[width()]) : Optional.empty();
    }
    String text = value.getAsString();
    if (value.isBoolean()) {
      return Optional.of(encode(value.getAsBoolean() ? 1 : 0));
    }
    if (type.isInteger()) {
      return value.isNumber() ? parseInteger(value) : Optional.empty();
    }
    if (text.matches("0x\\p{XDigit}{" + 2 * width() + "}")) {
      return Optional.of(bits(Long.parseUnsignedLong(text.substring(2), 16)));
    }
    return value.isNumber() || text.matches("NaN|-?Infinity")
        ? Optional.of(encode(Double.parseDouble(text)))
        : Optional.empty();
  }

  private Optional<byte[]> parseInteger(JsonPrimitive value) {
    try {
      BigInteger whole = value.getAsBigDecimal().toBigIntegerExact();
      boolean fits =
          type.kind() == DataType.Kind.SIGNED
              ? whole.bitLength() < type.bits()
              : whole.signum() >= 0 && whole.bitLength() <= type.bits();
      return fits ? Optional.of(bits(whole.longValue())) : Optional.empty();
    } catch (ArithmeticException | NumberFormatException notWhole) {
      return Optional.empty();
    }
  }

  private byte[] bits(long bits) {
    byte[] all = ByteBuffer.allocate(Long.BYTES).order(order).putLong(bits).array();
    int from = order.equals(ByteOrder.BIG_ENDIAN) ? Long.BYTES - width() : 0;
    return Arrays.copyOfRange(all, from, from + width());
  }

  /** Returns a value of this type as a fill value. */
  JsonPrimitive spell(double value) {
    if (type.equals(BOOL)) {
      return new JsonPrimitive(value != 0);
    }
    if (type.isInteger()) {
      BigInteger largest =
          BigInteger.ONE
              .shiftLeft(type.bits() - (type.kind() == DataType.Kind.SIGNED ? 1 : 0))
              .subtract(BigInteger.ONE);
      return new JsonPrimitive(new BigDecimal(value).toBigInteger().min(largest));
    }
    return Double.isFinite(value)
        ? new JsonPrimitive(value)
        : new JsonPrimitive(Double.toString(value));
  }
}
