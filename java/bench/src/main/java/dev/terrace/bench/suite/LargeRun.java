package dev.terrace.bench.suite;

import static com.google.common.base.Preconditions.checkState;

import dev.terrace.bench.input.Inputs;
import dev.terrace.bench.input.LargeScene;
import dev.terrace.bench.input.Problem;
import dev.terrace.bench.result.Json;
import dev.terrace.bench.work.Findings;
import dev.terrace.bench.work.Resident;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Times one whole ./terrace denoise from a Zarr store into another, and watches its memory.
 *
 * @param mebibytes the value of --memory; 0 for none, where the problem must fit without tiles
 */
record LargeRun(List<Integer> shape, double lambda, int mebibytes) implements Entrant.Timer {
  /** Stands in the catalog for a problem, since a scene may be too large to be one. */
  static final Function<Inputs, Problem> NO_PROBLEM =
      inputs -> {
        throw new IllegalStateException("a large scene is never held in memory");
      };

  private static final double TOLERANCE = 1e-6;

  /** The scene in memory, and in tiles within some memory. */
  static List<Entrant> bothWays(double lambda, int mebibytes, int... shape) {
    return List.of(entrant(lambda, 0, shape), entrant(lambda, mebibytes, shape));
  }

  static Entrant entrant(double lambda, int mebibytes, int... shape) {
    LargeRun run = new LargeRun(Arrays.stream(shape).boxed().toList(), lambda, mebibytes);
    return new Entrant(mebibytes == 0 ? "memory" : "tiles", 2, false, run);
  }

  @Override
  public Entrant.Timing time(Task task, Stage stage) throws IOException, InterruptedException {
    LargeScene scene =
        LargeScene.of(stage.inputs(), shape.stream().mapToInt(extent -> extent).toArray());
    Path in = stage.scratch().resolve("in.zarr");
    Path out = stage.scratch().resolve(task.entrant().solver() + ".zarr");
    if (!Files.exists(in)) {
      scene.write(in);
    }
    List<String> arguments = new ArrayList<>(List.of("denoise", in.toString(), out.toString()));
    arguments.addAll(List.of("--lambda=" + lambda, "--threads=2", "--json"));
    if (mebibytes > 0) {
      arguments.add(
          "--memory="
              + (long) (mebibytes * 1024 / Math.pow(stage.inputs().shrink(), shape.size()))
              + "K");
    }
    // This may build the launcher's jar.
    Launcher.terrace(stage, "info").output();
    long[] peak = {0};
    long start = System.nanoTime();
    String json =
        Launcher.terrace(stage, arguments.toArray(String[]::new))
            .watched(process -> peak[0] = Math.max(peak[0], Resident.peakOf(process)));
    double seconds = (System.nanoTime() - start) / 1e9;
    Findings findings =
        check(json, stage.scratch().resolve("exact.json"))
            .with("nodes", (double) scene.size())
            .with("peakBytes", (double) peak[0]);
    return Entrant.Timing.ofProcesses(List.of(seconds), findings);
  }

  /** The optimum, if it was found in memory, must lie within the gap of the tiles. */
  private Findings check(String json, Path exact) throws IOException {
    double objective = Json.number(json, "objective");
    double gap = Json.number(json, "gap");
    checkState(gap <= TOLERANCE * objective, "the gap is %s of %s", gap, objective);
    Findings findings =
        Findings.NONE.with("objective", objective).with("relativeGap", gap / objective);
    if (mebibytes == 0) {
      checkState(!json.contains("\"passes\""), "the problem does not fit into memory");
      Files.writeString(exact, json);
      return findings.with("solveSeconds", Json.number(json, "seconds"));
    }
    if (Files.exists(exact)) {
      double excess = objective - Json.number(Files.readString(exact), "objective");
      checkState(
          Math.abs(excess - gap / 2) <= gap / 2 + 1e-12 * objective,
          "the objective is %s above the optimum, but the gap is %s",
          excess,
          gap);
    }
    for (String key : List.of("tiles", "tileSide", "passes", "rmsBound")) {
      findings = findings.with(key, Json.number(json, key));
    }
    return findings.with("memoryBytes", (double) mebibytes * (1 << 20));
  }
}
