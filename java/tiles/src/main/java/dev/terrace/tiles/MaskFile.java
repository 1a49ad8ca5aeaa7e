package dev.terrace.tiles;

import static dev.terrace.internal.base.Preconditions.checkArgument;

import dev.terrace.io.SampleStore;
import dev.terrace.io.axis.Axis;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** One number for each node of the input's grid: 0 or missing where the node takes no part. */
final class MaskFile implements Closeable {
  private final Path file;
  private final SampleStore store;

  /** The input's axis for each of the mask's, or −1 for one of extent 1 and for its colours. */
  private final int[] inputAxes;

  /** The axis along which a picture repeats the mask in each colour, or −1. */
  private final int colours;

  MaskFile(Path file, List<Axis> input) throws IOException {
    this.file = file;
    store = SampleStore.open(file, true).withMissingAsNaN();
    List<Axis> axes = store.axes();
    int[] wanted = longAxes(input).filter(axis -> input.get(axis).isSpatial()).toArray();
    int[] all = longAxes(axes).toArray();
    colours =
        all.length > wanted.length
            ? Arrays.stream(all).filter(axis -> axes.get(axis).name() == 'C').findFirst().orElse(-1)
            : -1;
    int[] own = Arrays.stream(all).filter(axis -> axis != colours).toArray();
    if (!extents(axes, own).equals(extents(input, wanted))) {
      store.close();
      throw new IOException(
          "%s: the mask has the shape %s, but must be one channel of %s"
              .formatted(file, extents(axes, all), extents(input, wanted)));
    }
    inputAxes = new int[axes.size()];
    Arrays.fill(inputAxes, -1);
    for (int at = 0; at < own.length; at++) {
      inputAxes[own[at]] = wanted[at];
    }
  }

  private static IntStream longAxes(List<Axis> axes) {
    return IntStream.range(0, axes.size()).filter(axis -> axes.get(axis).extent() != 1);
  }

  private static List<Long> extents(List<Axis> axes, int[] chosen) {
    return Arrays.stream(chosen).mapToObj(axis -> axes.get(axis).extent()).toList();
  }

  String fingerprint() throws IOException {
    return file.getFileName() + " " + store.fingerprint();
  }

  /** The nodes that take no part, in a box of one channel of the input. */
  BitSet outside(long[] origin, int[] sides, double[] scratch) throws IOException {
    int[] own = Arrays.stream(inputAxes).map(axis -> axis < 0 ? 1 : sides[axis]).toArray();
    long[] first =
        Arrays.stream(inputAxes).mapToLong(axis -> axis < 0 ? 0 : origin[axis]).toArray();
    BitSet outside = zeros(first, own, scratch);
    for (long colour = 1; colours >= 0 && colour < store.axes().get(colours).extent(); colour++) {
      first[colours] = colour;
      checkArgument(
          zeros(first, own, scratch).equals(outside),
          "%s: the mask must be one channel, or the same in each colour",
          file);
    }
    return outside;
  }

  private BitSet zeros(long[] first, int[] own, double[] scratch) throws IOException {
    store.read(first, own, scratch);
    int size = Arrays.stream(own).reduce(1, (a, b) -> a * b);
    BitSet outside = new BitSet(size);
    for (int node = 0; node < size; node++) {
      if (!(Math.abs(scratch[node]) > 0)) {
        outside.set(node);
      }
    }
    return outside;
  }

  @Override
  public void close() {
    store.close();
  }
}
