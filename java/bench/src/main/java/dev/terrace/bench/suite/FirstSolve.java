package dev.terrace.bench.suite;

import dev.terrace.Grid;
import dev.terrace.Terrace;
import dev.terrace.bench.input.Problem;
import dev.terrace.bench.result.Json;
import dev.terrace.bench.work.Findings;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Times what the first solve of a JVM with no flags takes beyond a later one, loading included. */
public final class FirstSolve {
  private static final int RUNS = 5;
  private static final int LATER_SOLVES = 10;

  private FirstSolve() {}

  static Entrant.Timing time(Task task, Stage stage) throws IOException, InterruptedException {
    Problem problem = task.maker().apply(stage.inputs());
    byte[] pixels = new byte[problem.data().size()];
    for (int node = 0; node < pixels.length; node++) {
      pixels[node] = (byte) (int) problem.data().values()[node];
    }
    Path file = Files.write(stage.scratch().resolve("pixels"), pixels);
    Program program =
        stage.program(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                FirstSolve.class.getName(),
                file.toString(),
                Integer.toString(problem.data().shape()[0]),
                Double.toString(problem.lambda())));
    List<Double> seconds = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      seconds.add(Json.number(program.output(), "seconds"));
    }
    return Entrant.Timing.ofProcesses(seconds, Findings.NONE);
  }

  /** Denoises a file of bytes, given its path, its height and λ. It loads nothing else first. */
  public static void main(String[] arguments) throws IOException {
    byte[] pixels;
    try (InputStream in = new FileInputStream(arguments[0])) {
      pixels = in.readAllBytes();
    }
    double[] image = new double[pixels.length];
    for (int node = 0; node < image.length; node++) {
      image[node] = Byte.toUnsignedInt(pixels[node]);
    }
    int height = Integer.parseInt(arguments[1]);
    double lambda = Double.parseDouble(arguments[2]);
    double first = solve(image, height, lambda);
    double later = first;
    for (int round = 0; round < LATER_SOLVES; round++) {
      later = Math.min(later, solve(image, height, lambda));
    }
    System.out.println("{\"seconds\": " + (first - later) + "}");
  }

  private static double solve(double[] image, int height, double lambda) {
    long start = System.nanoTime();
    boolean converged =
        Terrace.denoise(Grid.of(height, image.length / height), image, lambda).converged();
    double seconds = (System.nanoTime() - start) / 1e9;
    if (!converged) {
      throw new IllegalStateException("the solve did not converge");
    }
    return seconds;
  }
}
