package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;

import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.dispatch.Pins;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.numerics.Limits;
import dev.terrace.internal.run.Strips;
import java.nio.Buffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Moves samples between the caller's double or float buffers and off-heap memory, in parts that fit
 * the cache. A buffer is used from its position to its limit, and neither moves.
 */
final class Transfers {

  private Transfers() {}

  /** Copies samples in. It checks the copy, which the caller can no longer change. */
  static void read(Buffer source, Doubles target, Workspace workspace) {
    int bad = copyIn(source, target, workspace);
    if (bad < target.length()) {
      throw Limits.outOfRange("the sample at index " + bad, target.get(bad));
    }
  }

  /** Copies unary terms in. Those that are infinite become pins, and 0 in the copy. */
  static Pins readUnary(Buffer source, Doubles target, Workspace workspace) {
    int first = copyIn(source, target, workspace);
    if (first >= target.length()) {
      return Pins.NONE;
    }
    Pins pins = Pins.extract(target);
    int bad = firstOutOfRange(target, first, target.length());
    if (bad < target.length()) {
      throw new IllegalArgumentException(
          "the sample at index %d is %s, but must be at most 1e100 in magnitude, or infinite"
              .formatted(bad, target.get(bad)));
    }
    return pins;
  }

  /** Returns the index of the first number that is out of range, or one beyond the end. */
  private static int copyIn(Buffer source, Doubles target, Workspace workspace) {
    checkLength("the input", source, target.length());
    AtomicInteger firstBad = new AtomicInteger(Integer.MAX_VALUE);
    new Strips(workspace.workers(), target.length())
        .forEach(
            (strip, from, to) -> {
              readPart(source, target, from, to);
              if (!Limits.inRange(workspace.kernels().cuts().survey(target, from, to).greatest())) {
                firstBad.accumulateAndGet(firstOutOfRange(target, from, to), Math::min);
              }
            });
    return firstBad.get();
  }

  /** Checks, before any work, that a buffer can take the answer. */
  static void checkOutput(Buffer target, int size) {
    checkLength("the output", target, size);
    checkArgument(!target.isReadOnly(), "the output buffer is read-only");
  }

  /** Copies values out, rounding to the nearest float if need be. */
  static void write(Doubles source, Buffer target) {
    if (target instanceof DoubleBuffer doubles) {
      source.copyTo(doubles);
      return;
    }
    FloatBuffer floats = (FloatBuffer) target;
    int offset = floats.position();
    for (int node = 0; node < source.length(); node++) {
      floats.put(offset + node, (float) source.get(node));
    }
  }

  static void checkLength(String name, Buffer buffer, int size) {
    checkLength(name, buffer.remaining(), size);
  }

  static void checkLength(String name, int length, int size) {
    checkArgument(length == size, "%s has %s values, but there are %s nodes", name, length, size);
  }

  private static void readPart(Buffer source, Doubles target, int from, int to) {
    int offset = source.position();
    if (source instanceof DoubleBuffer doubles) {
      target.copyFrom(doubles.slice(offset + from, to - from), from);
      return;
    }
    FloatBuffer floats = (FloatBuffer) source;
    for (int node = from; node < to; node++) {
      target.set(node, floats.get(offset + node));
    }
  }

  private static int firstOutOfRange(Doubles samples, int from, int to) {
    for (int node = from; node < to; node++) {
      if (!Limits.inRange(samples.get(node))) {
        return node;
      }
    }
    return Integer.MAX_VALUE;
  }
}
