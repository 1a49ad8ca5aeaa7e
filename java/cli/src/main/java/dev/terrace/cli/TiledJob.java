package dev.terrace.cli;

import dev.terrace.Status;
import dev.terrace.tiles.TiledReport;
import dev.terrace.tiles.TiledSolver;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/** One input, given to a {@link TiledSolver}, with what the user is told of it. */
record TiledJob(
    TiledSolver.Builder builder,
    Path input,
    Path output,
    SolveOptions solve,
    int threads,
    Console console,
    String prefix) {
  private static final String GOES_ON = "the same command goes on from the last finished pass";
  private static final Pattern FULL_DISK = Pattern.compile("(?i)no space|not enough space|quota");

  /** What a command asks of the solver. */
  interface Call {
    TiledReport on(TiledSolver solver) throws IOException;
  }

  /**
   * Solves, reports, and returns the exit status.
   *
   * @param describe adds the command's own keys, and returns the start of the line for people
   */
  int run(Call call, BiFunction<TiledReport, JsonObject, String> describe) throws IOException {
    solve.startClock();
    ProgressMeter meter = ProgressMeter.on(console);
    meter.watch(builder);
    Runnable sayInterrupted =
        () -> {
          meter.clear();
          console.error(prefix + "interrupted; " + GOES_ON);
        };
    try (Interruption interruption = new Interruption(sayInterrupted)) {
      builder.cancelWhen(() -> interruption.requested() || solve.isTimeUp());
      TiledReport report;
      try (meter) {
        report = call.on(builder.build());
      } catch (IOException e) {
        if (interruption.requested()) {
          sayInterrupted.run();
        }
        throw explained(e);
      } catch (IllegalArgumentException e) {
        throw String.valueOf(e.getMessage()).endsWith("name them")
            ? new IllegalArgumentException(input + ": " + e.getMessage() + " with --axes", e)
            : e;
      }
      if (interruption.requested() && report.status() == Status.CANCELLED) {
        sayInterrupted.run();
        return ExitStatus.STOPPED_EARLY;
      }
      return report(report, describe);
    }
  }

  private static IOException explained(IOException failure) {
    String message = String.valueOf(failure.getMessage());
    return FULL_DISK.matcher(message).find()
        ? new IOException(message + "; once there is room, " + GOES_ON, failure)
        : failure;
  }

  private int report(TiledReport report, BiFunction<TiledReport, JsonObject, String> describe) {
    report.notes().forEach(note -> console.note(prefix + note));
    if (report.resumedAfter() > 0) {
      console.note(prefix + "went on after pass " + report.resumedAfter() + " of an earlier run");
    }
    JsonObject json = JsonObject.ofFiles(input, output);
    String answer = describe.apply(report, json);
    json.put("tiles", report.tiles())
        .put("tileSide", report.tileSide())
        .put("passes", report.passes())
        .put("rmsBound", report.rmsBound());
    SolveSummary summary = SolveSummary.of(report, threads, solve.seconds());
    if (report.status() == Status.CANCELLED) {
      summary.reportAsJson(console, json);
      console.error(prefix + "--time-limit passed, and nothing was written; " + GOES_ON);
      return ExitStatus.STOPPED_EARLY;
    }
    String work =
        "%s of side %d, %d %s"
            .formatted(
                SolveSummary.count(report.tiles(), "tile"),
                report.tileSide(),
                report.passes(),
                report.passes() == 1 ? "pass" : "passes");
    return summary.report(console, json, prefix + answer + ", " + work);
  }
}
