package dev.terrace.tiles;

import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.Backend;
import dev.terrace.Missing;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameBitsTest {
  @TempDir Path folder;

  /** Runs each task twice, the last first, on a copy of its stage as a cluster would get it. */
  private static final class Remote implements TaskRunner, TaskRunner.Host {
    @Override
    public <R extends Serializable> void run(
        Stage<R> stage, int count, ObjIntConsumer<R> done, BooleanSupplier cancelled)
        throws IOException {
      for (int task = count - 1; task >= 0; task--) {
        try (Worker<R> worker = copy(stage).open(this)) {
          worker.run(task);
          done.accept(copy(worker.run(task)), task);
        }
      }
    }

    @Override
    public Path path(URI location) {
      return Path.of(location);
    }

    @Override
    public boolean cancelled() {
      return false;
    }

    @SuppressWarnings("unchecked")
    private static <T> T copy(T object) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(object);
      }
      try (ObjectInputStream in =
          new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
        return (T) in.readObject();
      } catch (ClassNotFoundException e) {
        throw new IOException(e);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"YXC, 40x50x2, 8, SKIP", "ZYX, 17x18x20, 6, ERROR", "YX, 30x40, 4, FILL"})
  void onAnyThreadsBackendAndRunner(String axes, String shape, int neighbours, Missing policy)
      throws IOException {
    Scene scene =
        policy == Missing.ERROR ? Scene.of(axes, shape) : Scene.of(axes, shape).withGaps();
    List<UnaryOperator<TiledSolver.Builder>> ways =
        List.of(
            builder -> builder.threads(1),
            builder -> builder.threads(5).backend(Backend.JAVA),
            builder -> builder.threads(64),
            builder -> builder.runner(new Remote()));
    List<Object> answers = new ArrayList<>();
    for (UnaryOperator<TiledSolver.Builder> way : ways) {
      Path out = folder.resolve("out.npy");
      TiledReport report =
          way.apply(scene.solver(folder, 12).neighbours(neighbours).missing(policy).tolerance(1e-5))
              .build()
              .denoise(14, out);
      assertThat(report.passes()).isGreaterThan(2);
      answers.add(
          List.of(report.objective(), report.gap(), ByteBuffer.wrap(Files.readAllBytes(out))));
    }
    assertThat(answers).containsOnly(answers.get(0));
  }
}
