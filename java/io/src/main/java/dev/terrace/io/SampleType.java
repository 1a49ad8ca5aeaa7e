package dev.terrace.io;

import static java.util.Objects.requireNonNull;

/**
 * How a file stores one sample. Immutable.
 *
 * @param kind whole numbers with or without a sign, or floating point
 * @param bits 1 to 64 for unsigned numbers; 8, 16, 32 or 64 for signed ones; 16, 32 or 64 for
 *     floating point
 */
public record SampleType(Kind kind, int bits) {
  /** The usual type of a photo. */
  public static final SampleType UINT8 = unsigned(8);

  /** The usual type of a scientific camera. */
  public static final SampleType UINT16 = unsigned(16);

  /** Java's {@code short}. */
  public static final SampleType INT16 = new SampleType(Kind.SIGNED, 16);

  /** Java's {@code int}. */
  public static final SampleType INT32 = new SampleType(Kind.SIGNED, 32);

  /** Java's {@code float}. */
  public static final SampleType FLOAT32 = new SampleType(Kind.FLOAT, 32);

  /** Java's {@code double}. */
  public static final SampleType FLOAT64 = new SampleType(Kind.FLOAT, 64);

  /** The families of sample types. */
  public enum Kind {
    /** Whole numbers from zero. */
    UNSIGNED,
    /** Whole numbers in two's complement. */
    SIGNED,
    /** IEEE 754 binary floating point. */
    FLOAT
  }

  /**
   * Checks the width.
   *
   * @throws IllegalArgumentException if no such type exists
   */
  public SampleType {
    requireNonNull(kind, "kind");
    int narrowest = kind == Kind.FLOAT ? 16 : 8;
    boolean machineWord = bits >= narrowest && Integer.bitCount(bits) == 1;
    if (bits < 1 || bits > 64 || (kind != Kind.UNSIGNED && !machineWord)) {
      throw new IllegalArgumentException("there is no sample type " + name(kind, bits));
    }
  }

  /** Returns the type of whole numbers from 0 to 2<sup>bits</sup> − 1. */
  public static SampleType unsigned(int bits) {
    return new SampleType(Kind.UNSIGNED, bits);
  }

  /** Returns whether samples are whole numbers. */
  public boolean isInteger() {
    return kind != Kind.FLOAT;
  }

  /** Returns the smallest finite sample. */
  public double min() {
    return switch (kind) {
      case UNSIGNED -> 0;
      case SIGNED -> -Math.scalb(1.0, bits - 1);
      case FLOAT -> -max();
    };
  }

  /** Returns the largest finite sample, as the nearest double. */
  public double max() {
    return switch (kind) {
      case UNSIGNED -> Math.scalb(1.0, bits) - 1;
      case SIGNED -> Math.scalb(1.0, bits - 1) - 1;
      case FLOAT -> bits == 64 ? Double.MAX_VALUE : bits == 32 ? Float.MAX_VALUE : 65504;
    };
  }

  /** Returns the name in NumPy's style, such as {@code uint8} or {@code float32}. */
  @Override
  public String toString() {
    return name(kind, bits);
  }

  private static String name(Kind kind, int bits) {
    return (kind == Kind.FLOAT ? "float" : kind == Kind.SIGNED ? "int" : "uint") + bits;
  }
}
