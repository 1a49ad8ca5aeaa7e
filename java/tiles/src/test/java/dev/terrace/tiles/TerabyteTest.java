package dev.terrace.tiles;

import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.Missing;
import dev.terrace.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A Zarr array without chunks has any size, so a solve of one can be begun and stopped. */
class TerabyteTest {
  @TempDir Path folder;

  private TiledSolver.Builder solver(String axes, String shape, String fill) throws IOException {
    Path in = Files.createDirectory(folder.resolve("in.zarr"));
    Files.writeString(
        in.resolve(".zarray"),
        """
        {"zarr_format": 2, "shape": [%s], "chunks": [%s], "dtype": "<f4", "fill_value": %s,
         "order": "C", "compressor": null, "filters": null}
        """
            .formatted(
                shape.replace('x', ','), shape.replaceAll("\\d+", "64").replace('x', ','), fill));
    return TiledSolver.on(in).axes(axes).threads(1);
  }

  @ParameterizedTest
  @CsvSource({"ZYX, 6400x6400x6400, 64, 1000000", "YX, 64x5000000000, 1000, 5000000"})
  void theFirstTilesAreSolved(String axes, String shape, int side, int tiles) throws IOException {
    TiledSolver.Builder builder = solver(axes, shape, "7").tile(side);
    assertThat(builder.fitsInMemory()).isFalse();
    AtomicReference<TiledProgress> last = new AtomicReference<>();
    TiledReport report =
        builder
            .onProgress(last::set)
            .cancelWhen(() -> last.get() != null && last.get().tilesDone() > 1)
            .build()
            .denoise(folder.resolve("out.zarr"));
    assertThat(report.status()).isEqualTo(Status.CANCELLED);
    assertThat(report.tiles()).isEqualTo(tiles);
    assertThat(last.get().tilesDone()).isGreaterThan(1);
  }

  @Test
  void theSearchForSamplesToChooseLambdaFromCanBeStopped() throws IOException {
    AtomicInteger asked = new AtomicInteger();
    TiledReport report =
        solver("ZYX", "6400x6400x6400", "\"NaN\"")
            .missing(Missing.SKIP)
            .cancelWhen(() -> asked.incrementAndGet() > 200)
            .build()
            .denoise(folder.resolve("out.zarr"));
    assertThat(report.status()).isEqualTo(Status.CANCELLED);
    assertThat(report.passes()).isZero();
    assertThat(folder.resolve("out.zarr.partial")).doesNotExist();
  }
}
