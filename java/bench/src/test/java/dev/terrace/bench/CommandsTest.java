package dev.terrace.bench;

import static dev.terrace.bench.Results.timed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.Backend;
import dev.terrace.Terrace;
import dev.terrace.bench.input.Field;
import dev.terrace.bench.result.Json;
import dev.terrace.bench.result.Measurement;
import dev.terrace.bench.result.Result;
import dev.terrace.bench.suite.Catalog;
import dev.terrace.bench.suite.Group;
import dev.terrace.bench.work.Resident;
import dev.terrace.io.SampleType;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
  private static final Path SAMPLE =
      Main.root().resolve("java/bench/src/test/resources/result-1.json");
  private static final boolean NATIVE = Terrace.info().backend() == Backend.NATIVE;

  @TempDir Path folder;
  private final StringWriter printed = new StringWriter();

  @Test
  void everyBenchmarkOfTerraceRunsUnderJmh() throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "run", "--smoke", "--no-rivals", "--forks=0", "--shrink=24", "--out=" + folder));
    Catalog.groups().stream()
        .map(Group::name)
        .filter(
            name ->
                !name.matches("startup|tiles.*") && (Resident.isKnown() || !name.equals("memory")))
        .forEach(arguments::add);
    if (!NATIVE) {
      arguments.add("--solver=java");
    }
    assertThat(bench(arguments.toArray(String[]::new))).as("%s", printed).isZero();
    assertThat(Result.read(folder.resolve("result.json")).measurements())
        .hasSizeGreaterThan(NATIVE ? 90 : 30)
        .allMatch(each -> each.median() > 0 && each.facts().containsKey("nodes"));
  }

  @Test
  void aForkTakesItsInputFromTheFolderOfCases() throws IOException {
    new Field(new int[] {1, 2}, new double[] {0, 100})
        .write(folder.resolve("camera.npy"), SampleType.FLOAT64);
    assertThat(
            bench(
                "run",
                "denoise/camera-25",
                "--solver=java",
                "--threads=1",
                "--smoke",
                "--no-rivals",
                "--cases=" + folder,
                "--out=" + folder))
        .as("%s", printed)
        .isZero();
    // Each value moves by λ = 25, which leaves a step of 50.
    assertThat(Result.read(folder.resolve("result.json")).measurements())
        .singleElement()
        .satisfies(each -> assertThat(each.facts()).containsEntry("objective", 25 * 50 + 625.0));
  }

  @Test
  void theExperimentsDrawEveryFigure() throws IOException {
    assertThat(bench("experiments", "--shrink=16", "--cap=1", "--out=" + folder))
        .as("%s", printed)
        .isZero();
    for (String name : List.of("sizes", "warm", "convergence", "alpha")) {
      assertThat(ImageIO.read(folder.resolve(name + ".png").toFile()).getWidth())
          .isGreaterThan(800);
    }
    assertThat(folder.resolve("report.md")).content().contains("reflections", "converged");
  }

  @Test
  void formatOneStillOpensAndIsReported() throws IOException {
    Result result = Result.read(SAMPLE);
    assertThat(result.find("denoise/camera-25/native/1").orElseThrow().counts())
        .containsKey("augmentations");
    Path copy = Files.copy(SAMPLE, folder.resolve("result.json"));
    assertThat(bench("report", copy.toString())).isZero();
    assertThat(folder.resolve("report.md")).content().contains("geometric mean", "(denoise.png)");
    assertThat(ImageIO.read(folder.resolve("denoise.png").toFile()).getWidth()).isEqualTo(720);
    assertThat(bench("compare", SAMPLE.toString(), copy.toString())).isZero();
  }

  @Test
  void compareExitsWithOneOnASlowdown() throws IOException {
    String fast = write("fast", Results.of(timed("a", 1.0, 1.0)));
    String slow = write("slow", Results.of(timed("a", 1.3, 1.3)));
    assertThat(bench("compare", fast, slow)).isEqualTo(1);
    assertThat(printed.toString()).contains("+30%", "**slower**");
    assertThat(bench("compare", slow, fast)).isZero();
    assertThat(bench("compare", fast, slow, "--tolerance=40")).isZero();
  }

  @Test
  void theReportHoldsGeometricMeansAgainstTheTargets() throws IOException {
    List<Measurement> measurements = new ArrayList<>();
    double seconds = 1;
    for (String problem :
        List.of("retina-unary-25", "retina-unary-100", "brain-unary-12", "brain-unary-50")) {
      measurements.add(timed("cut", problem, "yardstick", Map.of(), seconds));
      measurements.add(timed("cut", problem, "native", Map.of(), 1.0));
      seconds *= 4;
    }
    bench("report", write("whole", Results.of().plus(measurements)));
    assertThat(printed.toString().replaceAll(" +", " "))
        .contains(
            "| cut: native/1 over yardstick/1 | 8.00× | ≥ 3× | met |",
            "worst case | 1.0× | ≥ 2× | **missed** |");
    bench("report", write("part", Results.of().plus(measurements.subList(2, 8))));
    assertThat(folder.resolve("report.md"))
        .content()
        .contains("**16.0×**")
        .doesNotContain("Targets");
  }

  @Test
  void badInputExitsWithTwoAndTheCause() throws IOException {
    String sample = Files.readString(SAMPLE);
    assertRefused(
        "format version 2", "report", text(sample.replace("\"format\" : 1", "\"format\" : 2")));
    assertRefused("malformed", "report", text(sample.substring(0, 500)));
    assertRefused("'solver'", "report", text(sample.replace("\"solver\"", "\"other\"")));
    assertRefused(
        "--smoke",
        "compare",
        SAMPLE.toString(),
        text(sample.replace("\"smoke\" : false", "\"smoke\" : true")));
    assertRefused("no format version", "report", text(""));
    assertRefused("absent.json", "compare", "absent.json", "absent.json");
    assertRefused("no benchmark matches denoise/moon", "run", "denoise/moon");
    assertRefused("leave nothing to run", "run", "cut", "--threads=7");
    assertRefused("holds no .npy", "run", "--cases=" + folder);
    assertRefused("is not a revision", "revisions", "no-such-revision", ".", "--out=" + folder);
  }

  private void assertRefused(String cause, String... arguments) {
    printed.getBuffer().setLength(0);
    assertThat(bench(arguments)).isEqualTo(2);
    assertThat(printed.toString()).contains(cause).hasLineCount(1);
  }

  private String text(String content) throws IOException {
    return Files.writeString(folder.resolve("edited.json"), content).toString();
  }

  private String write(String name, Result result) throws IOException {
    Path file = folder.resolve(name + ".json");
    Json.write(result, file);
    return file.toString();
  }

  private int bench(String... arguments) {
    PrintWriter writer = new PrintWriter(printed, true);
    return Main.commandLine().setOut(writer).setErr(writer).execute(arguments);
  }
}
