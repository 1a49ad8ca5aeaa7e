package dev.terrace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.internal.memory.Scope;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths on cuts, where the last two flows foretell the next. */
class PathTest {
  private static final int SIDE = 96;
  private static final Grid GRID = Grid.of(SIDE, SIDE);
  private static final double[] SCENE = Pictures.NOISY_SCENE.draw(SIDE, SIDE);

  static Stream<SetFunction> cuts() {
    Random random = new Random(1);
    int[] from = IntStream.range(0, 3 * SCENE.length).map(edge -> edge / 3).toArray();
    int[] to = Arrays.stream(from).map(node -> (node + random.nextInt(9)) % SCENE.length).toArray();
    return Stream.of(
        GRID,
        GRID.withEdgeWeights((i, j) -> (i + j) % 7 == 0 ? 0 : Math.pow(10, i % 3 - 1)),
        Grid.of(4, 24, SIDE).withNeighbours(26).withWeight(0.1),
        WeightedGraph.of(SCENE.length, from, to));
  }

  private static void assertSameAnswer(Denoised result, Denoised cold) {
    Solves.assertCertified(result);
    assertThat(Solves.largestDifference(result.values(), cold.values())).isLessThan(1e-10);
    assertThat(result.regions()).isEqualTo(cold.regions());
  }

  private static long count(Denoised result, String name) {
    return result.counts().get(name);
  }

  /** The list falls, crosses a power of two, repeats, turns back, leaps, and passes through 0. */
  @ParameterizedTest
  @MethodSource("cuts")
  void anyPathHasTheColdAnswersAndTheSameBitsEverywhere(SetFunction cut) {
    double[] lambdas = {20, 18, 16.2, 14.6, 14.6, 15, 14.8, 29, 56, 110, 1, 0.9, 0, 0.8, 0.7, 0.6};
    Set<List<Object>> distinct = new HashSet<>();
    List<Denoised> path = List.of();
    for (Backend backend : Backends.all()) {
      for (int threads : new int[] {1, 3}) {
        try (Denoiser denoiser = Denoiser.on(cut).backend(backend).threads(threads).build()) {
          path = denoiser.path(SCENE, lambdas);
        }
        distinct.add(path.stream().<Object>map(r -> List.of(r.valueBuffer(), r.counts())).toList());
      }
    }
    assertThat(distinct.size()).isOne();
    for (Denoised step : path) {
      assertSameAnswer(step, Terrace.denoise(cut, SCENE, step.lambda()));
    }
  }

  /** The unit of the relaxed flows halves between 33 and 30. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1, 1e12})
  void aForecastSavesBothStepsAndSearching(double scale) {
    double[] u = Arrays.stream(SCENE).map(x -> x * scale).toArray();
    try (Denoiser denoiser = Denoiser.on(GRID).build()) {
      Denoised scaled = denoiser.path(u, 33 * scale, 31.5 * scale).get(1);
      Denoised foretold = denoiser.path(u, 34.5 * scale, 33 * scale, 31.5 * scale).get(2);
      assertThat(count(foretold, "relaxationSteps")).isLessThan(count(scaled, "relaxationSteps"));
      assertThat(count(foretold, "augmentations")).isLessThan(count(scaled, "augmentations"));
    }
  }

  @Test
  void afterVastRegionsOrFarFromTheLastColdSolveAStepStartsCold() {
    try (Denoiser denoiser = Denoiser.on(GRID).build()) {
      double flat = denoiser.flatLambda(SCENE);
      for (double[] lambdas : new double[][] {{flat, 0.8 * flat}, {60, 40, 27, 18, 12}}) {
        Denoised last = denoiser.path(SCENE, lambdas).get(lambdas.length - 1);
        assertThat(last.counts()).isEqualTo(Terrace.denoise(GRID, SCENE, last.lambda()).counts());
      }
    }
  }

  @Test
  void otherDataOrAStopBreakThePathAndNoAnswer() {
    double[] other = Pictures.DISC.draw(SIDE, SIDE);
    boolean[] stop = {false};
    try (Denoiser denoiser = Denoiser.on(GRID).cancelWhen(() -> stop[0]).build()) {
      denoiser.path(SCENE, 30, 27, 24);
      Denoised result = denoiser.solve(other, 22, WarmStart.latest());
      assertSameAnswer(result, Terrace.denoise(GRID, other, 22));
      stop[0] = true;
      assertThat(denoiser.solve(other, 20, WarmStart.latest()).converged()).isFalse();
      stop[0] = false;
      for (double lambda : new double[] {18, 16}) {
        result = denoiser.solve(other, lambda, WarmStart.latest());
        assertSameAnswer(result, Terrace.denoise(GRID, other, lambda));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cuts")
  void bytesNeededCoversAPath(SetFunction cut) {
    long before = Scope.liveBytes();
    Denoiser.Builder builder = Denoiser.on(cut).backend(Backend.JAVA);
    try (Denoiser denoiser = builder.build()) {
      long built = Scope.liveBytes();
      denoiser.path(SCENE, 20, 18, 16);
      assertThat(Scope.liveBytes())
          .isGreaterThan(built)
          .isLessThanOrEqualTo(before + builder.bytesNeeded());
    }
  }
}
