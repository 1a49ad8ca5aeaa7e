package dev.terrace.io;

import static dev.terrace.io.RegionChecks.assertOpensAs;
import static dev.terrace.io.RegionChecks.assertServes;
import static dev.terrace.io.RegionChecks.assertWritesAs;
import static dev.terrace.io.RegionChecks.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampleStoreTest extends FileTestBase {
  private static final List<String> ARRAYS = List.of("npy", "nii", "nii.gz", "mrc", "tif");

  private Path written(String name, Samples samples) throws IOException {
    SampleFiles.write(samples, folder.resolve(name));
    return folder.resolve(name);
  }

  @ParameterizedTest
  @CsvSource({
    "npy, X, 70000",
    "npy, ZYX, 3 50 4500",
    "npy, ZYXC, 4 5 6 3",
    "nii, TZYX, 2 4 5 6",
    "nii.gz, ZYX, 9 80 70",
    "mrc, SZYX, 2 4 5 6",
    "mrc.gz, YX, 5 6",
    "tif, TZCYX, 2 4 3 5 6",
    "ome.tif, CZYX, 2 4 5 6",
    "png, YXC, 5 6 3",
    "pgm, YX, 5 6",
    "csv, X, 9"
  })
  void everyFormatIsReadAndWrittenAsItIsWhole(String extension, String names, String lengths)
      throws IOException {
    int[] extents = Arrays.stream(lengths.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
    Path in = written("in." + extension, random(SampleType.UINT16, names, extents));
    Samples whole = SampleFiles.read(in);
    assertOpensAs(in, whole);
    assertServes(SampleStore.of(whole), whole, 12);
    try (SampleStore store = SampleStore.open(in)) {
      assertWritesAs(store, whole, folder.resolve("out." + extension));
      for (String other : ARRAYS) {
        assertWritesAs(store, whole, folder.resolve("out." + other));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"|i1, true", ">i2, false", ">u2, true", "<f2, false", ">f4, true", "<u4, true"})
  void arraysAreReadInEitherOrder(String type, boolean fortran) throws IOException {
    byte[] data = new byte[2 * 5 * 6 * 7 * (type.charAt(2) - '0')];
    new Random(3).nextBytes(data);
    Path in = file("in.npy", TestFiles.npy(type, fortran, "(2, 5, 6, 7)", data));
    assertOpensAs(in, SampleFiles.read(in));
  }

  @Test
  void viewsAreThoseOfSamples() throws IOException {
    Path in = written("in.npy", random(SampleType.INT16, "ZYXC", 4, 5, 6, 3));
    Samples whole = SampleFiles.read(in).withAxes("ZCXY").withNodata(7).withMissingAsNaN();
    try (SampleStore opened = SampleStore.open(in, true)) {
      SampleStore store = opened.withAxes("ZCXY").withNodata(7).withMissingAsNaN();
      assertServes(store, whole, 30);
      for (String extension : ARRAYS) {
        Path out = folder.resolve("out." + extension);
        SampleType small = SampleType.unsigned(6);
        assertWritesAs(store, whole, out);
        assertWritesAs(store.withType(small), whole.withType(small), out);
        assertWritesAs(
            store.withLabels(SampleType.INT16),
            whole.withLabels(SampleType.INT16, whole.channels()),
            out);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"npy", "nii", "mrc", "tif", "ome.tif"})
  void anyFileSystemProviderWillDo(String extension) throws IOException {
    Path local = written("in." + extension, random(SampleType.INT16, "ZYX", 4, 5, 6));
    Samples whole = SampleFiles.read(local);
    try (FileSystem zip =
            FileSystems.newFileSystem(folder.resolve("a.zip"), Map.of("create", true));
        SampleStore store = SampleStore.open(Files.copy(local, zip.getPath("/in." + extension)))) {
      assertServes(store, whole, 5);
      assertThat(store.fingerprint()).hasSize(32);
      RegionChecks.write(store, store, zip.getPath("/out." + extension));
      assertSame(SampleFiles.read(zip.getPath("/out." + extension)), whole);
    }
  }

  @Test
  void aBoxMustLieWithinTheAxesAndTheArray() {
    SampleStore store = SampleStore.of(random(SampleType.UINT8, "YX", 4, 5));
    for (long[] origin : new long[][] {{0}, {-1, 0}, {3, 0}, {0, Long.MAX_VALUE}}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.read(origin, new int[] {2, 2}, new double[4]))
          .withMessageContaining("the axes YX (4 x 5)");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.read(new long[2], new int[] {2, 2}, new double[3]))
        .withMessageContaining("an array of 3");
  }

  @Test
  void theFingerprintFollowsTheInput() throws IOException {
    Samples samples = random(SampleType.UINT8, "YX", 4, 5);
    Path in = written("in.npy", samples);
    try (SampleStore store = SampleStore.open(in);
        SampleStore again = SampleStore.open(in)) {
      String before = store.fingerprint();
      assertThat(again.fingerprint()).isEqualTo(before);
      Files.setLastModifiedTime(in, FileTime.fromMillis(0));
      assertThat(store.fingerprint()).isNotEqualTo(before);
    }
    String before = SampleStore.of(samples).fingerprint();
    samples.channels().get(0)[3]++;
    assertThat(SampleStore.of(samples).fingerprint()).isNotEqualTo(before);
  }

  @Test
  void theInputIsNeverWritten() throws IOException {
    Path in = written("in.npy", random(SampleType.UINT8, "YX", 4, 5));
    Path link = Files.createSymbolicLink(folder.resolve("link.npy"), in);
    Path out = folder.resolve("out.npy");
    Path draft = folder.resolve("draft");
    try (SampleStore store = SampleStore.open(in)) {
      for (Path[] paths : new Path[][] {{in, draft}, {link, draft}, {out, in}, {out, folder}}) {
        assertThatThrownBy(() -> store.writer(paths[0], paths[1]))
            .isInstanceOf(DataFileException.class)
            .hasMessageContaining("is, holds or lies inside the input");
      }
      assertThatThrownBy(() -> store.writer(out, out)).hasMessageContaining("inside the output");
      assertThatThrownBy(() -> store.writer(folder.resolve("no/out.npy"), draft))
          .hasMessageContaining("does not exist");
      assertThatThrownBy(() -> store.writer(folder.resolve("out.csv"), draft))
          .hasMessageContaining("a table holds a signal");
    }
  }

  @Test
  void aFailedPartLeavesTheEarlierOutput() throws IOException {
    SampleStore store = SampleStore.of(random(SampleType.UINT8, "YX", 4, 5));
    Path out = file("out.npy", "earlier");
    StoreWriter writer = store.writer(out, folder.resolve("draft"));
    writer.begin();
    RegionSource broken =
        (origin, extents, into) -> {
          throw new IOException("no space left");
        };
    assertThatThrownBy(() -> writer.write(0, 0, broken)).hasMessage(out + ": no space left");
    assertThatThrownBy(writer::commit).hasMessageContaining("have not been written");
    assertThat(out).hasContent("earlier");
    writer.write(0, 0, store);
    writer.write(0, 0, store);
    writer.commit();
    assertServes(store, SampleFiles.read(out), 3);
  }
}
