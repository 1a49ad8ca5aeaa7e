package dev.terrace.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.terrace.io.SampleFiles;
import dev.terrace.io.SampleType;
import dev.terrace.io.Samples;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;

/** Runs command lines in this JVM, on files in a fresh folder. */
abstract class CommandTestBase {
  @TempDir Path folder;

  record Outcome(int status, String out, String err) {
    /** Returns a member of each JSON object that was printed. */
    List<String> members(String key) {
      return Pattern.compile("\"" + key + "\":(\"[^\"]*\"|[^,}]*)")
          .matcher(out)
          .results()
          .map(match -> match.group(1).replace("\"", ""))
          .toList();
    }

    double number(String key) {
      assertThat(members(key)).as(key).hasSize(1);
      return Double.parseDouble(members(key).get(0));
    }
  }

  /** Splits at spaces, and takes {@code @name} as a file in the folder. */
  Outcome run(String line) {
    String[] words =
        Arrays.stream(line.split(" "))
            .map(word -> word.replace("@", folder + File.separator))
            .toArray(String[]::new);
    return runWords(words);
  }

  static Outcome runWords(String... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Outcome(status, out.toString(), err.toString());
  }

  Outcome solve(String line) {
    Outcome outcome = run(line);
    assertThat(outcome.status).as(outcome.err).isZero();
    return outcome;
  }

  void assertRefused(String line, String cause) {
    Outcome outcome = run(line);
    assertThat(outcome.err).startsWith("terrace: ").hasLineCount(1).contains(cause);
    assertThat(outcome.status).isEqualTo(2);
    assertThat(outcome.out).isEmpty();
  }

  /** Writes text in which a slash ends a line. */
  void text(String name, String lines) throws IOException {
    Files.writeString(folder.resolve(name), lines.replace('/', '\n') + "\n");
  }

  void array(String name, int[] shape, double... values) throws IOException {
    SampleFiles.write(Samples.of(shape, SampleType.FLOAT64, values), folder.resolve(name));
  }

  void signal(String name, double... values) throws IOException {
    array(name, new int[] {values.length}, values);
  }

  void picture(String name, int height, int width, double[]... channels) throws IOException {
    SampleFiles.write(
        Samples.of(new int[] {height, width}, SampleType.UINT8, channels), folder.resolve(name));
  }

  Samples read(String name) throws IOException {
    return SampleFiles.read(folder.resolve(name));
  }

  void assertValues(String name, double... expected) throws IOException {
    assertThat(read(name).channels().get(0)).containsExactly(expected, within(1e-9));
  }

  /** Writes a chequerboard of 80 and 160, with noise of standard deviation 10. */
  void noisySquares(String name, int square, int... shape) throws IOException {
    Random random = new Random(square);
    double[] values = new double[Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
    for (int at = 0; at < values.length; at++) {
      int parity = 0;
      for (int axis = shape.length - 1, rest = at; axis >= 0; rest /= shape[axis--]) {
        parity += rest % shape[axis] / square;
      }
      values[at] = Math.rint(80 + 80 * (parity % 2) + 10 * random.nextGaussian());
    }
    array(name, shape, values);
  }

  /** Returns two halves, of 80 and of 160, with noise of standard deviation 10. */
  static double[] noisyHalves(int size) {
    Random random = new Random(size);
    return IntStream.range(0, size)
        .mapToDouble(at -> Math.rint((at < size / 2 ? 80 : 160) + 10 * random.nextGaussian()))
        .toArray();
  }
}
