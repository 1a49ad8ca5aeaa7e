package dev.terrace.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Arrays: their types, codecs, shards and fill values. */
class ZarrTest extends ZarrTestBase {
  static Stream<String> stores() throws IOException {
    return fixtureFiles().keySet().stream()
        .map(path -> path.replaceAll("\\.zarr/.*", ""))
        .distinct();
  }

  /** The pattern of write_stores.py. */
  private static double expected(String name, SampleType type, int index) {
    if (name.contains("blocks")) {
      return (index % 9001) * (index % 9001) % 65521 % 256 + index / 5000 * 256;
    }
    if (name.contains("absent") && index >= 4 * 20 * 27) {
      return Double.parseDouble(name.replaceAll(".*absent-", ""));
    }
    int step = index / 3 * 7 % 101;
    int factor = type.bits() > 8 ? 257 : 1;
    return switch (type.kind()) {
      case FLOAT -> (step - 50) / 4.0;
      case SIGNED -> (step - 50) * factor;
      case UNSIGNED -> type.bits() == 1 ? step % 2 : 2 * step * factor;
    };
  }

  @ParameterizedTest
  @MethodSource("stores")
  void readsWhatOthersWroteAndWritesItInTheSameForm(String name) throws IOException {
    Path store = fixture(name);
    Samples samples = SampleFiles.read(store);
    assertThat(samples.shape())
        .isEqualTo(name.contains("blocks") ? new int[] {2, 150, 251} : new int[] {5, 20, 27});
    double[] pattern = new double[samples.size()];
    Arrays.setAll(pattern, at -> expected(name, samples.type(), at));
    assertThat(grey(samples)).isEqualTo(pattern);
    RegionChecks.assertOpensAs(store, samples);

    Path out = folder.resolve("out.zarr");
    try (SampleStore opened = SampleStore.open(store)) {
      assertThat(RegionChecks.write(opened, opened, out)).isEmpty();
    }
    assertSame(SampleFiles.read(out), samples);
    String document = name.startsWith("python3") ? ".zarray" : "zarr.json";
    assertThat(json(out.resolve(document))).isEqualTo(json(store.resolve(document)));
    assertThat(names("out.zarr")).isEqualTo(names(name + ".zarr"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"blosclz", "lz4", "snappy", "zlib", "zstd"})
  void bloscHoldsNoiseAndRunsOfAnyLength(String compressor) throws IOException {
    Random random = new Random(1);
    for (String shuffle : List.of("noshuffle", "shuffle", "bitshuffle")) {
      for (int length : new int[] {1, 33, 256, 5003}) {
        String blosc =
            "{'name':'blosc','configuration':{'cname':'%s','shuffle':'%s','blocksize':1000}}";
        array3(
            "a.zarr",
            "int32",
            "" + length,
            "" + length,
            BYTES + "," + blosc.formatted(compressor, shuffle));
        double[] values = new double[length];
        Arrays.setAll(values, at -> at / 700 % 2 == 0 ? random.nextInt() : 70_000 + at / 90);
        Samples samples = read("a.zarr").withChannels(List.of(values));
        assertSame(rewritten(samples, "out.zarr"), samples);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "float32, '0x3fc00000', 1.5",
        "float16, '0xc100', -2.5",
        "float32, 0.1, 0.10000000149011612",
        "float64, 'Infinity', Infinity",
        "float64, NaN, NaN",
        "int8, -128, -128",
        "uint32, 4294967295, 4294967295",
        "uint16, 3.0, 3",
        "bool, true, 1",
        "uint8, null, 0"
      })
  void anAbsentChunkHoldsTheFillValue(String type, String fill, double value) throws IOException {
    array3("a.zarr", type, "3", "2", BYTES.replace("little", "big"));
    edit("a.zarr/zarr.json", "'fill_value':0", "'fill_value':" + fill);
    assertThat(grey(read("a.zarr"))).isEqualTo(new double[] {value, value, value});
  }

  @Test
  void aFillValueBeyondDoublesIsAnErrorOnlyWhereItIsUsed() throws IOException {
    array3("a.zarr", "uint64", "1", "2", BYTES);
    edit("a.zarr/zarr.json", "'fill_value':0", "'fill_value':18446744073709551615");
    assertRefused("a.zarr", "the chunk c/0", "beyond 2^53");
    put("a.zarr/c/0", TestFiles.hex("0500000000000000ffffffffffffffff"));
    assertThat(grey(rewritten(read("a.zarr"), "out.zarr"))).containsExactly(5);
  }

  @Test
  void halvesAreRoundedToEven() throws IOException {
    double[] values = {2049, 2051, 2047.9, 0x1p-24, 0x1p-25, 0x1.8p-24, 1e9, -0.0, Double.NaN};
    Samples halves =
        Samples.of(new int[] {values.length}, new SampleType(SampleType.Kind.FLOAT, 16), values);
    assertThat(grey(rewritten(halves, "a.zarr")))
        .isEqualTo(new double[] {2048, 2052, 2048, 0x1p-24, 0, 0x1p-23, 65504, -0.0, Double.NaN});
  }

  @Test
  void anotherTypeKeepsTheShards() throws IOException {
    String blosc = "{'name':'blosc','configuration':{'cname':'zstd','typesize':1}}";
    array3("a.zarr", "uint8", "3", "4", sharding("2", "start", "'bytes'," + blosc));
    Samples floats =
        read("a.zarr").withType(SampleType.FLOAT32).withChannels(List.of(new double[] {0, 0, 1.5}));
    assertSame(rewritten(floats, "out.zarr"), floats);
    assertThat(text("out.zarr/zarr.json"))
        .contains("'typesize':4", "'index_location':'start'", "[" + BYTES + ",{'name':'blosc'");
  }

  @Test
  void foldersOfChunksNeedNotBeAnnounced() throws IOException {
    array("a.zarr", "1,2");
    put("a.zarr/0/0", new byte[] {3, 4});
    assertThat(grey(rewritten(read("a.zarr"), "out.zarr"))).containsExactly(3, 4);
  }

  @Test
  void aHugeArrayIsReadOnlyByRegion() throws IOException {
    array3("a.zarr", "uint8", "5000000000,3", "100,2", "'bytes'");
    byte[] chunk = new byte[200];
    chunk[198] = 7;
    put("a.zarr/c/49999999/1", chunk);
    assertRefused("a.zarr", "the limit is 268000000");
    try (SampleStore store = SampleStore.open(folder.resolve("a.zarr"))) {
      double[] row = new double[3];
      store.read(new long[] {4_999_999_999L, 0}, new int[] {1, 3}, row);
      assertThat(row).containsExactly(0, 0, 7);
    }
  }

  @Test
  void aChunkLargerThanOneRequestIsAskedForInPieces() throws IOException {
    String lz4 = "'bytes',{'name':'blosc','configuration':{'cname':'lz4'}}";
    array3("a.zarr", "uint8", "3,1000,1000", "4,1024,1024", lz4);
    RegionSource slices =
        (origin, extents, into) -> {
          assertThat(extents[0]).isLessThan(3);
          Arrays.setAll(into, at -> (double) origin[0] + at / 1_000_000);
        };
    try (SampleStore store = SampleStore.open(folder.resolve("a.zarr"))) {
      RegionChecks.write(store, slices, folder.resolve("out.zarr"));
    }
    try (SampleStore store = SampleStore.open(folder.resolve("out.zarr"))) {
      double[] column = new double[3];
      store.read(new long[] {0, 999, 999}, new int[] {3, 1, 1}, column);
      assertThat(column).containsExactly(0, 1, 2);
    }
  }

  @Test
  void anyFileSystemProviderWillDo() throws IOException {
    try (InputStream stores = ZarrTest.class.getResourceAsStream("/zarr-stores.zip")) {
      Files.copy(stores, folder.resolve("stores.zip"));
    }
    Samples local = SampleFiles.read(fixture("python3-zarr/columns"));
    try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("stores.zip"))) {
      RegionChecks.assertOpensAs(zip.getPath("/python3-zarr/columns.zarr"), local);
    }
  }
}
