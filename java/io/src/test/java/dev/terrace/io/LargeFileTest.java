package dev.terrace.io;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Source;
import dev.terrace.io.internal.tiff.TiffCodec;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "files are not sparse unless marked so")
class LargeFileTest extends FileTestBase {
  /** More than 2^32 samples, of two bytes. */
  private static final long SAMPLES = 1100L * 2000 * 2100;

  private static byte[] header(String name) {
    return switch (name) {
      case "c.npy" -> TestFiles.npy(">i2", false, "(1100, 2000, 2100)", new byte[0]);
      case "fortran.npy" -> TestFiles.npy(">i2", true, "(1100, 2000, 2100)", new byte[0]);
      case "signal.npy" -> TestFiles.npy(">i2", false, "(" + SAMPLES + ",)", new byte[0]);
      case "a.nii" -> TestFiles.niftiHeader(BIG_ENDIAN, 2100, 2000, 1100).array();
      case "a.mrc" -> TestFiles.mrcHeader(BIG_ENDIAN, 1, 2100, 2000, 1100).putInt(88, 1).array();
      default -> {
        // Past 4 GiB, ImageJ lists the first page alone.
        TiffPages page = new TiffPages().page(2100).shorts(257, 2000).shorts(258, 16);
        page.longs(273, 4096).longs(279, 2 * 2000 * 2100);
        yield Arrays.copyOf(
            page.text(270, "ImageJ=1.54\nimages=1100\nslices=1100\n").bytes(), 4096);
      }
    };
  }

  /** Makes a file of zeros whose last two samples are 258 and 772. */
  private Path sparse(String name) throws IOException {
    Path file = file(name, header(name));
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.seek(out.length() + 2 * SAMPLES - 4);
      out.write(new byte[] {1, 2, 3, 4});
    }
    return file;
  }

  /** Reads the last two samples along every axis. */
  private static double[] corner(SampleStore store) throws IOException {
    int[] extents = store.axes().stream().mapToInt(axis -> 2).toArray();
    double[] box = new double[1 << extents.length];
    store.read(store.axes().stream().mapToLong(axis -> axis.extent() - 2).toArray(), extents, box);
    return box;
  }

  @ParameterizedTest
  @ValueSource(strings = {"c.npy", "fortran.npy", "signal.npy", "a.nii", "a.mrc", "imagej.tif"})
  void theFarCornerIsRead(String name) throws IOException {
    Path file = sparse(name);
    assertThatThrownBy(() -> SampleFiles.read(file)).hasMessageContaining("the limit is");
    try (SampleStore store = SampleStore.open(file)) {
      assertThat(store.axes().stream().mapToLong(Axis::extent).reduce(1, Math::multiplyExact))
          .isEqualTo(SAMPLES);
      double[] expected = new double[1 << store.axes().size()];
      expected[name.equals("fortran.npy") ? 3 : expected.length - 2] = 258;
      expected[expected.length - 1] = 772;
      assertThat(corner(store)).isEqualTo(expected);
      assertThatThrownBy(() -> store.writer(folder.resolve("out.png"), folder.resolve("draft")))
          .hasMessageContaining("written whole");

      try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
        out.setLength(out.length() - 1);
      }
      assertThatThrownBy(() -> corner(store)).hasMessage(file + ": the file is cut off");
      assertThatThrownBy(() -> SampleStore.open(file)).hasMessageContaining("cut off");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.tif", "out.mrc"})
  void anAxisBeyondTheFormatIsRefusedAtOnce(String name) throws IOException {
    try (SampleStore store = SampleStore.open(sparse("signal.npy"))) {
      assertThatThrownBy(() -> store.writer(folder.resolve(name), folder.resolve("draft")))
          .hasMessageContaining("write .npy");
    }
  }

  @Test
  void aPageOfTilesMayHaveMoreSamplesThanAnInt() throws IOException {
    int[] offsets = new int[9];
    int[] lengths = new int[9];
    offsets[8] = 4096;
    lengths[8] = 1 << 30;
    TiffPages page = new TiffPages().page(1).longs(256, 3 << 15).longs(257, 3 << 15);
    page.longs(322, 1 << 15).longs(323, 1 << 15).longs(324, offsets).longs(325, lengths);
    Path file = file("tiles.tif", page.bytes());
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.seek(4096 + (1 << 30) - 2);
      out.write(new byte[] {5, 6});
    }
    try (SampleStore store = SampleStore.open(file)) {
      assertThat(corner(store)).containsExactly(0, 0, 5, 6);
    }
  }

  @Test
  void pastFourGibibytesTheOutputIsBigTiff() throws IOException {
    List<Axis> axes = List.of(Axis.of('Z', 33), Axis.of('Y', 4100), Axis.of('X', 4000));
    Source lastIsSeven =
        (origin, extents, into) -> {
          int size = extents[0] * extents[1] * extents[2];
          assertThat(size).isLessThanOrEqualTo(1 << 22);
          assertThat(extents[2]).isEqualTo(4000);
          into[size - 1] = origin[0] == 32 && origin[1] + extents[1] == 4100 ? 7 : 0;
        };
    Path file = folder.resolve("big.tif");
    try (OutputStream out = new SparseFile(file)) {
      Content content = new Content(axes, DataType.FLOAT64, lastIsSeven);
      new TiffCodec(file).write(content, out, new ArrayList<>());
    }
    assertThat(Files.size(file)).isGreaterThan(1L << 32);
    try (SampleStore store = SampleStore.open(file)) {
      assertThat(store.axes()).isEqualTo(axes);
      assertThat(corner(store)).containsExactly(0, 0, 0, 0, 0, 0, 0, 7);
    }
  }

  @Test
  void aLargeGzippedFileIsInflatedAtItsFirstRead() throws IOException {
    byte[] header = TestFiles.niftiHeader(BIG_ENDIAN, 300, 300, 100).array();
    ByteBuffer plain = ByteBuffer.allocate(header.length + 18_000_000).put(header);
    byte[] zipped = TestFiles.gzip(plain.putShort(plain.capacity() - 2, (short) 9).array());
    SampleStore store = SampleStore.open(file("a.nii.gz", zipped));
    try (store) {
      assertThat(corner(store)).containsExactly(0, 0, 0, 0, 0, 0, 0, 9);
    }
    assertThatThrownBy(() -> corner(store)).hasMessageContaining("closed");

    zipped[zipped.length - 6]++;
    try (SampleStore damaged = SampleStore.open(file("b.nii.gz", zipped))) {
      assertThatThrownBy(() -> corner(damaged)).hasMessageContaining("the gzip data is damaged");
    }
  }

  /** Leaves a hole for each long run of zeros. */
  private static final class SparseFile extends OutputStream {
    private static final byte[] ZEROS = new byte[1 << 16];

    private final RandomAccessFile file;

    SparseFile(Path path) throws IOException {
      file = new RandomAccessFile(path.toFile(), "rw");
    }

    @Override
    public void write(int value) throws IOException {
      file.write(value);
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
      if (count <= ZEROS.length && Arrays.equals(bytes, from, from + count, ZEROS, 0, count)) {
        file.seek(file.getFilePointer() + count);
      } else {
        file.write(bytes, from, count);
      }
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
