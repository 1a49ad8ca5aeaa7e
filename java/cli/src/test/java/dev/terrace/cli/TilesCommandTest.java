package dev.terrace.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --tile} and {@code --memory}, against the same commands in memory. */
class TilesCommandTest extends CommandTestBase {
  @BeforeEach
  void writeInputs() throws IOException {
    noisySquares("u.npy", 7, 60, 70);
    noisySquares("v.npy", 5, 12, 30, 28);
    noisySquares("c.npy", 7, 35, 40, 3);
    array(
        "m.npy",
        new int[] {60, 70},
        IntStream.range(0, 4200).mapToDouble(at -> at % 70 > 9 ? 1 : 0).toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@u.npy",
        "@u.npy --lambda 9 --neighbours 8",
        "@u.npy --lambda 9 --axis-weights 2,0.5",
        "@u.npy --lambda 9 --mask @m.npy",
        "@u.npy --lambda 9 --method auto --backend java --threads 1",
        "@u.npy --noise poisson",
        "@v.npy --lambda 9",
        "@v.npy --lambda 9 --slices",
        "@v.npy --lambda 9 --axes TYX",
        "@c.npy --axes YXC --colour opponent"
      })
  void tilesSolveTheSameProblem(String problem) throws IOException {
    String[] words = (problem + " ").split(" ", 2);
    Outcome whole = solve("denoise " + words[0] + " @whole.npy " + words[1] + "--json");
    Outcome tiled =
        solve(
            "denoise "
                + words[0]
                + " @tiled.npy "
                + words[1]
                + "--json --tile 24 --tolerance 1e-9");
    assertThat(keys(tiled)).containsAll(keys(whole)).contains("tiles", "passes", "rmsBound");
    assertThat(tiled.members("regions")).containsExactly("null");
    assertThat(tiled.members("objectiveOf")).isEqualTo(whole.members("objectiveOf"));
    assertThat(tiled.number("lambda")).isEqualTo(whole.number("lambda"));
    assertThat(tiled.number("tiles")).isGreaterThan(1);
    assertThat(tiled.number("relativeGap")).isLessThanOrEqualTo(1e-9);
    double objective = whole.number("objective");
    assertThat(tiled.number("objective")).isCloseTo(objective, within(2e-9 * objective));
    assertThat(rmsDifference("tiled.npy", "whole.npy"))
        .isLessThanOrEqualTo(tiled.number("rmsBound") + 1e-6);
  }

  private static List<String> keys(Outcome outcome) {
    return Pattern.compile("\"(\\w+)\":")
        .matcher(outcome.out())
        .results()
        .map(key -> key.group(1))
        .toList();
  }

  private double rmsDifference(String one, String other) throws IOException {
    double[] a = read(one).channels().get(0);
    double[] b = read(other).channels().get(0);
    return Math.sqrt(
        IntStream.range(0, b.length).mapToDouble(at -> Math.pow(a[at] - b[at], 2)).sum()
            / b.length);
  }

  @ParameterizedTest
  @CsvSource({"npy,--json", "png,--json --largest"})
  void tilesCutTheSameSet(String format, String options) throws IOException {
    String rest = "." + format + " --lambda 3 --threshold 150 " + options;
    Outcome whole = solve("cut @u.npy @whole" + rest);
    Outcome tiled = solve("cut @u.npy @tiled" + rest + " --tile 24 --tolerance 1e-12");
    assertThat(keys(tiled)).containsAll(keys(whole));
    assertThat(tiled.number("objective")).isCloseTo(whole.number("objective"), within(1e-6));
    assertThat(tiled.number("inside")).isEqualTo(whole.number("inside"));
    assertThat(folder.resolve("tiled." + format))
        .hasSameBinaryContentAs(folder.resolve("whole." + format));
  }

  @Test
  void tilesStartWhenTheMemoryIsPassed() throws IOException {
    noisySquares("large.npy", 7, 600, 600);
    Outcome tiled = solve("denoise @large.npy @w.npy --lambda 3 --memory 12M --threads 1 --json");
    assertThat(tiled.err()).contains("beyond --memory").contains("solved in tiles");
    assertThat(tiled.number("relativeGap")).isLessThanOrEqualTo(1e-6);
    assertThat(tiled.number("tiles")).isGreaterThan(1);
    assertRefused("denoise @large.npy @w.npy --memory 12M --l1 1", "do not support --l1");

    Outcome fits = solve("denoise @u.npy @w.npy --lambda 3 --memory 0.5GiB --l1 1 --json");
    assertThat(fits.members("tiles")).isEmpty();
    assertThat(fits.err()).isEmpty();
  }

  @Test
  void aMissingSampleCountsTowardsTheMemory() throws IOException {
    noisySquares("large.npy", 7, 600, 600);
    String command = "denoise @large.npy @w.npy --lambda 3 --memory 40M --threads 1 --json";
    assertThat(solve(command).members("tiles")).isEmpty();
    double[] values = read("large.npy").channels().get(0);
    values[values.length - 1] = Double.NaN;
    array("large.npy", new int[] {600, 600}, values);
    assertThat(solve(command).members("tiles")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "--edges @e.csv, --edges",
    "--edge-weights @m.npy, --edge-weights",
    "--node-weights @m.npy, --node-weights",
    "--l1 1, --l1",
    "--lower 0, --lower",
    "--upper 0, --upper",
    "--start @u.npy, --start",
    "--lambda flat, --lambda flat",
    "--method active-set, --method active-set",
    "--compare @c.png, --compare",
    "--plot @c.png, --plot",
    "--regions @c.png, --regions",
    "--by a, --by"
  })
  void whatTilesCannotHonourIsRefusedByName(String option, String name) {
    assertRefused("denoise @u.npy @w.npy --tile 24 " + option, "do not support " + name);
    assertRefused("denoise @u.npy @w.npy --spark local " + option, "do not support " + name);
    assertThat(folder.resolve("w.npy")).doesNotExist();
  }

  @Test
  void badRequestsNameTheirCause() throws IOException {
    text("t.txt", "1/2/3");
    array("three.npy", new int[] {30, 7, 20}, new double[4200]);
    String three = Files.readString(folder.resolve("three.npy"), ISO_8859_1);
    String four = three.replace("(30, 7, 20", "(5,6, 7,20");
    Files.writeString(folder.resolve("four.npy"), four, ISO_8859_1);
    assertRefused("denoise @t.txt @w.txt --tile 24", "do not support tables");
    assertRefused("denoise @u.npy @u.npy --tile 24", "writing over the input");
    assertRefused("denoise @u.npy @m.npy --tile 24 --mask @m.npy", "m.npy");
    assertRefused("denoise @none.npy @w.npy --tile 24", "none.npy: no such file");
    assertRefused("denoise @four.npy @w.npy --tile 24", "--axes");
    assertRefused("denoise @u.npy @w.npy --tile 0", "side of a tile must be at least");
    assertRefused("denoise @u.npy @w.npy --memory 2000", "such as 2G");
    assertRefused("cut @u.npy @w.npy --lambda 1 --tile 24 --edges @t.txt", "support --edges");
    assertRefused("denoise @u.npy @w.npy --spark local --threads 2", "--threads");
    assertRefused("denoise @u.npy @w.npy --spark local", "terrace-spark.jar");
  }

  @Test
  void theTimeLimitWritesNothing() throws IOException {
    Files.writeString(folder.resolve("w.npy"), "earlier");
    Outcome stopped = run("denoise @u.npy @w.npy --tile 24 --time-limit 0 --json --quiet");
    assertThat(stopped.status()).isEqualTo(3);
    assertThat(stopped.members("status")).containsExactly("time-limit");
    assertThat(stopped.err()).hasLineCount(1).contains("the same command goes on");
    assertThat(folder.resolve("w.npy")).hasContent("earlier");
    assertThat(solve("denoise @u.npy @w.npy --tile 24").out()).contains("tiles of side 24");
  }

  @Test
  void severalInputsGoIntoAFolder() throws IOException {
    Outcome outcome = solve("denoise @u.npy @v.npy @out/ --tile 24 --format tif --json");
    assertThat(outcome.members("passes")).hasSize(2);
    assertThat(folder.resolve("out").toFile().list()).containsExactlyInAnyOrder("u.tif", "v.tif");
  }

  @Test
  void theBarShowsPassTilesGapAndTimeLeft() {
    StringWriter terminal = new StringWriter();
    try (ProgressMeter meter = new ProgressMeter(new PrintWriter(terminal), true)) {
      meter.showTiles("pass 1", 0, 64, Double.POSITIVE_INFINITY, Double.NaN);
      meter.showTiles("pass 3", 16, 64, 2.5e-5, 3725);
    }
    assertThat(terminal.toString().lines().map(String::strip))
        .containsExactly(
            "",
            "pass 1 [                    ] 0/64 tiles",
            "pass 3 [=====               ] 16/64 tiles, gap 2.5e-5, 1:02:05 left",
            "");
  }
}
