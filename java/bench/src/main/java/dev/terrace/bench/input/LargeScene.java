package dev.terrace.bench.input;

import dev.terrace.io.SampleStore;
import dev.terrace.io.StoreWriter;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * A clean image or volume that continues in mirrors to any size, with noise of σ = 20 that does not
 * repeat. It is written as 16-bit samples, and never held in memory.
 */
public final class LargeScene {
  /** Keeps the noise of the darkest parts from being clipped. */
  private static final double BASELINE = 100;

  private static final int NPY_HEADER = 128;

  private final Field clean;
  private final int[] shape;
  private final int[][] offsets;

  private LargeScene(Field clean, int[] shape) {
    this.clean = clean;
    this.shape = shape;
    offsets = clean.windowOffsets(shape);
  }

  /** The camera photo in two axes, or the synthetic head in three. */
  public static LargeScene of(Inputs inputs, int... shape) {
    Field clean = shape.length == 2 ? inputs.whole("camera-clean") : Synthetic.head(128);
    return new LargeScene(clean, inputs.shape(shape));
  }

  /** The number of samples. */
  public long size() {
    return Arrays.stream(shape).asLongStream().reduce(1, Math::multiplyExact);
  }

  /** Writes a file in the format of its extension. */
  public void write(Path file) throws IOException {
    Path blank = blank(file.resolveSibling("blank.npy"));
    try (SampleStore store = SampleStore.open(blank, true)) {
      String axes = "ZYX".substring(3 - shape.length);
      StoreWriter writer = store.withAxes(axes).writer(file, file.resolveSibling("draft"));
      writer.begin();
      for (int stage = 0; stage < writer.stages(); stage++) {
        for (long part = 0; part < writer.parts(stage); part++) {
          writer.write(stage, part, this::read);
        }
      }
      writer.commit();
    }
    Files.delete(blank);
  }

  /** A sparse array of zeros, which describes the scene to a writer. */
  private Path blank(Path file) throws IOException {
    String extents = Arrays.stream(shape).mapToObj(n -> n + ",").collect(Collectors.joining());
    String header = "{'descr': '<u2', 'fortran_order': False, 'shape': (" + extents + ")}";
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.write(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, NPY_HEADER - 10, 0});
      out.write("%-117s".formatted(header).getBytes(StandardCharsets.US_ASCII));
      out.write('\n');
      out.setLength(NPY_HEADER + 2 * size());
    }
    return file;
  }

  private void read(long[] origin, int[] extents, double[] into) {
    int last = shape.length - 1;
    int width = extents[last];
    int rows = Arrays.stream(extents, 0, last).reduce(1, Math::multiplyExact);
    for (int row = 0; row < rows; row++) {
      int source = 0;
      long first = origin[last];
      long stride = shape[last];
      for (int axis = last - 1, rest = row; axis >= 0; axis--) {
        int at = (int) origin[axis] + rest % extents[axis];
        source += offsets[axis][at];
        first += at * stride;
        stride *= shape[axis];
        rest /= extents[axis];
      }
      for (int x = 0; x < width; x++) {
        double value = clean.values()[source + offsets[last][(int) origin[last] + x]];
        into[row * width + x] =
            BASELINE + value + 20 * new SplittableRandom(first + x).nextGaussian();
      }
    }
  }
}
