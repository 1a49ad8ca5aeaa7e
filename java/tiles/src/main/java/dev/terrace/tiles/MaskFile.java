package dev.terrace.tiles;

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
  private final SampleStore store;

  /** The input's axis for each of the mask's, or −1 for one of extent 1. */
  private final int[] inputAxes;

  MaskFile(Path file, List<Axis> input) throws IOException {
    store = SampleStore.open(file, true).withMissingAsNaN();
    int[] wanted =
        IntStream.range(0, input.size())
            .filter(axis -> input.get(axis).isSpatial() && input.get(axis).extent() != 1)
            .toArray();
    List<Long> needed = Arrays.stream(wanted).mapToObj(axis -> input.get(axis).extent()).toList();
    List<Long> given = store.axes().stream().map(Axis::extent).filter(n -> n != 1).toList();
    if (!given.equals(needed)) {
      store.close();
      throw new IOException(
          "%s: the mask has the shape %s, but must be one channel of %s"
              .formatted(file, given, needed));
    }
    inputAxes = new int[store.axes().size()];
    for (int axis = 0, next = 0; axis < inputAxes.length; axis++) {
      inputAxes[axis] = store.axes().get(axis).extent() == 1 ? -1 : wanted[next++];
    }
  }

  String fingerprint() throws IOException {
    return store.fingerprint();
  }

  /** The nodes that take no part, in a box of one channel of the input. */
  BitSet outside(long[] origin, int[] sides, double[] scratch) throws IOException {
    int[] own = Arrays.stream(inputAxes).map(axis -> axis < 0 ? 1 : sides[axis]).toArray();
    store.read(
        Arrays.stream(inputAxes).mapToLong(axis -> axis < 0 ? 0 : origin[axis]).toArray(),
        own,
        scratch);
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
