package dev.terrace.bench.suite;

import dev.terrace.bench.result.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Another program, whose output is collected in files of a scratch folder. */
record Program(ProcessBuilder builder, Path scratch) {
  private static final Duration PATIENCE = Duration.ofMinutes(15);
  private static final long WATCH_MILLIS = 100;
  private static final int MOST_RUNS = 3;

  /** A rival is not run again once it has taken this many seconds. */
  private static final double ENOUGH_SECONDS = 3;

  /**
   * The runs of a rival.
   *
   * @param output what the last one printed
   * @param capped whether that had to be stopped
   */
  record Runs(List<Double> seconds, String output, boolean capped) {}

  /** Runs a rival that prints its own {@code seconds} as JSON, a few times or just once. */
  Runs repeat(Duration cap, boolean once) throws IOException, InterruptedException {
    List<Double> seconds = new ArrayList<>();
    double spent = 0;
    while (true) {
      Optional<String> output = output(cap);
      if (output.isEmpty()) {
        return new Runs(seconds, "", true);
      }
      double time = Json.number(output.get(), "seconds");
      seconds.add(time);
      spent += time;
      if (once || seconds.size() == MOST_RUNS || spent >= ENOUGH_SECONDS) {
        return new Runs(seconds, output.get(), false);
      }
    }
  }

  /** Runs it to its end, and returns what it printed. */
  String output() throws IOException, InterruptedException {
    return output(PATIENCE).orElseThrow(() -> new IOException(name() + " did not end"));
  }

  /** Returns what it printed, or nothing if it had to be stopped. An exit code but 0 throws. */
  Optional<String> output(Duration limit) throws IOException, InterruptedException {
    return output(limit, process -> {});
  }

  /** Runs a long job to its end, and shows its process to a watcher many times a second. */
  String watched(Consumer<Process> watcher) throws IOException, InterruptedException {
    return output(Duration.ofHours(3), watcher)
        .orElseThrow(() -> new IOException(name() + " did not end"));
  }

  private Optional<String> output(Duration limit, Consumer<Process> watcher)
      throws IOException, InterruptedException {
    Path out = scratch.resolve("stdout");
    Path err = scratch.resolve("stderr");
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      long start = System.nanoTime();
      while (!process.waitFor(WATCH_MILLIS, TimeUnit.MILLISECONDS)) {
        if (System.nanoTime() - start > limit.toNanos()) {
          return Optional.empty();
        }
        watcher.accept(process);
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
    if (process.exitValue() != 0) {
      String last = Files.readString(err).strip().lines().reduce("", (earlier, later) -> later);
      throw new IOException(
          "%s ended with code %d: %s".formatted(name(), process.exitValue(), last));
    }
    return Optional.of(Files.readString(out));
  }

  private String name() {
    return Path.of(builder.command().get(0)).getFileName().toString();
  }
}
