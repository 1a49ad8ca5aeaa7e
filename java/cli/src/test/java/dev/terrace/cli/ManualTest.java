package dev.terrace.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.terrace.ImageData;
import dev.terrace.ImageDenoiser;
import dev.terrace.ImageLayout;
import dev.terrace.io.SampleFiles;
import dev.terrace.io.Samples;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the transcripts in the manual. In a {@code console} block, {@code $ cat FILE} shows a file:
 * one that does not exist yet is created, and any other is compared. {@code $ terrace ...} must
 * print what follows it, but for times, the facts of the machine, and what rounding decides: gaps,
 * and the regions of a photo.
 */
class ManualTest extends CommandTestBase {
  private static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();
  private static final Pattern BLOCK = Pattern.compile("```console\n(.*?)```", Pattern.DOTALL);
  private static final Pattern VARIABLE =
      Pattern.compile(
          "(gap|at most) [-\\de.]+|\\(relative [^)]*\\)|[-\\de.]+ s,|\\w+ backend|\\d+ threads?|\\d{4,} regions");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "denoise.md",
        "colour-and-noise.md",
        "command-line.md",
        "files.md",
        "cuts.md",
        "segment.md",
        "labels.md",
        "missing.md"
      })
  void transcriptsAreTrue(String page) throws IOException {
    String text = Files.readString(ROOT.resolve("docs").resolve(page)).replace("\r\n", "\n");
    List<String> steps =
        BLOCK
            .matcher(text)
            .results()
            .flatMap(block -> Arrays.stream(block.group(1).split("(?m)^\\$ ")).skip(1))
            .toList();
    assertThat(steps).isNotEmpty();
    for (String step : steps) {
      String[] parts = step.split("\n", 2);
      String[] words = parts[0].split(" ");
      if (!words[0].equals("cat")) {
        assertThat(steady(transcript(words))).as(parts[0]).isEqualTo(steady(parts[1]));
      } else if (Files.exists(folder.resolve(words[1]))) {
        assertThat(folder.resolve(words[1])).hasContent(parts[1]);
      } else {
        Files.writeString(folder.resolve(words[1]), parts[1]);
      }
    }
  }

  @Test
  void javaExampleIsThisCodeAndWorks() throws IOException {
    picture("u.png", 24, 24, noisyHalves(576));
    Path input = folder.resolve("u.png");
    Path output = folder.resolve("w.png");
    Samples photo = SampleFiles.read(input);
    int[] shape = photo.shape();
    ImageLayout layout = ImageLayout.of("CYX", photo.channels().size(), shape[0], shape[1]);
    ImageData pixels = ImageData.of(photo.channels().toArray(new double[0][]));
    try (ImageDenoiser denoiser = ImageDenoiser.on(layout).build()) {
      denoiser.solveInto(pixels, pixels);
    }
    SampleFiles.write(photo, output);

    assertThat(read("w.png").channels().get(0)[40]).isCloseTo(80, within(5.0));
    String example =
        Files.readString(ROOT.resolve("docs/denoise.md")).split("```java|```\\s+`Samples`")[1];
    assertThat(Path.of("src/test/java/dev/terrace/cli/ManualTest.java"))
        .content(UTF_8)
        .containsIgnoringWhitespaces(example);
  }

  private String transcript(String[] words) {
    Outcome outcome =
        runWords(Arrays.stream(words).skip(1).map(this::located).toArray(String[]::new));
    return (outcome.err() + outcome.out())
        .replace("\r\n", "\n")
        .replace(File.separator, "/")
        .replace(folder.toString().replace(File.separator, "/") + "/", "")
        .replace(ROOT.toString().replace(File.separator, "/") + "/", "");
  }

  private String located(String word) {
    if (word.startsWith("samples/")) {
      return ROOT.resolve(word).toString();
    }
    return word.matches("[a-z-]+(\\.[a-z]+|/)") ? folder + File.separator + word : word;
  }

  private static String steady(String output) {
    return VARIABLE.matcher(output).replaceAll("*");
  }
}
