package dev.terrace.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stores that are damaged, or that ask for what is not supported. */
class ZarrDamageTest extends ZarrTestBase {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 150);
  private static final List<String> VALUES =
      List.of(
          "null",
          "0",
          "-1",
          "1",
          "3",
          "0.5",
          "1e999",
          "2147483647",
          "99999999999999999999",
          "[]",
          "{}",
          "[[]]",
          "true",
          "\"\"",
          "\"..\"",
          "\"/\"",
          "\"0\"",
          "\"\\u0000\"",
          "\"x\"");

  @ParameterizedTest
  @CsvSource({
    "python3-zarr/blosc-lz4-1, 1.0.1, the chunk 1.0.1: its Blosc data are cut off",
    "python3-zarr/zstd, 0.0.1, the chunk 0.0.1: its Zstd data are cut off",
    "python3-zarr/zlib, 0.0.0, the chunk 0.0.0: its zlib data are cut off",
    "python3-zarr/gzip, 0.0.0, the chunk 0.0.0: its gzip data cannot be decoded",
    "python3-zarr/lz4, 0.0.0, the chunk 0.0.0: its LZ4 data cannot be decoded",
    "zarrita/raw, c/1/0/0, the chunk c/1/0/0: it holds 2559 bytes",
    "shards/end, c/0/1/0, the shard c/0/1/0: the CRC-32C checksum of its index",
    "shards/start, c.0.0.0, 'the shard c.0.0.0: its chunk [0, 0, 0]: the index places it outside'"
  })
  void aChunkThatIsCutOffIsNamed(String name, String key, String cause) throws IOException {
    Path chunk = fixture(name).resolve(key);
    byte[] bytes = Files.readAllBytes(chunk);
    Files.write(chunk, Arrays.copyOf(bytes, bytes.length - 1));
    assertRefused(name + ".zarr", cause);
    Files.write(chunk, new byte[0]);
    assertRefused(name + ".zarr", key);
  }

  @ParameterizedTest
  @ValueSource(strings = {"blosc-zstd-1", "zstd", "zlib", "gzip", "lz4"})
  void aChunkThatExpandsPastItsSizeIsRefused(String codec) throws IOException {
    String store = "python3-zarr/" + codec + ".zarr";
    fixture("python3-zarr/" + codec);
    edit(store + "/.zarray", "[4,20,16]", "[4,20,15]");
    assertRefused(store, "the chunk 0.0.0: it expands past its stated size of 2400 bytes");
    edit(store + "/.zarray", "[4,20,15]", "[4,20,17]");
    assertRefused(store, "the chunk 0.0.0: it holds 2560 bytes");
  }

  @Test
  void aChecksumIsVerified() throws IOException {
    array3("a.zarr", "uint8", "9", "9", "'bytes','crc32c'");
    // The check value of CRC-32C.
    put("a.zarr/c/0", TestFiles.hex("313233343536373839839206e3"));
    write(read("a.zarr"), "out.zarr");
    assertThat(folder.resolve("out.zarr/c/0")).hasSameBinaryContentAs(folder.resolve("a.zarr/c/0"));
    put("a.zarr/c/0", TestFiles.hex("303233343536373839839206e3"));
    assertRefused("a.zarr", "the chunk c/0: its CRC-32C checksum does not match");
  }

  @Test
  void whatIsNoFileIsNoAbsentChunk() throws IOException {
    array("a.zarr", "2");
    Files.createSymbolicLink(folder.resolve("a.zarr/0"), folder.resolve("not fetched"));
    assertRefused("a.zarr", "the chunk 0: it is a link to a file that does not exist");
    array3("b.zarr", "uint8", "2", "2", "'bytes'");
    Files.createDirectories(folder.resolve("b.zarr/c/0"));
    assertRefused("b.zarr", "the chunk c/0: it is not a regular file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'bytes'         | 'bytes','jpegxl'                | the codec "jpegxl"
          'bytes'         | 'packbits'                      | the codec "packbits"
          'uint8'         | 'complex64'                     | the type "complex64"
          'uint8'         | 'uint16'                        | "endian" is missing
          'regular'       | 'rectilinear'                   | the chunk grid "rectilinear"
          'default'       | 'hashed'                        | the chunk key encoding "hashed"
          'default'       | 'v2','configuration':{'separator':'/../'} | "separator" is "/../"
          'attributes'    | 'offsets'                       | the field "offsets"
          'attributes':{} | 'storage_transformers':['spin'] | the storage transformer "spin"
          'fill_value':0  | 'fill_value':256                | "fill_value" is 256
          'zarr_format':3 | 'zarr_format':4                 | "zarr_format" is 4
          [2,2]           | [0,2]                           | "chunk_shape" is [0,2]
          [2,2]           | [2000000000,2000000000]         | beyond the limit of 1024 MiB
          [4,4]           | [16000,16000]                   | 64000000 chunks of 4 samples
          [4,4]           | [4,0]                           | the array is empty
          [4,4]           | [4,4                            | not valid JSON
          """)
  void whatIsNotUnderstoodIsRefusedByName(String from, String to, String cause) throws IOException {
    array3("a.zarr", "uint8", "4,4", "2,2", "'bytes'");
    edit("a.zarr/zarr.json", from, to);
    assertRefused("a.zarr", cause);
  }

  @Test
  void aFieldMaySayThatItNeedNotBeUnderstood() throws IOException {
    array3("a.zarr", "uint8", "1", "1", "'bytes'");
    edit("a.zarr/zarr.json", "'attributes':{}", "'extra':{'must_understand':false}");
    assertThat(grey(read("a.zarr"))).containsExactly(0);
  }

  @Test
  void zarr2NamesItsFiltersAndCompressors() throws IOException {
    array("a.zarr", "2");
    edit("a.zarr/.zarray", "'compressor':null", "'compressor':{'id':'bz2'}");
    assertRefused("a.zarr", ".zarray: the codec \"bz2\" is not supported");
    edit("a.zarr/.zarray", "'filters':null", "'filters':[{'id':'delta'}]");
    assertRefused("a.zarr", ".zarray: the filter \"delta\" is not supported");
  }

  @ParameterizedTest
  @ValueSource(strings = {"../b.zarr", "0/../../b.zarr", "/tmp", "..\\\\b.zarr", "file:b", "."})
  void noPathLeadsOutOfTheStore(String path) throws IOException {
    array("b.zarr", "1,1", 1);
    group("a.zarr", "{" + multiscales("yx", "1,1").replace("'0'", "'" + path + "'") + "}");
    assertRefused("a.zarr", "does not lead to a part of the store");
  }

  @Test
  void whatIsNoStoreIsRefused() throws IOException {
    put("file.zarr", "{}");
    assertRefused("file.zarr", "a Zarr store is a folder");
    put("deep.zarr/zarr.json", "[".repeat(100_000));
    assertRefused("deep.zarr", "not valid JSON");
    put("folder.zarr/a", "");
    assertRefused("folder.zarr", "no Zarr store");
    group("ring.zarr", "{}");
    Files.createSymbolicLink(folder.resolve("ring.zarr/again"), folder.resolve("ring.zarr"));
    assertRefused("ring.zarr", "no image and no array");
  }

  @ParameterizedTest
  @CsvSource({
    "python3-zarr/blosc-lz4-1, 0.0.0",
    "python3-zarr/blosc-zstd-2, 0.0.0",
    "python3-zarr/blosc-blosclz-1, 0.0.0",
    "python3-zarr/blosc-snappy-1, 0.0.0",
    "python3-zarr/blosc-zlib-1, 0.0.0",
    "python3-zarr/blocks-zstd, 0.0.0",
    "python3-zarr/zstd, 0.0.0",
    "python3-zarr/gzip, 0.0.0",
    "python3-zarr/lz4, 0.0.0",
    "shards/outer, c/0/0/0"
  })
  void aMutatedChunkIsReadOrNamed(String name, String key) throws IOException {
    Path store = fixture(name);
    byte[] sound = Files.readAllBytes(store.resolve(key));
    SplittableRandom random = new SplittableRandom(name.hashCode());
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Files.write(store.resolve(key), FuzzTest.mutated(sound, random));
      try {
        SampleFiles.read(store);
      } catch (DataFileException e) {
        assertThat(e.getMessage()).contains(" " + key + ": ").hasLineCount(1);
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(ROUNDS / 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {".zattrs", "0/.zarray", "1/zarr.json"})
  void mutatedMetadataAreReadAndWrittenOrRefused(String file) throws IOException {
    group("a.zarr", "{" + multiscales("cyx", "1,1,1", "1,2,2") + "}");
    array("a.zarr/0", "1,2,2", 1, 2, 3, 4);
    String codecs = "{'name':'transpose','configuration':{'order':[2,0,1]}},'bytes','blosc'";
    array3("a.zarr/1", "uint8", "1,1,1", "1,2,2", sharding("1,1,2", "end", codecs));
    String sound = json(folder.resolve("a.zarr/" + file)).toString();
    List<Integer> starts =
        IntStream.range(1, sound.length())
            .filter(at -> ":[,".indexOf(sound.charAt(at - 1)) >= 0)
            .boxed()
            .toList();
    SplittableRandom random = new SplittableRandom(file.hashCode());
    int written = 0;
    for (int round = 0; round < ROUNDS; round++) {
      int at = starts.get(random.nextInt(starts.size()));
      String value = Matcher.quoteReplacement(VALUES.get(random.nextInt(VALUES.size())));
      String rest = sound.substring(at).replaceFirst("^(\\[[^\\[\\]]*]|[^,\\]}]*)", value);
      put("a.zarr/" + file, sound.substring(0, at) + rest);
      Samples samples;
      try {
        samples = read("a.zarr");
        write(samples, "out.zarr");
      } catch (DataFileException e) {
        assertThat(e.getMessage()).hasLineCount(1);
        continue;
      }
      assertSame(read("out.zarr"), samples);
      written++;
    }
    assertThat(written).isPositive();
    assertThat(names("")).containsExactly("a.zarr", "out.zarr");
  }
}
