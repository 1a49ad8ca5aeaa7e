package dev.terrace.cli;

import dev.terrace.Backend;
import dev.terrace.Cut;
import dev.terrace.ImageReport;
import dev.terrace.Minimum;
import dev.terrace.Report;
import dev.terrace.Status;
import dev.terrace.tiles.TiledReport;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * The figures that every solving command reports.
 *
 * @param regions how many there are, or {@link #UNCOUNTED}
 * @param seconds from arrays in memory to the answer in memory
 */
record SolveSummary(
    double lambda,
    double objective,
    double gap,
    Status status,
    long regions,
    long iterations,
    long oracleCalls,
    double oracleComplexity,
    double seconds,
    Backend backend,
    int threads) {
  private static final long UNCOUNTED = -1;

  SolveSummary {
    // The command line cancels a solve only when its time is up.
    status = status == Status.CANCELLED ? Status.TIME_LIMIT : status;
  }

  static SolveSummary of(ImageReport report, double seconds) {
    return of(report, report.regions(), seconds);
  }

  static SolveSummary of(Report report, long regions, double seconds) {
    return new SolveSummary(
        report.lambda(),
        report.objective(),
        report.certificate().gap(),
        report.status(),
        regions,
        report.iterations(),
        report.oracleCalls(),
        report.oracleComplexity(),
        seconds,
        report.backend(),
        report.threads());
  }

  /** A pass is one call of the oracle, on the whole problem. */
  static SolveSummary of(TiledReport report, int threads, double seconds) {
    return new SolveSummary(
        report.lambdas().length == 0 ? Double.NaN : report.lambdas()[0],
        report.objective(),
        report.gap(),
        report.status(),
        UNCOUNTED,
        report.passes(),
        report.passes(),
        report.passes(),
        seconds,
        report.backend(),
        threads);
  }

  /** A max-flow is one call of the oracle at λ = 1, which parts the source from the sink. */
  static SolveSummary of(Cut cut, double seconds, int threads) {
    double gap = cut.certificate().gap();
    return new SolveSummary(
        1, cut.capacity(), gap, cut.status(), 2, 1, 1, 1, seconds, cut.backend(), threads);
  }

  /** The regions of a set are the sides that are not empty. */
  static SolveSummary ofSet(Minimum minimum, int inside, int nodes, double seconds) {
    return of(minimum, (inside > 0 ? 1 : 0) + (inside < nodes ? 1 : 0), seconds);
  }

  private double relativeGap() {
    return gap == 0 ? 0 : gap / Math.max(Math.abs(objective), Math.abs(objective - gap));
  }

  boolean converged() {
    return status == Status.CONVERGED;
  }

  /** Returns the start of most result lines, such as "lambda 2: 12 regions". */
  String atLambda(String answer) {
    return atLambdas(new double[] {lambda}, answer);
  }

  static String atLambdas(double[] lambdas, String answer) {
    return Arrays.stream(lambdas)
        .mapToObj(Console::brief)
        .collect(Collectors.joining(", ", "lambda ", ": " + answer));
  }

  /**
   * Prints the result, says so if the solve did not finish, and returns the exit status.
   *
   * @param own what the command adds to the JSON object
   * @param answer the start of the line for people
   */
  int report(Console console, JsonObject own, String answer) {
    console.result(json().putAll(own), sentence(answer));
    if (converged()) {
      return ExitStatus.SOLVED;
    }
    console.note(
        "stopped early (" + JsonObject.spelling(status) + "); this is the best answer so far");
    return ExitStatus.STOPPED_EARLY;
  }

  /** Prints the figures of a solve that has no answer yet, if they were asked for as JSON. */
  void reportAsJson(Console console, JsonObject own) {
    if (console.json()) {
      console.result(json().putAll(own), "");
    }
  }

  private JsonObject json() {
    return new JsonObject()
        .put("lambda", lambda)
        .put("objective", objective)
        .put("gap", gap)
        .put("relativeGap", relativeGap())
        .put("converged", converged())
        .put("status", status)
        .putCount("regions", regions)
        .put("iterations", iterations)
        .put("oracleCalls", oracleCalls)
        .put("oracleComplexity", oracleComplexity)
        .put("seconds", seconds)
        .put("backend", backend)
        .put("threads", threads);
  }

  private String sentence(String answer) {
    return "%s, certified gap %s (relative %s), %s s, %s backend, %s"
        .formatted(
            answer,
            Console.brief(gap, 2),
            Console.brief(relativeGap(), 2),
            Console.brief(seconds, 3),
            JsonObject.spelling(backend),
            count(threads, "thread"));
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
