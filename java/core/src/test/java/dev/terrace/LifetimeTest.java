package dev.terrace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.terrace.internal.memory.Scope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Memory, threads and stopping. Every test must give back all that it took off the heap. */
class LifetimeTest {
  private static final Grid GRID = Grid.of(16, 16);
  private static final double[] SCENE = Pictures.NOISY_SCENE.draw(16, 16);

  // Scopes that other tests left to the collector can only lower the count meanwhile.
  private final long liveAtStart = Scope.liveBytes();

  @AfterEach
  void nothingLeaks() {
    assertThat(Scope.liveBytes()).isLessThanOrEqualTo(liveAtStart);
  }

  /** Solves, and acts on the denoiser at each report of progress. */
  private static Denoised solveAnd(Method method, Consumer<Denoiser> action) {
    AtomicReference<Denoiser> self = new AtomicReference<>();
    Denoiser.Builder builder = Denoiser.on(GRID).method(method);
    try (Denoiser denoiser = builder.onProgress(progress -> action.accept(self.get())).build()) {
      self.set(denoiser);
      return denoiser.solve(SCENE, 25);
    }
  }

  private static void assertStoppedHonestly(Denoised result, Status status) {
    assertThat(result.status()).isEqualTo(status);
    assertThat(Terrace.denoise(GRID, SCENE, 25).objective())
        .isBetween(result.certificate().lowerBound(), result.objective());
  }

  @ParameterizedTest
  @EnumSource
  void closingOrCancellingFromAnotherThreadStopsTheSolve(Method method) {
    assertStoppedHonestly(
        solveAnd(method, denoiser -> CompletableFuture.runAsync(denoiser::close).join()),
        Status.CANCELLED);
    assertStoppedHonestly(
        solveAnd(method, denoiser -> CompletableFuture.runAsync(denoiser::cancel).join()),
        Status.CANCELLED);
  }

  @ParameterizedTest
  @EnumSource
  void anInterruptStopsTheSolveAndStaysSet(Method method) {
    Denoised result = solveAnd(method, denoiser -> Thread.currentThread().interrupt());
    assertThat(Thread.interrupted()).isTrue();
    assertStoppedHonestly(result, Status.INTERRUPTED);
  }

  @ParameterizedTest
  @EnumSource
  void aTimeLimitStopsTheSolveAndThePath(Method method) {
    try (Denoiser denoiser = Denoiser.on(GRID).method(method).timeLimit(Duration.ZERO).build()) {
      List<Denoised> path = denoiser.path(SCENE, 25, 20);
      assertThat(path).hasSize(1);
      assertStoppedHonestly(path.get(0), Status.TIME_LIMIT);
    }
  }

  @Test
  void aCancelOrCloseThatComesTooLateForOneSolveStillEndsThePath() {
    for (Consumer<Denoiser> stop : List.<Consumer<Denoiser>>of(Denoiser::cancel, Denoiser::close)) {
      AtomicReference<Denoiser> self = new AtomicReference<>();
      Consumer<Progress> onceSolved =
          progress -> {
            if (progress.certificate().relativeGap() < 1e-12) {
              stop.accept(self.get());
            }
          };
      try (Denoiser denoiser = Denoiser.on(Grid.of(SCENE.length)).onProgress(onceSolved).build()) {
        self.set(denoiser);
        assertThat(denoiser.path(SCENE, 25, 20, 15)).hasSize(1).allMatch(Denoised::converged);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void anAnswerStoppedShortPaysForAnEnormousLambda(Method method) {
    Grid chain = Grid.of(SCENE.length);
    Denoiser.Builder builder = Denoiser.on(chain).method(method).timeLimit(Duration.ZERO);
    Denoised result = Solves.denoise(builder, SCENE, 1e60);
    assertThat(result.objective()).isGreaterThanOrEqualTo(1e60 * chain.lovasz(result.values()));
    assertThat(result.certificate().lowerBound())
        .isLessThanOrEqualTo(Terrace.denoise(chain, SCENE, 1e60).objective());
  }

  @ParameterizedTest
  @EnumSource
  void aFailedSolveLeavesNoTrace(Method method) {
    AtomicBoolean failing = new AtomicBoolean(true);
    Denoiser.Builder builder = Denoiser.on(GRID).method(method);
    Denoised fresh = Solves.denoise(builder, SCENE, 25);
    builder.onProgress(progress -> assertThat(failing).isFalse());
    try (Denoiser denoiser = builder.build()) {
      assertThatThrownBy(() -> denoiser.solve(SCENE, 90)).isInstanceOf(AssertionError.class);
      failing.set(false);
      Denoised again = denoiser.solve(SCENE, 25, WarmStart.latest());
      assertThat(again.values()).isEqualTo(fresh.values());
      assertThat(again.counts()).isEqualTo(fresh.counts());
    }
  }

  @Test
  void useAfterCloseOrFromInsideASolveThrows() {
    Denoiser denoiser = Denoiser.on(GRID).build();
    Minimizer minimizer = Minimizer.on(GRID).build();
    Denoised result = denoiser.solve(SCENE, 1e6);
    denoiser.close();
    denoiser.close();
    minimizer.close();
    assertThatIllegalStateException().isThrownBy(() -> denoiser.solve(SCENE, 1));
    assertThatIllegalStateException().isThrownBy(() -> minimizer.solve(SCENE, 1));
    assertThat(result.regionLabels()).containsOnly(0);
    assertThatIllegalStateException()
        .isThrownBy(() -> solveAnd(Method.AUTO, busy -> busy.solve(SCENE, 1)))
        .withMessageContaining("inside its own solve");
  }

  @Test
  void closingAtAnyMomentNeverCrashes() {
    Grid grid = Grid.of(64, 64);
    double[] u = Pictures.NOISY_SCENE.draw(64, 64);
    double optimum = Terrace.denoise(grid, u, 25).objective();
    for (int round = 0; round < 60; round++) {
      Method method = Method.values()[round % Method.values().length];
      CompletableFuture<Void> begun = new CompletableFuture<>();
      Denoiser denoiser =
          Denoiser.on(grid).method(method).threads(3).cancelWhen(() -> signal(begun)).build();
      begun.thenRunAsync(denoiser::close);
      assertThat(denoiser.solve(u, 25).certificate().lowerBound()).isLessThan(optimum + 1e-6);
      denoiser.close();
    }
  }

  private static boolean signal(CompletableFuture<Void> begun) {
    begun.complete(null);
    return false;
  }

  @Test
  void collectionsDuringASolveFreeNothingEarly() {
    double[] u = Pictures.NOISY_SCENE.draw(1, 300_000);
    Grid chain = Grid.of(u.length);
    double[] expected = Terrace.denoise(chain, u, 25).values();
    CompletableFuture<Void> collector =
        CompletableFuture.runAsync(() -> IntStream.range(0, 5).forEach(round -> System.gc()));
    do {
      assertThat(Solves.largestDifference(Terrace.denoise(chain, u, 25).values(), expected))
          .isZero();
    } while (!collector.isDone());
  }

  @Test
  void tenThousandSolvesSomeFailing() {
    SetFunction supermodular = SetFunction.of(4, set -> Math.pow(set.cardinality(), 2));
    double[] fine = {0, 5, 1, 3};
    int failures = 0;
    for (int round = 0; round < 10_000; round++) {
      SetFunction function = round % 11 == 0 ? supermodular : Grid.of(2, 2);
      double[] u = round % 13 == 0 ? new double[] {0, Double.NaN, 1, 3} : fine;
      try {
        Solves.denoise(Denoiser.on(function).method(Method.values()[round % 5]), u, 1);
      } catch (IllegalArgumentException expected) {
        failures++;
      }
    }
    assertThat(failures).isEqualTo(910 + 770 - 70);
  }

  @Test
  void sixteenThreadsGetTheBitsOfOneByOne() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(16);
    try (Denoiser shared = Denoiser.on(GRID).build()) {
      List<Callable<Denoised>> solves = new ArrayList<>();
      for (int index = 0; index < 32; index++) {
        double lambda = index + 1;
        solves.add(() -> shared.solve(SCENE, lambda));
        solves.add(() -> Terrace.denoise(GRID, SCENE, lambda));
      }
      Collections.shuffle(solves, new Random(1));
      for (Future<Denoised> raced : threads.invokeAll(solves)) {
        assertThat(raced.get().values())
            .isEqualTo(Terrace.denoise(GRID, SCENE, raced.get().lambda()).values());
      }
    } finally {
      threads.shutdown();
    }
  }

  @ParameterizedTest
  @EnumSource
  void bytesNeededIsEnoughAndNotWildlyMore(Method method) {
    int size = 60 * 60;
    double[] u = Pictures.NOISY_SCENE.draw(60, 60);
    SetFunction region = SetFunction.concave(size, IntStream.range(0, size).toArray(), Math::sqrt);
    for (SetFunction function :
        List.of(Grid.of(size), Grid.of(60, 60), region, SetFunction.sum(Grid.of(size), region))) {
      long before = Scope.liveBytes();
      AtomicLong peak = new AtomicLong();
      Denoiser.Builder builder =
          Denoiser.on(function)
              .method(method)
              .backend(Backend.JAVA)
              .nodeWeights(new Random(1).doubles(size, 1, 2).toArray())
              .l1(1)
              .cancelWhen(() -> peak.accumulateAndGet(Scope.liveBytes() - before, Math::max) > 0);
      Solves.denoise(builder, u, 25);
      assertThat(builder.bytesNeeded()).isBetween(peak.get(), 2 * peak.get());
    }
  }
}
