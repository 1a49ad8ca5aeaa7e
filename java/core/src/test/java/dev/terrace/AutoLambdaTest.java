package dev.terrace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.terrace.internal.lambda.Excerpt;
import dev.terrace.internal.lambda.NoiseLevel;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AutoLambdaTest {
  private static final double SIGMA = 10;

  /** Blocks of two levels on a gentle ramp. */
  private static double[] scene(int[] shape) {
    double[] scene = new double[Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
    int side = shape.length == 1 ? 150 : shape.length == 2 ? 13 : 5;
    for (int node = 0; node < scene.length; node++) {
      int parity = 0;
      int rest = node;
      for (int axis = shape.length - 1; axis >= 0; axis--) {
        parity += rest % shape[axis] / side;
        rest /= shape[axis];
      }
      scene[node] = 60 + 70 * (parity % 2) + 40.0 * node / scene.length;
    }
    return scene;
  }

  private static double[] noisy(double[] clean) {
    Random random = new Random(1);
    return Arrays.stream(clean).map(value -> value + SIGMA * random.nextGaussian()).toArray();
  }

  private static double error(SetFunction function, double[] u, double lambda, double[] clean) {
    double[] w = Terrace.denoise(function, u, lambda).values();
    return IntStream.range(0, w.length).mapToDouble(at -> Math.pow(w[at] - clean[at], 2)).sum();
  }

  private static void assertWithinHalfADecibel(SetFunction function, double[] clean) {
    double[] u = noisy(clean);
    AutoLambda choice = AutoLambda.of(function, u);
    double best =
        DoubleStream.of(0.35, 0.5, 0.7, 1.4, 2, 2.8)
            .map(factor -> error(function, u, factor * choice.lambda(), clean))
            .min()
            .orElseThrow();
    assertThat(choice.noise()).isCloseTo(SIGMA, within(1.5));
    assertThat(10 * Math.log10(error(function, u, choice.lambda(), clean) / best)).isLessThan(0.5);
  }

  private static WeightedGraph lattice(int side) {
    int[] right = IntStream.range(0, side * side).filter(node -> (node + 1) % side != 0).toArray();
    int[] from =
        IntStream.concat(Arrays.stream(right), IntStream.range(0, side * (side - 1))).toArray();
    int[] to = new int[from.length];
    Arrays.setAll(to, edge -> from[edge] + (edge < right.length ? 1 : side));
    return WeightedGraph.of(side * side, from, to);
  }

  @Test
  void nearTheBestOnASignal() {
    assertWithinHalfADecibel(Grid.of(6000), scene(new int[] {6000}));
  }

  @Test
  void nearTheBestOnAnImage() {
    assertWithinHalfADecibel(Grid.of(48, 48), scene(new int[] {48, 48}));
  }

  @Test
  void nearTheBestOnAVolume() {
    assertWithinHalfADecibel(Grid.of(16, 16, 16), scene(new int[] {16, 16, 16}));
  }

  @Test
  void nearTheBestOnAGraph() {
    assertWithinHalfADecibel(lattice(48), scene(new int[] {48, 48}));
  }

  @Test
  void missingSamplesAreIgnored() {
    for (SetFunction function :
        List.of(Grid.of(96 * 96), Grid.of(96, 96), Grid.of(16, 24, 24), lattice(96))) {
      double[] u = noisy(scene(function instanceof Grid grid ? grid.shape() : new int[] {96, 96}));
      double whole = AutoLambda.of(function, u).lambda();
      Random random = new Random(2);
      double[] scattered =
          Arrays.stream(u).map(value -> random.nextDouble() < 0.3 ? Double.NaN : value).toArray();
      double[] halved = u.clone();
      Arrays.fill(halved, 0, u.length / 2, Double.NaN);
      for (double[] gappy : List.of(scattered, halved)) {
        AutoLambda choice = ignoringGaps(function, node -> gappy[(int) node]);
        assertThat(choice.noise()).as("%s", function).isCloseTo(SIGMA, within(1.5));
        assertThat(choice.lambda() / whole).as("%s", function).isBetween(0.6, 1.7);
      }
      assertThat(ignoringGaps(function, node -> Double.NaN).lambda()).isZero();
      assertThat(ignoringGaps(function, node -> node == 5 ? 1 : Double.NaN).lambda()).isZero();
    }
  }

  @Test
  void aSmallPresentPartOfALargeImageIsFound() {
    double[] u = noisy(new double[1600]);
    LongToDoubleFunction island =
        node ->
            node / 2000 / 40 == 7 && node % 2000 / 40 == 31
                ? u[(int) (node / 2000 % 40 * 40 + node % 40)]
                : Double.NaN;
    assertThat(ignoringGaps(Grid.of(2000, 2000), island).noise()).isCloseTo(SIGMA, within(1.5));
  }

  private static AutoLambda ignoringGaps(SetFunction function, LongToDoubleFunction channel) {
    return AutoLambda.choose(function, List.of(channel), builder -> {});
  }

  @Test
  void excerptsAreBoundedAndKeepTheNoiseAndTheWeights() {
    double[] u = noisy(scene(new int[] {360_000}));
    List<SetFunction> functions =
        List.of(
            Grid.of(360_000),
            Grid.of(600, 600).withNeighbours(8),
            Grid.of(600, 600).withEdgeWeights((from, to) -> 1),
            Grid.of(3, 120_000),
            Grid.of(36, 100, 100).withAxisWeights(0, 1, 1),
            lattice(600));
    LongToDoubleFunction channel = node -> u[(int) node];
    for (SetFunction function : functions) {
      Excerpt excerpt =
          Excerpt.of(BuiltInFunction.describe(function).cut(), List.of(channel, channel));
      assertThat(excerpt.samples().length).isBetween(90_000, 100_000);
      assertThat(NoiseLevel.of(excerpt.cut(), excerpt.samples()))
          .as("%s", function)
          .isCloseTo(SIGMA, within(1.5));
      Set<Double> weights = new HashSet<>();
      excerpt.cut().forEachEdge((from, to, weight) -> weights.add(weight));
      assertThat(weights).containsExactly(1.0);
    }
  }

  @Test
  void clippedAndMaskedPartsDoNotHideTheNoise() {
    double[] clean = scene(new int[] {96, 96});
    Arrays.fill(clean, 0, 4000, 0);
    double[] u = Arrays.stream(noisy(clean)).map(value -> Math.max(0, value)).toArray();
    Arrays.fill(u, 0, 2000, 0);
    assertThat(NoiseLevel.of(BuiltInFunction.describe(Grid.of(96, 96)).cut(), u))
        .isCloseTo(SIGMA, within(1.5));
  }

  @Test
  void nearTheBestWhereNoiseIsClippedEverywhere() {
    Grid grid = Grid.of(96, 96);
    double[] clean = new double[grid.size()];
    Arrays.setAll(clean, node -> node < 3000 ? 0 : node % 96 < 48 ? 10 : 14);
    double[] u =
        Arrays.stream(noisy(clean)).map(value -> Math.max(0, Math.min(25, value))).toArray();
    double chosen = error(grid, u, AutoLambda.of(grid, u).lambda(), clean);
    double best =
        DoubleStream.of(5, 10, 20, 40)
            .map(lambda -> error(grid, u, lambda, clean))
            .min()
            .orElseThrow();
    assertThat(10 * Math.log10(chosen / best)).isLessThan(0.5);
  }

  @Test
  void nothingToRemoveGivesZero() {
    double[] drawing =
        Arrays.stream(scene(new int[] {48, 48})).map(value -> value > 110 ? 1 : 0).toArray();
    assertThat(AutoLambda.of(Grid.of(48, 48), drawing).lambda()).isZero();
    assertThat(AutoLambda.of(lattice(48), drawing).lambda()).isZero();
    assertThat(AutoLambda.of(Grid.of(400, 400), new double[160_000]).lambda()).isZero();
    assertThat(AutoLambda.of(Grid.of(3), new double[] {0, 1, 10}).lambda()).isZero();
    assertThat(AutoLambda.of(Grid.of(0), new double[0]).lambda()).isZero();
    assertThat(AutoLambda.of(Grid.of(48, 48).withWeight(0), noisy(drawing)).lambda()).isZero();
  }

  @Test
  void followsTheScaleAndNotTheBackend() {
    Grid grid = Grid.of(2000);
    double[] u = noisy(scene(grid.shape()));
    double lambda = AutoLambda.of(grid, u).lambda();
    assertThat(AutoLambda.of(grid, List.of(u), solver -> solver.backend(Backend.JAVA)).lambda())
        .isEqualTo(lambda);
    double[] tiny = Arrays.stream(u).map(value -> value * 0x1p-40).toArray();
    assertThat(AutoLambda.of(grid, tiny).lambda() * 0x1p40).isCloseTo(lambda, within(1e-6));
  }

  @Test
  void stoppedSearchStillGivesAUsableLambda() {
    Grid grid = Grid.of(48, 48);
    double[] u = noisy(scene(grid.shape()));
    assertThat(AutoLambda.of(grid, List.of(u), solver -> solver.cancelWhen(() -> true)).lambda())
        .isBetween(3.0, 15.0);
  }

  @Test
  void badInputIsNamed() {
    assertThatThrownBy(() -> AutoLambda.of(Grid.of(3), new double[] {1, Double.NaN, 3}))
        .hasMessageContaining("index 1");
    assertThatThrownBy(() -> AutoLambda.of(SetFunction.modular(1), new double[1]))
        .hasMessageContaining("Grid");
  }
}
