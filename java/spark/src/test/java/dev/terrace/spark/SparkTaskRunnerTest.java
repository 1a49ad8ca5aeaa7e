package dev.terrace.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.terrace.Status;
import dev.terrace.io.SampleFiles;
import dev.terrace.io.SampleType;
import dev.terrace.io.Samples;
import dev.terrace.tiles.TaskRunner;
import dev.terrace.tiles.TiledReport;
import dev.terrace.tiles.TiledSolver;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The contract of a runner, on two threads of this JVM that try each task twice. */
@Timeout(50)
class SparkTaskRunnerTest {
  private static final AtomicInteger COUNT = new AtomicInteger();

  @TempDir static Path folder;
  private static JavaSparkContext context;
  private static SparkTaskRunner runner;

  private interface Body extends Serializable {
    int run(TaskRunner.Host host, int task) throws IOException;
  }

  private record Result(int value) implements Serializable {}

  @BeforeAll
  static void start() {
    context =
        new JavaSparkContext(
            new SparkConf(false)
                .setMaster("local[2,2]")
                .setAppName("test")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.bindAddress", "127.0.0.1")
                .set("spark.ui.enabled", "false")
                .set("spark.master.rest.enabled", "false")
                .set("spark.hadoop.fs.mock.impl", MockFileSystem.class.getName())
                .set("spark.hadoop.fs.mock.impl.disable.cache", "true")
                .set("spark.hadoop.mock.root", folder.toString()));
    runner = SparkTaskRunner.of(context);
  }

  @AfterAll
  static void stop() {
    context.close();
  }

  @BeforeEach
  void reset() {
    COUNT.set(0);
  }

  private static TaskRunner.Stage<Result> stage(Body body) {
    return host -> task -> new Result(body.run(host, task));
  }

  private static List<Integer> run(int count, Body body, BooleanSupplier cancelled)
      throws IOException {
    List<Integer> values = new ArrayList<>();
    runner.run(stage(body), count, (result, task) -> values.add(result.value()), cancelled);
    return values;
  }

  private static void pause() {
    LockSupport.parkNanos(10_000_000);
  }

  @Test
  void eachResultComesOnceOnTheCallingThread() throws IOException {
    Thread caller = Thread.currentThread();
    List<Integer> tasks = new ArrayList<>();
    runner.run(
        stage((host, task) -> 3 * task),
        331,
        (result, task) -> {
          assertThat(Thread.currentThread()).isSameAs(caller);
          assertThat(result.value()).isEqualTo(3 * task);
          tasks.add(task);
        },
        () -> false);
    assertThat(tasks).containsExactlyInAnyOrderElementsOf(IntStream.range(0, 331).boxed().toList());
    assertThat(run(0, (host, task) -> 0, () -> false)).isEmpty();
  }

  @Test
  void aResultComesWhileOtherTasksRun() throws IOException {
    Body waitsForTheFirstResult =
        (host, task) -> {
          while (task == 1 && COUNT.get() == 0) {
            pause();
          }
          return task;
        };
    runner.run(stage(waitsForTheFirstResult), 2, (result, task) -> COUNT.addAndGet(1), () -> false);
    assertThat(COUNT).hasValue(2);
  }

  @Test
  void tasksFindTheDriversFiles() throws IOException {
    URI file = Files.writeString(runner.path("mock://store/n"), "42").toUri();
    Body reads = (host, task) -> Integer.parseInt(Files.readString(host.path(file)));
    assertThat(run(2, reads, () -> false)).containsExactly(42, 42);
  }

  @Test
  void aStoppedSolveOfZarrGoesOnToTheLocalBits() throws IOException {
    double[] noise = new Random(1).ints(50 * 60, 0, 100).asDoubleStream().toArray();
    SampleFiles.write(
        Samples.of(new int[] {50, 60}, SampleType.FLOAT64, noise), folder.resolve("u.zarr"));
    SampleFiles.write(SampleFiles.read(folder.resolve("u.zarr")), folder.resolve("w.zarr"));
    TiledReport local =
        TiledSolver.on(folder.resolve("u.zarr"))
            .tile(32)
            .build()
            .denoise(15, folder.resolve("local.zarr"));

    TiledSolver.Builder builder =
        TiledSolver.on(runner.path("mock://store/u.zarr")).tile(32).runner(runner);
    Path output = runner.path("mock://store/w.zarr");
    builder.onProgress(progress -> COUNT.set(progress.pass())).cancelWhen(() -> COUNT.get() > 1);
    assertThat(builder.build().denoise(15, output).status()).isEqualTo(Status.CANCELLED);
    TiledReport resumed = builder.cancelWhen(() -> false).build().denoise(15, output);

    assertThat(resumed.resumedAfter()).isEqualTo(1);
    assertThat(resumed.gap()).isEqualTo(local.gap());
    assertThat(SampleFiles.read(folder.resolve("w.zarr")).channels().get(0))
        .isEqualTo(SampleFiles.read(folder.resolve("local.zarr")).channels().get(0))
        .isNotEqualTo(noise);
    assertThat(folder.resolve("w.zarr.partial")).doesNotExist();
  }

  @Test
  void aCancelledStageEndsOnlyWhenItsTasksHave() throws IOException {
    Body slowToStop =
        (host, task) -> {
          COUNT.incrementAndGet();
          while (!host.cancelled()) {
            pause();
          }
          IntStream.range(0, 50).forEach(unused -> pause());
          COUNT.addAndGet(100);
          throw new CancellationException();
        };
    assertThat(run(40, slowToStop, () -> COUNT.get() >= 2)).isEmpty();
    assertThat(COUNT).hasValue(202);
    assertThat(run(1, (host, task) -> 7, () -> false)).containsExactly(7);
  }

  @Test
  void aFailureToReadIsTriedAgain() throws IOException {
    Body failsOnce =
        (host, task) -> {
          if (COUNT.getAndIncrement() == 0) {
            throw new IOException("not now");
          }
          return 7;
        };
    assertThat(run(1, failsOnce, () -> false)).containsExactly(7);
  }

  @Test
  void failuresArriveAsTheyWereThrown() {
    assertFails((host, task) -> fail(new NoSuchFileException("c/0")), NoSuchFileException.class);
    assertThat(COUNT.getAndSet(0)).isEqualTo(2);
    assertFails(
        (host, task) -> fail(new IllegalArgumentException("c/0")), IllegalArgumentException.class);
    assertFails((host, task) -> fail(new OutOfMemoryError("c/0")), OutOfMemoryError.class);
    assertThat(COUNT).as("neither is tried again").hasValue(2);
  }

  private static <T extends Throwable> int fail(T failure) throws T {
    COUNT.incrementAndGet();
    throw failure;
  }

  private static void assertFails(Body body, Class<? extends Throwable> type) {
    assertThatThrownBy(() -> run(1, body, () -> false)).isExactlyInstanceOf(type).hasMessage("c/0");
  }
}
