package dev.terrace.tiles;

import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.Missing;
import dev.terrace.Noise;
import dev.terrace.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * States of format version 1, which every later release must go on from. Never record them anew: a
 * new format gets a new version, and a new archive beside this one.
 */
class StoredStateTest {
  @TempDir Path folder;

  @BeforeEach
  void unpack() throws IOException {
    try (ZipInputStream zip = new ZipInputStream(getClass().getResourceAsStream("/state-1.zip"))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
        Files.setLastModifiedTime(file, FileTime.fromMillis(1_700_000_000_000L));
      }
    }
  }

  private TiledSolver.Builder solver() {
    return TiledSolver.on(folder.resolve("in.npy"))
        .mask(folder.resolve("mask.npy"))
        .missing(Missing.SKIP)
        .neighbours(8)
        .tile(16);
  }

  @Test
  void aSolveGoesOnFromItsFlows() throws IOException {
    TiledReport resumed = check(solver().build(), 12, "going.npy");
    assertThat(resumed.resumedAfter()).isEqualTo(3);

    // Any flow would converge in the end, but only the right one leaves so few passes.
    TiledReport unbroken = solver().build().denoise(12, folder.resolve("unbroken.npy"));
    assertThat(resumed.passes()).isBetween(4, unbroken.passes() + 1);
  }

  @Test
  void aFinishedSolveIsWrittenFromItsValues() throws IOException {
    TiledReport resumed = check(solver().noise(Noise.POISSON).build(), 1, "finished.npy");
    assertThat(resumed.resumedAfter()).isEqualTo(resumed.passes());
  }

  private TiledReport check(TiledSolver solver, double lambda, String name) throws IOException {
    TiledReport report = solver.denoise(lambda, folder.resolve(name));
    assertThat(report.status()).isEqualTo(Status.CONVERGED);
    double[] values = Scene.read(folder.resolve(name));
    double[] exact = Scene.read(folder.resolve("exact-" + name));
    assertThat(new Scene("YX", 24, 30).rms(values, exact))
        .isLessThanOrEqualTo(report.rmsBound() + 1e-9);
    assertThat(report.rmsBound()).isLessThan(0.1);
    return report;
  }
}
