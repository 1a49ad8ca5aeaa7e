package dev.terrace.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** A folder to make files in. */
abstract class FileTestBase {
  @TempDir Path folder;

  Path file(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  Path file(String name, String text) throws IOException {
    return file(name, text.getBytes(UTF_8));
  }

  /** Reads a file whole, and checks that reading it by region gives the same. */
  Samples read(String name, byte[] bytes) throws IOException {
    Path file = file(name, bytes);
    Samples samples = SampleFiles.read(file);
    RegionChecks.assertOpensAs(file, samples);
    return samples;
  }

  Samples rewritten(Samples samples, String name) throws IOException {
    SampleFiles.write(samples, folder.resolve(name));
    return SampleFiles.read(folder.resolve(name));
  }

  static double[] grey(Samples samples) {
    assertThat(samples.channels()).hasSize(1);
    return samples.channels().get(0);
  }

  static void assertSame(Samples actual, Samples expected) {
    assertThat(actual.shape()).isEqualTo(expected.shape());
    assertThat(actual.type()).isEqualTo(expected.type());
    assertThat(actual.channels().toArray()).isEqualTo(expected.channels().toArray());
    assertThat(actual.alpha().orElse(null)).isEqualTo(expected.alpha().orElse(null));
  }

  void assertRefused(String name, byte[] bytes, String cause) throws IOException {
    Path file = file(name, bytes);
    assertThatThrownBy(() -> SampleFiles.read(file))
        .isInstanceOf(DataFileException.class)
        .hasMessageStartingWith(file + ": ")
        .hasMessageContaining(cause);
  }
}
