package dev.terrace.tiles;

import dev.terrace.Grid;
import dev.terrace.ImageLayout;
import dev.terrace.io.SampleStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A noisy array with flat regions that span many small tiles, and its file. */
final class Scene {
  final String axes;
  final long[] shape;
  final double[] samples;

  Scene(String axes, long... shape) {
    this.axes = axes;
    this.shape = shape;
    samples = new double[(int) Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
    Random random = new Random(samples.length);
    for (int index = 0; index < samples.length; index++) {
      double radius = 0;
      double level = 0;
      for (int axis = shape.length - 1, rest = index; axis >= 0; axis--) {
        double at = (double) (rest % shape[axis]) / shape[axis];
        radius += "ZYX".indexOf(axes.charAt(axis)) >= 0 ? (at - 0.4) * (at - 0.4) : 0;
        level += (axis + 1) * 6 * at;
        rest /= (int) shape[axis];
      }
      samples[index] = Math.rint((radius < 0.12 ? 170 : 70) + level + 15 * random.nextGaussian());
    }
  }

  /** Parses a shape such as 20x30. */
  static Scene of(String axes, String shape) {
    return new Scene(axes, Arrays.stream(shape.split("x")).mapToLong(Long::parseLong).toArray());
  }

  ImageLayout layout() {
    return ImageLayout.of(axes, shape);
  }

  /** Takes out scattered samples, and a run of them that is longer than a small tile. */
  Scene withGaps() {
    Random random = new Random(7);
    long width = shape[shape.length - 1];
    for (int index = 0; index < samples.length; index++) {
      boolean inHole = index * 5 / samples.length == 2 && index % width > width / 3;
      samples[index] = inHole || random.nextInt(8) == 0 ? Double.NaN : samples[index];
    }
    return this;
  }

  Path write(Path file) throws IOException {
    String extents = Arrays.stream(shape).mapToObj(n -> n + ",").collect(Collectors.joining());
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + extents + ")}";
    ByteBuffer bytes = ByteBuffer.allocate(128 + 8 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put("\u0093NUMPY\1\0v\0%-117s\n".formatted(header).getBytes(StandardCharsets.ISO_8859_1));
    bytes.asDoubleBuffer().put(samples);
    return Files.write(file, bytes.array());
  }

  /** Writes bytes without a nodata value, and a mask page. The width must be a multiple of 8. */
  Path writeMaskedTiff(Path file) throws IOException {
    int size = samples.length;
    ByteBuffer bytes = ByteBuffer.allocate(2 * size + 256).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(new byte[] {'I', 'I', 42, 0}).putInt(8 + 2 * size);
    for (int at = 0; at < size; at++) {
      int place = 8 + size + at / 8;
      int bit = Double.isNaN(samples[at]) ? 0 : 0x80 >> at % 8;
      bytes.put(8 + at, (byte) samples[at]).put(place, (byte) (bytes.get(place) | bit));
    }
    int[] tags = {254, 256, 257, 258, 262, 273, 279};
    int[][] pages = {
      {0, (int) shape[1], (int) shape[0], 8, 1, 8, size},
      {4, (int) shape[1], (int) shape[0], 1, 4, 8 + size, size / 8}
    };
    bytes.position(8 + 2 * size);
    for (int page = 0; page < pages.length; page++) {
      bytes.putShort((short) tags.length);
      for (int at = 0; at < tags.length; at++) {
        bytes.putShort((short) tags[at]).putShort((short) 4).putInt(1).putInt(pages[page][at]);
      }
      bytes.putInt(page == 0 ? bytes.position() + Integer.BYTES : 0);
    }
    return Files.write(file, bytes.array());
  }

  /** Writes the scene into a folder, and begins a solver for it. */
  TiledSolver.Builder solver(Path folder, int side) throws IOException {
    return TiledSolver.on(write(folder.resolve("in.npy"))).axes(axes).tile(side).threads(2);
  }

  static double[] read(Path file) throws IOException {
    try (SampleStore store = SampleStore.open(file, true)) {
      int[] extents = store.axes().stream().mapToInt(axis -> (int) axis.extent()).toArray();
      double[] values = new double[Arrays.stream(extents).reduce(1, (a, b) -> a * b)];
      store.read(new long[extents.length], extents, values);
      return values;
    }
  }

  /** Over the places where the scene has a sample. */
  double rms(double[] one, double[] other) {
    return Math.sqrt(
        IntStream.range(0, samples.length)
            .filter(at -> !Double.isNaN(samples[at]))
            .mapToDouble(at -> (one[at] - other[at]) * (one[at] - other[at]))
            .average()
            .orElseThrow());
  }

  /** The objective of one channel, from its definition. NaN leaves out a term. */
  double objective(Grid grid, double lambda, double[] values) {
    DoubleStream.Builder terms = DoubleStream.builder();
    for (int at = 0; at < samples.length; at++) {
      terms.add((values[at] - samples[at]) * (values[at] - samples[at]) / 2);
    }
    addEdges(grid, lambda, values, terms);
    return terms.build().filter(term -> !Double.isNaN(term)).sum();
  }

  double cutObjective(Grid grid, double lambda, double threshold, double[] set) {
    DoubleStream.Builder terms = DoubleStream.builder();
    for (int at = 0; at < samples.length; at++) {
      terms.add(-set[at] * (samples[at] - threshold));
    }
    addEdges(grid, lambda, set, terms);
    return terms.build().filter(Double::isFinite).sum();
  }

  /** An edge weighs 1 / its length. */
  private void addEdges(Grid grid, double lambda, double[] values, DoubleStream.Builder terms) {
    grid.withEdgeWeights(
        (from, to) -> {
          int squaredLength = 0;
          for (int axis = shape.length - 1, stride = 1; axis >= 0; axis--) {
            squaredLength += from / stride % shape[axis] == to / stride % shape[axis] ? 0 : 1;
            stride *= (int) shape[axis];
          }
          terms.add(lambda * Math.abs(values[from] - values[to]) / Math.sqrt(squaredLength));
          return 1;
        });
  }
}
