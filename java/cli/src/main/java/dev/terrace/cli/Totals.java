package dev.terrace.cli;

import dev.terrace.Backend;
import dev.terrace.Cut;
import dev.terrace.Minimum;
import dev.terrace.Report;
import dev.terrace.Status;
import java.util.List;

/**
 * The figures that every solving command reports.
 *
 * @param seconds from arrays in memory to the answer in memory
 */
record Totals(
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

  Totals {
    // The command line cancels a solve only when its time is up.
    status = status == Status.CANCELLED ? Status.TIME_LIMIT : status;
  }

  /** Adds up the channels of one input: together they solve one separable problem. */
  static Totals of(List<? extends Report> reports, long regions, double seconds) {
    Report first = reports.get(0);
    return new Totals(
        first.lambda(),
        reports.stream().mapToDouble(Report::objective).sum(),
        reports.stream().mapToDouble(report -> report.certificate().gap()).sum(),
        reports.stream()
            .map(Report::status)
            .filter(status -> status != Status.CONVERGED)
            .findFirst()
            .orElse(Status.CONVERGED),
        regions,
        reports.stream().mapToLong(Report::iterations).sum(),
        reports.stream().mapToLong(Report::oracleCalls).sum(),
        reports.stream().mapToDouble(Report::oracleComplexity).sum() / reports.size(),
        seconds,
        first.backend(),
        first.threads());
  }

  /** The regions of a set are the sides that are not empty. */
  static Totals ofSet(List<Minimum> solves, int inside, int nodes, double seconds) {
    return of(solves, (inside > 0 ? 1 : 0) + (inside < nodes ? 1 : 0), seconds);
  }

  /** A max-flow is one call of the oracle at λ = 1, which parts the source from the sink. */
  static Totals of(Cut cut, double seconds) {
    double gap = cut.certificate().gap();
    return new Totals(1, cut.capacity(), gap, cut.status(), 2, 1, 1, 1, seconds, cut.backend(), 1);
  }

  Totals with(double otherObjective, double otherGap) {
    return new Totals(
        lambda,
        otherObjective,
        otherGap,
        status,
        regions,
        iterations,
        oracleCalls,
        oracleComplexity,
        seconds,
        backend,
        threads);
  }

  private double relativeGap() {
    return gap == 0 ? 0 : gap / Math.max(Math.abs(objective), Math.abs(objective - gap));
  }

  boolean converged() {
    return status == Status.CONVERGED;
  }

  /** Returns the start of most result lines, such as "lambda 2: 12 regions". */
  String atLambda(String answer) {
    return "lambda " + Console.brief(lambda) + ": " + answer;
  }

  /**
   * Prints the result, says so if the solve did not finish, and returns the exit status.
   *
   * @param own what the command adds to the JSON object
   * @param answer the start of the line for people
   */
  int report(Console console, Facts own, String answer) {
    console.result(facts().putAll(own), sentence(answer));
    if (converged()) {
      return Exit.SOLVED;
    }
    console.note("stopped early (" + Facts.spelling(status) + "); this is the best answer so far");
    return Exit.STOPPED_EARLY;
  }

  private Facts facts() {
    return new Facts()
        .put("lambda", lambda)
        .put("objective", objective)
        .put("gap", gap)
        .put("relativeGap", relativeGap())
        .put("converged", converged())
        .put("status", status)
        .put("regions", regions)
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
            Facts.spelling(backend),
            count(threads, "thread"));
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
