package dev.terrace.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Compares reading and writing by region with reading and writing whole. */
final class RegionChecks {
  private RegionChecks() {}

  /** Returns whole numbers below 100 over axes such as ZCYX. */
  static Samples random(SampleType type, String names, int... extents) {
    Random random = new Random(1);
    Axis[] axes = new Axis[extents.length];
    Arrays.setAll(axes, at -> Axis.of(names.charAt(at), extents[at]));
    int[] shape =
        Arrays.stream(axes).filter(Axis::isSpatial).mapToInt(axis -> (int) axis.extent()).toArray();
    double[][] planes = new double[product(extents) / product(shape)][];
    Arrays.setAll(planes, at -> random.ints(product(shape), 0, 100).asDoubleStream().toArray());
    return Samples.of(shape, type, planes).withAxes(List.of(axes));
  }

  private static int product(int[] extents) {
    return Arrays.stream(extents).reduce(1, (a, b) -> a * b);
  }

  /** Looks up each sample of a box by itself. */
  static double[] box(Samples samples, long[] origin, int[] extents) {
    List<Axis> axes = samples.axes();
    double[] box = new double[product(extents)];
    for (int at = 0; at < box.length; at++) {
      long[] index = {0, 0};
      int below = box.length;
      for (int axis = 0; axis < extents.length; axis++) {
        below /= extents[axis];
        int kind = axes.get(axis).isSpatial() ? 1 : 0;
        index[kind] =
            index[kind] * axes.get(axis).extent() + origin[axis] + at / below % extents[axis];
      }
      box[at] = samples.channels().get((int) index[0])[(int) index[1]];
    }
    return box;
  }

  /** The store has the description of the samples, and their values in random boxes. */
  static void assertServes(SampleStore store, Samples samples, int boxes) throws IOException {
    assertThat(store.axes()).isEqualTo(samples.axes());
    assertThat(store.spacing()).isEqualTo(samples.spacing());
    assertThat(store.type()).isEqualTo(samples.type());
    assertThat(store.nodata()).isEqualTo(samples.nodata());
    assertThat(store.notes()).isEqualTo(samples.notes());
    assertThat(store.hasAlpha()).isEqualTo(samples.alpha().isPresent());
    Random random = new Random(2);
    long[] origin = new long[samples.axes().size()];
    int[] extents = new int[origin.length];
    for (int round = 0; round < boxes && samples.size() > 0; round++) {
      for (int axis = 0; axis < origin.length; axis++) {
        int length = (int) samples.axes().get(axis).extent();
        int kind = random.nextInt(4);
        extents[axis] = kind == 0 ? length : kind == 1 ? 1 : 1 + random.nextInt(length);
        origin[axis] = random.nextInt(length - extents[axis] + 1);
      }
      double[] into = new double[product(extents) + 1];
      Arrays.fill(into, -7);
      store.read(origin, extents, into);
      double[] expected = Arrays.copyOf(box(samples, origin, extents), into.length);
      expected[into.length - 1] = -7;
      assertThat(into).isEqualTo(expected);
    }
  }

  /** The file gives by region what it gives whole. */
  static void assertOpensAs(Path file, Samples samples) throws IOException {
    try (SampleStore store = SampleStore.open(file)) {
      assertServes(store, samples, 12);
      assertServes(store.withMissingAsNaN(), samples.withMissingAsNaN(), 4);
      if (file.toString().endsWith(".tif")) {
        Path out = file.resolveSibling("regions.tif");
        assertWritesAs(store, samples, out);
        assertWritesAs(store.withMissingAsNaN(), samples.withMissingAsNaN(), out);
        Files.delete(out);
      }
    }
  }

  /** Runs every step with a writer of its own, as tasks in different JVMs would. */
  static List<String> write(SampleStore store, RegionSource source, Path out) throws IOException {
    Path draft = out.resolveSibling("draft");
    StoreWriter plan = store.writer(out, draft);
    plan.begin();
    for (int stage = 0; stage < plan.stages(); stage++) {
      for (long part = 0; part < plan.parts(stage); part++) {
        store.writer(out, draft).write(stage, part, source);
      }
    }
    List<String> notes = store.writer(out, draft).commit();
    assertThat(Files.exists(draft)).isFalse();
    return notes;
  }

  /** The store's writer gives the bytes and the notes that writing whole gives. */
  static void assertWritesAs(SampleStore store, Samples samples, Path out) throws IOException {
    List<String> notes = SampleFiles.write(samples, out);
    byte[] bytes = Files.readAllBytes(out);
    Files.delete(out);
    assertThat(write(store, SampleStore.of(samples), out)).isEqualTo(notes);
    assertThat(Files.readAllBytes(out)).isEqualTo(bytes);
  }
}
