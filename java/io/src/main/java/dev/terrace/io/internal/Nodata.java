package dev.terrace.io.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;

/**
 * How missing samples are marked, and what a writer stores for them.
 *
 * @param value the sample that stands for a missing one in the file, if it declares one
 * @param asNaN whether missing samples are NaN in memory, so that all others are measurements
 */
public record Nodata(OptionalDouble value, boolean asNaN) {
  static final Nodata NONE = new Nodata(OptionalDouble.empty(), false);

  /**
   * For a format that can declare a nodata value: makes the quantizer store missing samples as that
   * value, and no others. It is the content's own if the type has it, or else is chosen.
   *
   * @return the stored value to declare, which may be NaN; none if none is needed
   */
  public static OptionalDouble declare(Content content, Quantizer fit, List<String> notes)
      throws IOException {
    Nodata nodata = content.nodata();
    OptionalDouble own = nodata.value;
    double raw = nodata.asNaN ? Double.NaN : own.orElse(Double.NaN);
    if (own.isPresent() && fit.holds(own.getAsDouble())) {
      fit.reserve(own.getAsDouble(), raw);
      return own;
    }
    DataType type = fit.type();
    boolean marked = own.isPresent() || (nodata.asNaN && type.isInteger());
    if (!marked || !(hasNaN(content) || (!Double.isNaN(raw) && any(content, v -> v == raw)))) {
      own.ifPresent(value -> notes.add(notHeld(value, type) + ", and is not kept"));
      return OptionalDouble.empty();
    }
    double chosen = type.isInteger() ? unusedExtreme(content, fit) : Double.NaN;
    fit.reserve(chosen, raw);
    String reason = own.isPresent() ? notHeld(own.getAsDouble(), type) + "; " : "";
    notes.add(reason + "missing samples have the nodata value " + spell(chosen));
    return OptionalDouble.of(chosen);
  }

  /**
   * For a writer that must decide before it has seen the samples: makes the quantizer store missing
   * samples as the content's own nodata value, and no others, if the type has that value.
   *
   * @return the value to declare
   */
  public static OptionalDouble keep(Content content, Quantizer fit) {
    Nodata nodata = content.nodata();
    double own = nodata.value.orElse(Double.NaN);
    if (Double.isNaN(own) || !fit.holds(own)) {
      return OptionalDouble.empty();
    }
    fit.reserve(own, nodata.asNaN ? Double.NaN : own);
    return nodata.value;
  }

  /**
   * For a format without a nodata value: missing samples stay NaN in floating point. In an integer
   * type they become the content's nodata value if that fits, −1 in signed labels, and otherwise 0.
   */
  public static void substitute(Content content, Quantizer fit, List<String> notes)
      throws IOException {
    Nodata nodata = content.nodata();
    OptionalDouble own = nodata.value;
    if (own.isEmpty() && !fit.type().isInteger()) {
      return;
    }
    if (!nodata.asNaN || !hasNaN(content)) {
      own.ifPresent(value -> notes.add("the nodata value " + spell(value) + " is not kept"));
    } else if (!fit.type().isInteger()) {
      if (!Double.isNaN(own.orElse(Double.NaN))) {
        notes.add("missing samples are NaN, in place of " + spell(own.getAsDouble()));
      }
    } else {
      double stored = content.isLabels() && fit.holds(-1) ? -1 : 0;
      if (own.isPresent() && fit.holds(own.getAsDouble())) {
        stored = own.getAsDouble();
        fit.reserve(stored, Double.NaN);
      } else {
        fit.storeNaNAs(stored);
      }
      notes.add(
          "this format cannot mark missing samples in %s; they are written as %s"
              .formatted(fit.type(), spell(stored)));
    }
  }

  /**
   * Returns the type for a format that has floating point but no nodata value: one with NaN if
   * samples are missing, unless the caller chose the type.
   */
  public static DataType typeWithNaN(Content content, DataType usual, List<String> notes)
      throws IOException {
    if (!usual.isInteger() || content.isRetyped() || !content.nodata().asNaN || !hasNaN(content)) {
      return usual;
    }
    DataType type = usual.bits() <= Short.SIZE ? DataType.FLOAT32 : DataType.FLOAT64;
    notes.add("%s cannot mark missing samples here, so %s is written".formatted(usual, type));
    return type;
  }

  private static double unusedExtreme(Content content, Quantizer fit) throws IOException {
    DataType type = fit.type();
    boolean signed = type.kind() == DataType.Kind.SIGNED;
    if (content.isLabels() && signed) {
      return -1;
    }
    double first = signed ? type.min() : type.max();
    double second = signed ? type.max() : type.min();
    boolean firstIsUsed = any(content, value -> fit.nearest(value) == first);
    return firstIsUsed && !any(content, value -> fit.nearest(value) == second) ? second : first;
  }

  private static boolean any(Content content, DoublePredicate test) throws IOException {
    return content.samples().anyMatch(content.axes(), test);
  }

  private static boolean hasNaN(Content content) throws IOException {
    return content.samples().hasNaN(content.axes());
  }

  private static String notHeld(double value, DataType type) {
    return "the nodata value " + spell(value) + " does not fit " + type;
  }

  private static String spell(double value) {
    return Math.abs(value) < 1e15
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
