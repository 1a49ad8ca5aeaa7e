package dev.terrace.bench.input;

import dev.terrace.io.SampleFiles;
import dev.terrace.io.SampleType;
import dev.terrace.io.Samples;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A number for each node of a chain, an image or a volume, row-major. Nobody changes one. */
public final class Field {
  private final int[] shape;
  private final double[] values;

  /** Takes over the arrays. */
  public Field(int[] shape, double[] values) {
    this.shape = shape;
    this.values = values;
  }

  /** Asks for the value of each node, in order. */
  public static Field of(int[] shape, IntToDoubleFunction valueOfNode) {
    double[] values = new double[Arrays.stream(shape).reduce(1, Math::multiplyExact)];
    Arrays.setAll(values, valueOfNode);
    return new Field(shape, values);
  }

  /** Reads a file. Colour becomes 8-bit luma, by the weights of ITU-R BT.601. */
  public static Field read(Path file) {
    List<Field> channels = readChannels(file);
    if (channels.size() == 1) {
      return channels.get(0);
    }
    double[] red = channels.get(0).values;
    double[] green = channels.get(1).values;
    double[] blue = channels.get(2).values;
    return of(
        channels.get(0).shape,
        node -> Math.rint(0.299 * red[node] + 0.587 * green[node] + 0.114 * blue[node]));
  }

  /** Reads each channel of a file. */
  public static List<Field> readChannels(Path file) {
    try {
      Samples samples = SampleFiles.read(file);
      return samples.channels().stream().map(each -> new Field(samples.shape(), each)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a file in the format of its extension. */
  public void write(Path file, SampleType type) throws IOException {
    SampleFiles.write(Samples.of(shape, type, values), file);
  }

  /** The extent of each axis. */
  public int[] shape() {
    return shape.clone();
  }

  /** The values themselves, not a copy. */
  public double[] values() {
    return values;
  }

  /** The number of nodes. */
  public int size() {
    return values.length;
  }

  /** The same shape with a function applied to each value, in order. */
  public Field map(DoubleUnaryOperator function) {
    return of(shape, node -> function.applyAsDouble(values[node]));
  }

  /** Adds Gaussian noise of σ = 20, rounds, and clips to 8 bits. */
  public Field noisy() {
    Random random = new Random(1);
    return map(value -> Math.max(0, Math.min(255, Math.rint(value + 20 * random.nextGaussian()))));
  }

  /** The middle of this field in another shape. Beyond its borders it continues in mirrors. */
  public Field window(int... extents) {
    int[][] offsets = windowOffsets(extents);
    return of(
        extents,
        node -> {
          int source = 0;
          int rest = node;
          for (int axis = extents.length - 1; axis >= 0; axis--) {
            source += offsets[axis][rest % extents[axis]];
            rest /= extents[axis];
          }
          return values[source];
        });
  }

  /** For each axis of a {@link #window}, what each coordinate adds to the index of a value. */
  int[][] windowOffsets(int[] extents) {
    int[][] offsets = new int[shape.length][];
    int stride = 1;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      offsets[axis] = mirroredOffsets(shape[axis], extents[axis], stride);
      stride *= shape[axis];
    }
    return offsets;
  }

  private static int[] mirroredOffsets(int length, int wanted, int stride) {
    return IntStream.range(0, wanted)
        .map(index -> Math.floorMod(index + (length - wanted) / 2, 2 * length))
        .map(index -> stride * Math.min(index, 2 * length - 1 - index))
        .toArray();
  }
}
