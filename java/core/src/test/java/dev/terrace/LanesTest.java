package dev.terrace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fast decomposed method on chains that fill its lanes evenly, unevenly and not at all. */
class LanesTest {
  private static final int SIZE = 1500;

  /** Paths of many lengths through one hub, and a long ring. */
  private static WeightedGraph hubAndRing() {
    int[] from = IntStream.range(0, SIZE + 40).map(k -> k < SIZE ? k : 0).toArray();
    int[] to =
        IntStream.range(0, SIZE + 40)
            .map(k -> k < SIZE ? (k + 1) % SIZE : 35 * (k - SIZE) + 7)
            .toArray();
    return WeightedGraph.of(SIZE, from, to, new Random(2).doubles(from.length, 0, 2).toArray());
  }

  static Stream<SetFunction> cuts() {
    return Stream.of(
        Grid.of(SIZE),
        Grid.of(2, 750),
        Grid.of(500, 3),
        Grid.of(20, 75).withNeighbours(8),
        Grid.of(10, 10, 15),
        hubAndRing());
  }

  private static Denoiser.Builder decomposed(SetFunction cut) {
    return Denoiser.on(cut).method(Method.DECOMPOSED);
  }

  private static void assertAgrees(Denoised result, Denoised exact) {
    Solves.assertCertified(result);
    assertThat(result.objective()).isCloseTo(exact.objective(), within(2e-12 * exact.objective()));
  }

  @ParameterizedTest
  @MethodSource("cuts")
  void everyLayoutHasTheSameBitsOnBothBackends(SetFunction cut) {
    double[] u = Pictures.NOISY_SCENE.draw(30, 50);
    assertAgrees(Solves.denoiseEveryWay(decomposed(cut), u, 9), Terrace.denoise(cut, u, 9));
    double[] masses = new Random(3).doubles(SIZE, 0.2, 3).toArray();
    assertAgrees(
        Solves.denoiseEveryWay(decomposed(cut).nodeWeights(masses), u, 9),
        Solves.denoise(Denoiser.on(cut).nodeWeights(masses), u, 9));
  }

  @ParameterizedTest
  @MethodSource("cuts")
  void aPathMayRiseAndFall(SetFunction cut) {
    double[] u = Pictures.NOISY_SCENE.draw(30, 50);
    double[] lambdas = {10, 9, 30, 0.01, 5};
    try (Denoiser denoiser = decomposed(cut).build()) {
      List<Denoised> path = denoiser.path(u, lambdas);
      for (int step = 0; step < lambdas.length; step++) {
        assertAgrees(path.get(step), Terrace.denoise(cut, u, lambdas[step]));
      }
    }
  }

  /** Each edge of the last answer is full, and a round frees only those at the two ends. */
  @Test
  void aStartThatTakesTooManyRoundsIsDropped() {
    Grid chain = Grid.of(SIZE);
    double[] ramp = IntStream.range(0, SIZE).mapToDouble(node -> node).toArray();
    double[] faint = Arrays.stream(ramp).map(x -> x * 1e-9).toArray();
    for (Backend backend : Backends.all()) {
      try (Denoiser denoiser = decomposed(chain).backend(backend).build()) {
        Denoised result = denoiser.solve(faint, 1e-4, denoiser.solve(ramp, 1e-3));
        assertAgrees(result, Terrace.denoise(chain, faint, 1e-4));
        assertThat(result.sweeps()).isBetween(41.0, 60.0);
      }
    }
  }

  @Test
  void aFlatFrameConvergesAtOnceFromAnyStart() {
    Grid grid = Grid.of(30, 50);
    double[] u = Pictures.NOISY_SCENE.draw(30, 50);
    try (Denoiser denoiser = decomposed(grid).build()) {
      for (WarmStart start : List.of(denoiser.solve(u, 25), Terrace.denoise(grid, u, 25))) {
        Denoised result = denoiser.solve(new double[SIZE], 25, start);
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(result.iterations()).isOne();
      }
    }
  }

  @Test
  void anEasyProblemEndsSoonAtAToleranceOfZero() {
    double[] u = Pictures.NOISE.draw(30, 50);
    Denoised result = Solves.denoise(decomposed(Grid.of(30, 50)).tolerance(0), u, 0.01);
    Solves.assertCertified(result);
    assertThat(result.iterations()).isLessThan(40);
  }

  @Test
  void aListenerChangesNothingAndHearsTrueGaps() {
    Grid grid = Grid.of(30, 50);
    double[] u = Pictures.NOISY_SCENE.draw(30, 50);
    List<Progress> heard = new ArrayList<>();
    Denoised result = Solves.denoise(decomposed(grid).onProgress(heard::add), u, 25);
    assertThat(result.values()).isEqualTo(Solves.denoise(decomposed(grid), u, 25).values());
    assertThat(heard).hasSizeBetween(4, (int) result.iterations() / 4);
    for (Progress progress : heard) {
      assertThat(progress.objective() - progress.certificate().gap())
          .isLessThanOrEqualTo(result.objective() * (1 + 1e-14));
    }
  }
}
