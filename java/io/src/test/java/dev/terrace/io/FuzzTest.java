package dev.terrace.io;

import static dev.terrace.io.TestFiles.hex;
import static dev.terrace.io.TestFiles.join;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Mutates sound files with a fixed seed. A reader must give samples that can be written again, or
 * one line of refusal. {@code -Dfuzz.rounds=20000} makes a longer run.
 */
class FuzzTest extends FileTestBase {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 250);
  private static final List<String> TOKENS =
      List.of(
          "\n",
          "\r",
          ",",
          ";",
          "\t",
          " ",
          "\"",
          "#",
          "-",
          "e",
          ".",
          "\0",
          "\377",
          "\177\377\377\377",
          "\377\377\377\377",
          "\200\0\0\0",
          "\0\0\0\0",
          "99999999999999999999",
          "NaN",
          "sep=\"\n");

  private static byte[] seed(String name) throws IOException {
    byte[] volume =
        join(TestFiles.niftiHeader(ByteOrder.BIG_ENDIAN, 2, 2, 2).array(), new byte[16]);
    ByteBuffer stack = TestFiles.mrcHeader(ByteOrder.LITTLE_ENDIAN, 1, 2, 2, 4);
    byte[] map = join(stack.putInt(36, 2).putInt(88, 401).putInt(92, 8).array(), new byte[40]);
    BufferedImage texture = TestFiles.texture(9, 7, BufferedImage.TYPE_BYTE_GRAY);
    String hyperstack = "ImageJ=1\nimages=4\nchannels=2\nslices=2\nspacing=2.0\n";
    return switch (name) {
      case "a.npy" -> TestFiles.npy("<i2", true, "(2, 3)", new byte[12]);
      case "five.npy" -> TestFiles.npy("|u1", true, "(2, 1, 3, 2, 2)", new byte[24]);
      case "two.nii" ->
          join(
              TestFiles.nifti2Header(ByteOrder.LITTLE_ENDIAN, 2, 1, 2, 2, 2).array(), new byte[32]);
      case "a.mrc" -> map;
      case "a.map.gz" -> TestFiles.gzip(map);
      case "half.mrc" ->
          join(TestFiles.mrcHeader(ByteOrder.BIG_ENDIAN, 101, 3, 2, 2).array(), new byte[8]);
      case "exif.jpg" -> PictureMetadataTest.jpeg(6);
      case "a.nii" -> volume;
      case "a.nii.gz" -> TestFiles.gzip(volume);
      case "a.pgm" -> "P2\n# note\n2 2\n255\n1 2\n3 4\n".getBytes(US_ASCII);
      case "lzw.tif" -> TestFiles.compressedTiff(texture, "LZW", false);
      case "tiled.tif" -> TestFiles.compressedTiff(texture, "PackBits", true);
      case "stack.tif" ->
          TestFiles.tiff(
              hex("0102030405060708"), hyperstack, 256, 2, 257, 1, 258, 8, 274, 1, 277, 1, 338, 2);
      case "ome.tif", "imagej.tif", "shaped.tif", "geo.tif", "zstd.tif" -> GeoTiffTest.seed(name);
      case "a.jpg" -> TestFiles.encode("jpeg", texture, settings -> {});
      case "a.csv" -> "Title\n\nid,rate,note\n01,1.5,\"a,b\"\n02,-2,c\n".getBytes(UTF_8);
      case "a.txt" -> "# t y\n0 1,5\n1 2\n".getBytes(UTF_8);
      case "a.edges" -> "from;to;weight\na;b;1,5\nb;c;2\n".getBytes(UTF_8);
      case "r.txt" -> "\"x\" \"y\"\n\"1\" NA 5 # why\n\"2\" 2 4\n".getBytes(UTF_8);
      case "gaps.csv" -> "\"\",\"g\",\"y\"\n\"1\",a,\"\"\n,,\n\"3\",b,4\n".getBytes(UTF_8);
      case "matrix.tab" -> "# an image\n1\t2\t3\n4\t\t6\n".getBytes(UTF_8);
      case "a.mtx" ->
          "%%MatrixMarket matrix coordinate real general\n% x\n3 3 2\n2 1 1.5\n1 2 1\n"
              .getBytes(UTF_8);
      case "a.gal" -> "0 3 layer id\na 1\nb\nc 0\n\nb 1\na\n".getBytes(UTF_8);
      default -> "c x\np max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 inf\n".getBytes(UTF_8);
    };
  }

  static byte[] mutated(byte[] bytes, SplittableRandom random) {
    // Most of a long header is text or unused; its numbers come first.
    int at =
        random.nextInt(Math.min(bytes.length, random.nextInt(3) == 0 ? 128 : bytes.length) + 1);
    byte[] token =
        random.nextBoolean()
            ? TOKENS.get(random.nextInt(TOKENS.size())).getBytes(ISO_8859_1)
            : new byte[] {(byte) random.nextInt(random.nextBoolean() ? 9 : 256)};
    int removed =
        switch (random.nextInt(8)) {
          case 0 -> 0;
          case 1 -> random.nextInt(20);
          default -> token.length;
        };
    int rest = Math.min(bytes.length, at + removed);
    return join(Arrays.copyOf(bytes, at), token, Arrays.copyOfRange(bytes, rest, bytes.length));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.npy",
        "five.npy",
        "two.nii",
        "a.mrc",
        "a.map.gz",
        "half.mrc",
        "exif.jpg",
        "a.nii",
        "a.nii.gz",
        "a.pgm",
        "lzw.tif",
        "tiled.tif",
        "stack.tif",
        "ome.tif",
        "imagej.tif",
        "shaped.tif",
        "geo.tif",
        "zstd.tif",
        "a.jpg",
        "a.csv",
        "a.txt",
        "r.txt",
        "gaps.csv",
        "matrix.tab",
        "a.edges",
        "a.mtx",
        "a.gal",
        "a.max"
      })
  void readsOrRefuses(String name) throws IOException {
    Samples nodes = SampleFiles.read(file("nodes.csv", "id,v\na,1\nb,2\nc,3\n"));
    byte[] seed = seed(name);
    use(file(name, seed), nodes);
    fuzz(
        name,
        name.hashCode(),
        ROUNDS,
        random -> {
          byte[] bytes = seed;
          for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            bytes = mutated(bytes, random);
          }
          return bytes;
        },
        file -> use(file, nodes));
  }

  @ParameterizedTest
  @MethodSource("dev.terrace.io.PngSeed#all")
  void pngSeedsGiveTheirSamples(PngSeed seed) throws IOException {
    Samples samples = read("a.png", seed.bytes());
    List<double[]> planes = new ArrayList<>(samples.channels());
    samples.alpha().ifPresent(planes::add);
    boolean indexed = seed.colourType() == PngSeed.INDEXED;
    // Greys of a few bits widen to 8 where they have a transparent colour.
    double gain = samples.type().max() / SampleType.unsigned(seed.bits()).max();
    for (int band = 0; band < (indexed ? 3 : seed.bands()); band++) {
      double[] expected = new double[PngSeed.WIDTH * PngSeed.HEIGHT];
      for (int at = 0; at < expected.length; at++) {
        expected[at] =
            indexed ? PngSeed.paletteEntry(seed.sample(at, 0), band) : gain * seed.sample(at, band);
      }
      assertThat(planes.get(band)).containsExactly(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("dev.terrace.io.PngSeed#all")
  void readsOrRefusesPng(PngSeed seed) throws IOException {
    int rounds = ROUNDS / 5;
    int refused =
        fuzz(
            "a.png",
            seed.toString().hashCode(),
            rounds,
            random -> seed.mutated(random, bytes -> mutated(bytes, random)),
            file -> assertWritesSoundPng(SampleFiles.read(file)));
    assertThat(refused).as("mutants get past the checksums").isLessThan(rounds * 9 / 10);
  }

  /** The JDK's reader, when it reads the metadata too, must take what is written. */
  private void assertWritesSoundPng(Samples samples) throws IOException {
    Path written = folder.resolve("out.png");
    ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
    assertThatCode(
            () -> {
              assertSame(rewritten(samples, "out.png"), samples);
              try (ImageInputStream in = new FileImageInputStream(written.toFile())) {
                reader.setInput(in);
                reader.readAll(0, null);
              }
            })
        .doesNotThrowAnyException();
  }

  private interface Mutator {
    byte[] next(SplittableRandom random) throws IOException;
  }

  private interface Use {
    void accept(Path file) throws IOException;
  }

  /** Returns how many mutants were refused. */
  private int fuzz(String name, long seed, int rounds, Mutator mutator, Use use)
      throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    int refused = 0;
    for (int round = 0; round < rounds; round++) {
      byte[] bytes = mutator.next(random);
      try {
        use.accept(file(name, bytes));
      } catch (DataFileException e) {
        assertThat(e.getMessage()).hasLineCount(1).hasSizeLessThan(1000);
        refused++;
      } catch (RuntimeException | OutOfMemoryError | AssertionError e) {
        throw new AssertionError(name + " of " + HexFormat.of().formatHex(bytes), e);
      }
    }
    assertThat(refused).isPositive();
    return refused;
  }

  private void use(Path file, Samples nodes) throws DataFileException {
    String name = file.getFileName().toString();
    if (name.endsWith(".max")) {
      FlowProblem problem = FlowProblem.read(file);
      assertThat(Arrays.stream(problem.to())).allMatch(node -> node >= 0 && node < problem.nodes());
    } else if (name.matches(".*\\.(edges|mtx|gal)")) {
      assertThat(Arrays.stream(EdgeList.read(file, nodes).to()))
          .allMatch(node -> node >= 0 && node < 3);
    } else if (name.equals("gaps.csv") || name.equals("matrix.tab")) {
      TableOptions gaps = TableOptions.defaults().withMissingAsNaN(true);
      TableOptions options =
          name.equals("gaps.csv") ? gaps.withGroupColumn("g") : gaps.withMatrix(true);
      SampleFiles.write(
          SampleFiles.read(file, options).withColumnName("z"), folder.resolve("out.tsv"));
    } else {
      readCorner(file);
      SampleFiles.write(SampleFiles.read(file), folder.resolve("out-" + name));
    }
  }

  /** A store takes far larger claims than the whole reader, so it meets other faults. */
  private static void readCorner(Path file) throws DataFileException {
    try (SampleStore store = SampleStore.open(file)) {
      long[] origin = store.axes().stream().mapToLong(a -> Math.max(0, a.extent() - 2)).toArray();
      int[] extents = store.axes().stream().mapToInt(a -> (int) Math.min(2, a.extent())).toArray();
      store.read(origin, extents, new double[Arrays.stream(extents).reduce(1, (a, b) -> a * b)]);
    } catch (DataFileException refusal) {
      assertThatThrownBy(() -> SampleFiles.read(file)).isInstanceOf(DataFileException.class);
      throw refusal;
    }
  }
}
