package dev.terrace.bench.suite;

import static com.google.common.base.Preconditions.checkState;

import dev.terrace.Denoised;
import dev.terrace.Minimum;
import dev.terrace.Terrace;
import dev.terrace.bench.input.Problem;
import dev.terrace.bench.result.Json;
import dev.terrace.bench.work.Findings;
import dev.terrace.bench.work.Judge;
import dev.terrace.io.SampleType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Times ./terrace, after one run that may build it and that fills the system's caches. */
final class Launcher {
  private static final int RUNS = 5;

  private Launcher() {}

  /** The time inside the solve, as the command reports it. */
  static Entrant.Timing denoise(Task task, Stage stage) throws IOException, InterruptedException {
    Problem problem = task.maker().apply(stage.inputs());
    Path photo = stage.scratch().resolve("photo.png");
    problem.data().write(photo, SampleType.UINT8);
    Denoised exact = Terrace.denoise(problem.function(), problem.data().values(), problem.lambda());
    return solve(task, stage, "denoise", photo.toString(), problem.lambda(), exact.objective());
  }

  /** The same for a cut. */
  static Entrant.Timing cut(Task task, Stage stage) throws IOException, InterruptedException {
    Problem problem = task.maker().apply(stage.inputs());
    Minimum exact = Terrace.minimize(problem.function(), problem.data().values(), problem.lambda());
    return solve(
        task,
        stage,
        "cut",
        stage.publish(problem.data(), "unary"),
        problem.lambda(),
        exact.objective());
  }

  private static Entrant.Timing solve(
      Task task, Stage stage, String command, String input, double lambda, double expected)
      throws IOException, InterruptedException {
    Program program =
        terrace(
            stage,
            command,
            input,
            stage.scratch().resolve("out.png").toString(),
            "--lambda=" + lambda,
            "--threads=" + task.entrant().threads(),
            "--json");
    double objective = Json.number(program.output(), "objective");
    Judge.checkClose("the objective", objective, "the library's", expected, Judge.EXACT);
    List<Double> seconds = new ArrayList<>();
    long start = System.nanoTime();
    for (int run = 0; run < RUNS; run++) {
      seconds.add(Json.number(program.output(), "seconds"));
    }
    double whole = (System.nanoTime() - start) / 1e9 / RUNS;
    Findings findings = Findings.NONE.with("objective", objective).with("commandSeconds", whole);
    return Entrant.Timing.ofProcesses(seconds, findings);
  }

  /** The time of the whole command. */
  static Entrant.Timing info(Task task, Stage stage) throws IOException, InterruptedException {
    Program program = terrace(stage, "info");
    String answer = program.output();
    checkState(
        answer.contains(Terrace.info().instructionSet()), "%s printed %s", task.id(), answer);
    List<Double> seconds = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      program.output();
      seconds.add((System.nanoTime() - start) / 1e9);
    }
    return Entrant.Timing.ofProcesses(seconds, Findings.NONE);
  }

  static Program terrace(Stage stage, String... arguments) {
    String launcher = stage.inputs().root().resolve("terrace").toString();
    return stage.program(Stream.concat(Stream.of(launcher), Stream.of(arguments)).toList());
  }
}
