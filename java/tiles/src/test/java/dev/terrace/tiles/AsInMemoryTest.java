package dev.terrace.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.terrace.AutoLambda;
import dev.terrace.Colour;
import dev.terrace.ImageData;
import dev.terrace.ImageDenoiser;
import dev.terrace.ImageLayout;
import dev.terrace.ImageReport;
import dev.terrace.Missing;
import dev.terrace.Noise;
import dev.terrace.Status;
import dev.terrace.io.SampleFiles;
import dev.terrace.io.SampleType;
import dev.terrace.io.Samples;
import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Axes, spacing, models and masks mean in tiles what they mean in memory. */
class AsInMemoryTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "YXC, 40x45x3, SEPARATE, GAUSSIAN, false",
    "YXC, 40x45x3, OPPONENT, GAUSSIAN, true",
    "CYX, 3x40x45, OPPONENT, POISSON, false",
    "TZCYX, 2x9x2x20x22, SEPARATE, POISSON, true",
    "XCY, 30x3x25, OPPONENT, GAUSSIAN, false",
    "ZYX, 1x400x330, SEPARATE, GAUSSIAN, false"
  })
  void channelsModelsAndTheAutomaticLambda(
      String axes, String shape, Colour colour, Noise noise, boolean gaps) throws IOException {
    Scene scene = gaps ? Scene.of(axes, shape).withGaps() : Scene.of(axes, shape);
    double[] exact = new double[scene.samples.length];
    ImageReport whole;
    try (ImageDenoiser denoiser =
        ImageDenoiser.on(scene.layout())
            .colour(colour)
            .noise(noise)
            .missing(Missing.SKIP)
            .build()) {
      whole = denoiser.solveInto(ImageData.of(scene.samples), ImageData.of(exact));
    }
    int side = scene.samples.length > 100_000 ? 200 : 16;
    TiledReport report =
        scene
            .solver(folder, side)
            .colour(colour)
            .noise(noise)
            .missing(Missing.SKIP)
            .tolerance(1e-9)
            .build()
            .denoise(out());
    assertThat(report.lambdas()).isEqualTo(whole.lambdas());
    assertThat(report.lambdas()[0]).isPositive();
    assertThat(report.noiseModels()).isEqualTo(whole.noiseModels());
    assertThat(report.choice()).isPresent();
    check(scene, report, whole, exact);
  }

  @ParameterizedTest
  @CsvSource({
    "0.25, 1, 0.7, false, 6",
    "0.25, 1, 0.7, false, 26",
    "1, 0, 1, false, 26",
    "1, 1, 1, true, 8",
    "0, 0, 0, false, 6"
  })
  void weightsAndSlices(double z, double y, double x, boolean slices, int neighbours)
      throws IOException {
    Scene scene = new Scene("ZYX", 12, 14, 19);
    ImageLayout layout = scene.layout().withAxisWeights(z, y, x).withNeighbours(neighbours);
    double[] exact = new double[scene.samples.length];
    ImageReport whole;
    try (ImageDenoiser denoiser = ImageDenoiser.on(slices ? layout.withSlices() : layout).build()) {
      whole = denoiser.solveInto(ImageData.of(scene.samples), 5, ImageData.of(exact));
    }
    TiledSolver.Builder builder =
        scene.solver(folder, 8).axisWeights(z, y, x).neighbours(neighbours).tolerance(1e-9);
    check(scene, (slices ? builder.slices() : builder).build().denoise(5, out()), whole, exact);
  }

  @ParameterizedTest
  @EnumSource(Missing.class)
  void aMaskHoldsInEveryChannel(Missing policy) throws IOException {
    Scene scene = new Scene("YXC", 30, 34, 2);
    Scene mask = new Scene("YX", 30, 34);
    BitSet inside = new BitSet();
    for (int node = 0; node < mask.samples.length; node++) {
      inside.set(node, mask.samples[node] < 160);
      mask.samples[node] = inside.get(node) ? 255 : 0;
    }
    double[] exact = new double[scene.samples.length];
    ImageReport whole;
    try (ImageDenoiser denoiser =
        ImageDenoiser.on(scene.layout()).missing(policy).mask(inside).build()) {
      whole = denoiser.solveInto(ImageData.of(scene.samples), 20, ImageData.of(exact));
    }
    TiledReport report =
        scene
            .solver(folder, 16)
            .missing(policy)
            .mask(mask.write(folder.resolve("mask.npy")))
            .tolerance(1e-9)
            .build()
            .denoise(20, out());
    assertThat(report.samplesPresent()).isEqualTo(2L * inside.cardinality());
    if (policy == Missing.FILL) {
      // Filled values need not be unique.
      Arrays.setAll(scene.samples, at -> inside.get(at / 2) ? scene.samples[at] : Double.NaN);
    }
    check(scene, report, whole, exact);
  }

  @Test
  void spacingTypeAndNodataComeFromTheFile() throws IOException {
    Scene scene = new Scene("ZYX", 10, 20, 22);
    List<Axis> axes =
        List.of(
            Axis.of('Z', 10).withSpacing(4, "mm"),
            Axis.of('Y', 20).withSpacing(1, "mm"),
            Axis.of('X', 22).withSpacing(2, "mm"));
    scene.samples[100] = -7;
    Path in = folder.resolve("in.nii");
    SampleFiles.write(
        Samples.of(new int[] {10, 20, 22}, SampleType.INT16, scene.samples).withAxes(axes), in);
    Path out = folder.resolve("out.zarr");
    TiledReport report =
        TiledSolver.on(in)
            .nodata(-7)
            .missing(Missing.SKIP)
            .tile(8)
            .tolerance(1e-11)
            .build()
            .denoise(9, out);
    scene.samples[100] = Double.NaN;
    double[] exact = new double[scene.samples.length];
    try (ImageDenoiser denoiser =
        ImageDenoiser.on(scene.layout().withSpacing(4, 1, 2)).missing(Missing.SKIP).build()) {
      double optimum =
          denoiser.solveInto(ImageData.of(scene.samples), 9, ImageData.of(exact)).objective();
      assertThat(report.objective()).isCloseTo(optimum, within(1e-10 * optimum));
    }
    assertThat(report.notes())
        .contains(
            "the voxel size gives the axes the weights 0.250, 1.00, 0.500",
            "1 of 4400 samples are missing; they are skipped");
    exact[100] = -7;
    Samples written = SampleFiles.read(out);
    assertThat(written.type()).isEqualTo(SampleType.INT16);
    assertThat(written.spacing()).containsExactly(4, 1, 2);
    assertThat(written.channels().get(0)).containsExactly(exact, within(0.501));
  }

  @Test
  void atLambdaZeroFillingKeepsTheSamplesAndHasTheLeastVariation() throws IOException {
    Scene scene = new Scene("YX", 40, 44).withGaps();
    double[] exact = new double[scene.samples.length];
    try (ImageDenoiser denoiser = ImageDenoiser.on(scene.layout()).missing(Missing.FILL).build()) {
      denoiser.solveInto(ImageData.of(scene.samples), 0, ImageData.of(exact));
    }
    TiledReport report = scene.solver(folder, 16).missing(Missing.FILL).build().denoise(0, out());
    double[] values = Scene.read(out());
    assertThat(report.status()).isEqualTo(Status.CONVERGED);
    assertThat(report.objective()).isZero();
    assertThat(scene.rms(values, scene.samples)).isZero();
    assertThat(Arrays.stream(values).filter(Double::isNaN)).isEmpty();
    double least = scene.objective(scene.layout().grid(), 1, exact);
    assertThat(scene.objective(scene.layout().grid(), 1, values))
        .isCloseTo(least, within(1e-4 * least));
  }

  @Test
  void aChannelWithoutSamplesIsNotFilled() throws IOException {
    Scene scene = new Scene("CYX", 2, 20, 20);
    Arrays.fill(scene.samples, 0, 400, Double.NaN);
    scene.solver(folder, 8).missing(Missing.FILL).build().denoise(5, out());
    double[] values = Scene.read(out());
    assertThat(IntStream.range(0, 800).filter(at -> Double.isNaN(values[at])))
        .hasSize(400)
        .allMatch(at -> at < 400);
  }

  @Test
  void lambdaIsChosenForAVolumeBeyondAnyArray() {
    LongToDoubleFunction noise = node -> 100 + 20 * new SplittableRandom(node).nextGaussian();
    long[] last = {0};
    LongToDoubleFunction watched =
        node -> {
          last[0] = Math.max(last[0], node);
          return noise.applyAsDouble(node);
        };
    AutoLambda choice =
        AutoLambda.of(
            ImageLayout.of("ZYX", 4000, 5000, 6000),
            Colour.SEPARATE,
            Noise.GAUSSIAN,
            List.of(watched),
            builder -> {});
    assertThat(choice.noise()).isCloseTo(20, within(1.0));
    assertThat(choice.lambda()).isGreaterThan(5);
    assertThat(last[0]).isBetween(60_000_000_000L, 120_000_000_000L);
  }

  private Path out() {
    return folder.resolve("out.npy");
  }

  private void check(Scene scene, TiledReport report, ImageReport whole, double[] exact)
      throws IOException {
    assertThat(report.status()).isEqualTo(Status.CONVERGED);
    assertThat(report.objective())
        .isCloseTo(whole.objective(), within(report.gap() + 1e-12 * whole.objective()));
    double[] values = Scene.read(out());
    assertThat(scene.rms(values, exact)).isLessThanOrEqualTo(report.rmsBound() + 1e-12);
    assertThat(report.rmsBound()).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource({"0", "9"})
  void aFilledPixelKeepsTheColoursThatItHas(double lambda) throws IOException {
    Scene scene = new Scene("YXC", 20, 22, 3).withGaps();
    double[] exact = new double[scene.samples.length];
    ImageReport whole;
    try (ImageDenoiser denoiser =
        ImageDenoiser.on(scene.layout()).colour(Colour.OPPONENT).missing(Missing.FILL).build()) {
      whole = denoiser.solveInto(ImageData.of(scene.samples), lambda, ImageData.of(exact));
    }
    TiledSolver.Builder builder =
        scene.solver(folder, 16).colour(Colour.OPPONENT).missing(Missing.FILL);
    check(scene, builder.tolerance(1e-9).build().denoise(lambda, out()), whole, exact);
  }

  @ParameterizedTest
  @CsvSource({"YX, 10x20", "X, 50"})
  void nothingIsFilledWithoutEdges(String axes, String shape) throws IOException {
    Scene scene = Scene.of(axes, shape).withGaps();
    scene
        .solver(folder, 8)
        .axisWeights(new double[axes.length()])
        .missing(Missing.FILL)
        .build()
        .denoise(5, out());
    assertThat(Scene.read(out())).isEqualTo(scene.samples);
  }

  @Test
  void aChannelWithoutSamplesCountsNothingInside() throws IOException {
    Scene scene = new Scene("CYX", 2, 20, 20);
    Arrays.fill(scene.samples, 0, 400, Double.NaN);
    TiledReport report =
        scene
            .solver(folder, 16)
            .missing(Missing.FILL)
            .threshold(120)
            .largest(true)
            .build()
            .cut(5, out());
    assertThat(report.inside())
        .isPositive()
        .isEqualTo(Arrays.stream(Scene.read(out())).filter(in -> in == 1).count());
  }

  @Test
  void aPictureMayHoldTheMaskInEqualColours() throws IOException {
    double[] grey = IntStream.range(0, 600).mapToDouble(at -> at % 30 < 21 ? 255 : 0).toArray();
    Path mask = folder.resolve("mask.png");
    Samples picture = Samples.of(new int[] {20, 30}, SampleType.UINT8, grey);
    SampleFiles.write(picture.withChannels(List.of(grey, grey, grey)), mask);
    TiledSolver solver = new Scene("YX", 20, 30).solver(folder, 16).mask(mask).build();
    assertThat(solver.denoise(5, out()).samplesPresent()).isEqualTo(20 * 21);

    SampleFiles.write(picture.withChannels(List.of(grey, grey, new double[600])), mask);
    assertThatThrownBy(() -> solver.denoise(5, out())).hasMessageContaining("same in each colour");
  }

  @ParameterizedTest
  @CsvSource({"X, 150000, 140000", "YX, 3x70000, 69000", "YX, 150x170, 130"})
  void rowsMayCrossTheBandsOfASavedTile(String axes, String shape, int side) throws IOException {
    Scene scene = Scene.of(axes, shape);
    scene.solver(folder, side).build().denoise(0, out());
    assertThat(Scene.read(out())).isEqualTo(scene.samples);
  }

  @Test
  void whatTheMaskPageOfAnIntegerTiffLeavesOutIsFilled() throws IOException {
    Scene scene = new Scene("YX", 30, 32).withGaps();
    double[] exact = new double[scene.samples.length];
    ImageReport whole;
    try (ImageDenoiser denoiser = ImageDenoiser.on(scene.layout()).missing(Missing.FILL).build()) {
      whole = denoiser.solveInto(ImageData.of(scene.samples), 20, ImageData.of(exact));
    }
    TiledSolver.Builder builder =
        TiledSolver.on(scene.writeMaskedTiff(folder.resolve("in.tif"))).tile(16);
    builder.missing(Missing.FILL).outputType(SampleType.FLOAT64).tolerance(1e-9);
    check(scene, builder.build().denoise(20, out()), whole, exact);
  }
}
