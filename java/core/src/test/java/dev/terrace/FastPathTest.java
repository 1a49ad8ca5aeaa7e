package dev.terrace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The default method on cuts, at sizes that brute force cannot reach. */
class FastPathTest {
  private static final int SIDE = 48;
  private static final Grid SQUARE = Grid.of(SIDE, SIDE);

  private static Denoised solve(Denoiser.Builder builder, double[] u, double lambda) {
    try (Denoiser denoiser = builder.build()) {
      return denoiser.solve(u, lambda);
    }
  }

  private static void assertCertified(Report result) {
    assertThat(result.converged()).isTrue();
    assertThat(result.certificate().gap()).isBetween(0.0, 1e-12 * Math.abs(result.objective()));
  }

  private static void assertSameAnswer(Denoised result, Denoised reference) {
    assertCertified(result);
    assertThat(result.values()).containsExactly(reference.values(), within(1e-10));
    assertThat(result.regions()).isEqualTo(reference.regions());
  }

  static Stream<Pictures> pictures() {
    return Arrays.stream(Pictures.values());
  }

  @ParameterizedTest
  @MethodSource("pictures")
  void agreesWithThePapersLoopAtEveryLambda(Pictures picture) {
    double[] u = picture.draw(SIDE, SIDE);
    for (double lambda : new double[] {0, 1e-9, 0.3, 25, 400, 1e9, 1e100}) {
      Denoised reference = solve(Denoiser.on(SQUARE).method(Method.ACTIVE_SET), u, lambda);
      for (Backend backend : Backends.all()) {
        Denoised result = solve(Denoiser.on(SQUARE).backend(backend), u, lambda);
        assertSameAnswer(result, reference);
        assertThat(Arrays.stream(result.regionLabels()).max().orElseThrow())
            .isEqualTo(result.regions() - 1);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pictures")
  void followsTheScaleAndTheOffsetOfTheData(Pictures picture) {
    double[] u = picture.draw(SIDE, SIDE);
    Denoised plain = Terrace.denoise(SQUARE, u, 25);
    for (double scale : new double[] {1e-90, 1e-12, 1e-9, 1e9, 1e12, 1e90}) {
      Denoised scaled =
          Terrace.denoise(SQUARE, Arrays.stream(u).map(x -> x * scale).toArray(), 25 * scale);
      assertCertified(scaled);
      assertThat(Arrays.stream(scaled.values()).map(x -> x / scale).toArray())
          .containsExactly(plain.values(), within(1e-10));
      assertThat(scaled.regions()).isEqualTo(plain.regions());
    }
    Denoised shifted = Terrace.denoise(SQUARE, Arrays.stream(u).map(x -> x + 1e6).toArray(), 25);
    assertCertified(shifted);
    assertThat(Arrays.stream(shifted.values()).map(x -> x - 1e6).toArray())
        .containsExactly(plain.values(), within(1e-8));
  }

  @Test
  void anOutlierCostsTheRestNoAccuracy() {
    double[] u = Pictures.NOISY_SCENE.draw(SIDE, SIDE);
    u[100] = 1e4;
    double[] mild = Terrace.denoise(SQUARE, u, 25).values();
    u[100] = 1e15;
    double[] wild = Terrace.denoise(SQUARE, u, 25).values();
    assertThat(wild[100]).isEqualTo(1e15 - 100);
    wild[100] = mild[100];
    assertThat(wild).containsExactly(mild, within(1e-10));
  }

  static Stream<Grid> grids() {
    Grid.EdgeWeights sixDecades =
        (from, to) -> Math.pow(10, 6 * new SplittableRandom(31L * from + to).nextDouble() - 4);
    return Stream.of(
        Grid.of(23, 31).withAxisWeights(0, 1),
        Grid.of(23, 31).withEdgeWeights(sixDecades),
        Grid.of(23, 31).withNeighbours(8),
        Grid.of(300, 2).withNeighbours(8),
        Grid.of(7, 9, 11).withAxisWeights(0.4, 1, 2),
        Grid.of(7, 1, 40),
        Grid.of(7, 9, 11).withNeighbours(26),
        Grid.of(9, 2, 2).withNeighbours(26).withEdgeWeights(sixDecades));
  }

  /** The same edges, listed, with the nodes numbered backwards. */
  private static WeightedGraph mirrorOf(Grid grid) {
    List<double[]> edges = new ArrayList<>();
    int last = grid.size() - 1;
    BuiltInFunction.describe(grid)
        .cut()
        .forEachEdge(
            (from, to, weight) -> edges.add(new double[] {last - from, last - to, weight}));
    return WeightedGraph.of(
        grid.size(),
        edges.stream().mapToInt(edge -> (int) edge[0]).toArray(),
        edges.stream().mapToInt(edge -> (int) edge[1]).toArray(),
        edges.stream().mapToDouble(edge -> edge[2]).toArray());
  }

  private static double[] reversed(double[] numbers) {
    return IntStream.range(0, numbers.length)
        .mapToDouble(k -> numbers[numbers.length - 1 - k])
        .toArray();
  }

  @ParameterizedTest
  @MethodSource("grids")
  void aGridAgreesWithItsListOfEdges(Grid grid) {
    double[] u = Pictures.NOISY_SCENE.draw(1, grid.size());
    double[] masses = new Random(2).doubles(grid.size(), -2, 2).map(x -> Math.pow(10, x)).toArray();
    double[] unary = Arrays.stream(u).map(x -> x - 130).toArray();
    WeightedGraph graph = mirrorOf(grid);
    for (Backend backend : Backends.all()) {
      Denoised implicit = solve(Denoiser.on(grid).backend(backend).nodeWeights(masses), u, 9);
      Denoised listed =
          solve(Denoiser.on(graph).backend(backend).nodeWeights(reversed(masses)), reversed(u), 9);
      assertCertified(implicit);
      assertCertified(listed);
      assertThat(reversed(listed.values())).containsExactly(implicit.values(), within(1e-9));
    }
    Minimum cut = Terrace.minimize(grid, unary, 4);
    assertCertified(cut);
    assertThat(
            Terrace.minimize(graph, reversed(unary), 4).smallest().stream()
                .map(node -> grid.size() - 1 - node))
        .containsExactlyInAnyOrderElementsOf(cut.smallest().stream().boxed().toList());
  }

  @ParameterizedTest
  @MethodSource("pictures")
  void aCutIsALevelSetOfTheDenoisedImage(Pictures picture) {
    double[] unary = Arrays.stream(picture.draw(SIDE, SIDE)).map(x -> (x - 100) / 10).toArray();
    double[] levels = Terrace.denoise(SQUARE, unary, 0.7).values();
    Minimum cut = Terrace.minimize(SQUARE, unary, 0.7);
    assertCertified(cut);
    assertThat(cut.smallest().stream().toArray())
        .isEqualTo(
            IntStream.range(0, levels.length).filter(node -> levels[node] > 1e-12).toArray());
    assertThat(cut.largest().stream().toArray())
        .isEqualTo(
            IntStream.range(0, levels.length).filter(node -> levels[node] > -1e-12).toArray());
  }

  static Stream<SetFunction> large() {
    return Stream.of(Grid.of(280, 300), Grid.of(84, 25, 40), mirrorOf(Grid.of(280, 300)));
  }

  /** These are large enough for several strips, parts of the relaxation and batches. */
  @ParameterizedTest
  @MethodSource("large")
  void givesTheSameBitsOnAnyBackendAndThreads(SetFunction function) {
    double[] u = Pictures.NOISY_SCENE.draw(280, 300);
    double[] unary = Arrays.stream(u).map(x -> (x - 130) / 3).toArray();
    Set<List<Object>> answers = new HashSet<>();
    for (Backend backend : Backends.all()) {
      for (int threads : new int[] {1, 2, 5}) {
        Denoised result = solve(Denoiser.on(function).backend(backend).threads(threads), u, 14.3);
        assertCertified(result);
        try (Minimizer minimizer =
            Minimizer.on(function).backend(backend).threads(threads).build()) {
          Minimum cut = minimizer.solve(unary, 4.1);
          answers.add(
              List.of(
                  result.valueBuffer(),
                  result.certificate().gap(),
                  result.counts(),
                  cut.smallest(),
                  cut.certificate().gap(),
                  cut.counts()));
        }
      }
    }
    assertThat(answers.size()).isOne();
  }

  @Test
  void aDitheredImageTakesFewSteps() {
    int side = 200;
    double[] u = new double[side * side];
    Arrays.setAll(u, node -> (node / side + node % side) % 2 * 150);
    Denoised result = Terrace.denoise(Grid.of(side, side), u, 60);
    assertThat(result.regions()).isOne();
    assertThat(result.counts().get("relaxationSteps")).isLessThanOrEqualTo(64);
  }

  @Test
  void aWarmStartSavesStepsAndChangesNothing() {
    Grid grid = Grid.of(120, 120);
    double[] u = Pictures.NOISY_SCENE.draw(120, 120);
    Denoised cold = Terrace.denoise(grid, u, 36);
    try (Denoiser denoiser = Denoiser.on(grid).build()) {
      Denoised coarse = denoiser.solve(u, 40);
      Denoised warm = denoiser.solve(u, 36, coarse);
      assertSameAnswer(warm, cold);
      assertThat(warm.counts().get("relaxationSteps"))
          .isLessThanOrEqualTo(cold.counts().get("relaxationSteps") * 2 / 3);
      assertSameAnswer(denoiser.solve(u, 36, coarse), cold);
      assertSameAnswer(
          denoiser.solve(u, 36, denoiser.solve(Pictures.DISC.draw(120, 120), 1e4)), cold);
      assertThat(denoiser.solve(u, 36).counts()).isEqualTo(cold.counts());
    }
  }

  @Test
  void aWarmStartBridgesAnyRatioOfLambdas() {
    double[] u = Pictures.NOISY_SCENE.draw(SIDE, SIDE);
    Denoised cold = Terrace.denoise(SQUARE, u, 10);
    for (Backend backend : Backends.all()) {
      try (Denoiser denoiser = Denoiser.on(SQUARE).backend(backend).build()) {
        for (double first : new double[] {1e-310, 1e-200, 1e200}) {
          assertSameAnswer(denoiser.solve(u, 10, denoiser.solve(u, first)), cold);
        }
      }
    }
  }

  @Test
  void aCutOfLargeWholeNumbersIsExact() {
    Minimum cut = Terrace.minimize(Grid.of(2, 2), new double[] {0x1p50 + 1, -0x1p50, 0, 0}, 0x1p51);
    assertThat(cut.objective()).isEqualTo(-1);
    assertThat(cut.certificate().gap()).isZero();
  }

  @Test
  void aStoppedCutIsNoWorseThanNothingOrAll() {
    double[] unary = Arrays.stream(Pictures.NOISE.draw(SIDE, SIDE)).map(x -> x - 127).toArray();
    double optimum = Terrace.minimize(SQUARE, unary, 30).objective();
    for (int looks = 0; looks < 8; looks++) {
      AtomicInteger left = new AtomicInteger(looks);
      try (Minimizer minimizer =
          Minimizer.on(SQUARE).cancelWhen(() -> left.getAndDecrement() <= 0).build()) {
        Minimum cut = minimizer.solve(unary, 30);
        double pull = cut.smallest().stream().mapToDouble(node -> unary[node]).sum();
        assertThat(cut.objective())
            .isCloseTo(30 * SQUARE.value(cut.smallest()) - pull, within(1e-9));
        assertThat(cut.objective())
            .isLessThanOrEqualTo(1e-9 - Arrays.stream(unary).sum())
            .isNotPositive();
        assertThat(cut.certificate().lowerBound()).isLessThanOrEqualTo(optimum + 1e-9);
      }
    }
  }

  @Test
  void watchingChangesNoBit() {
    double[] u = Pictures.NOISY_SCENE.draw(SIDE, SIDE);
    Denoised quiet = Terrace.denoise(SQUARE, u, 25);
    List<Progress> reports = new ArrayList<>();
    Denoised watched = solve(Denoiser.on(SQUARE).onProgress(reports::add), u, 25);
    assertThat(watched.values()).isEqualTo(quiet.values());
    assertThat(watched.counts()).isEqualTo(quiet.counts());
    assertThat(reports.get(0).objective() - quiet.objective())
        .isPositive()
        .isLessThanOrEqualTo(reports.get(0).certificate().gap());
  }

  /** Stops after more and more looks at the condition, and so in every phase. */
  @Test
  void stoppedAnywhereItGivesATrueGap() {
    Grid grid = Grid.of(64, 64);
    double[] u = Pictures.NOISY_SCENE.draw(64, 64);
    double optimum = Terrace.denoise(grid, u, 25).objective();
    Set<Boolean> askedBlocks = new HashSet<>();
    for (int looks = 0; ; looks++) {
      AtomicInteger left = new AtomicInteger(looks);
      Denoised result =
          solve(Denoiser.on(grid).cancelWhen(() -> left.getAndDecrement() <= 0), u, 25);
      if (result.converged()) {
        break;
      }
      askedBlocks.add(result.iterations() > 0);
      assertThat(result.certificate().lowerBound()).isLessThanOrEqualTo(optimum * (1 + 1e-15));
      assertThat(result.objective()).isGreaterThanOrEqualTo(optimum * (1 - 1e-15));
    }
    assertThat(askedBlocks).containsExactlyInAnyOrder(false, true);
  }
}
