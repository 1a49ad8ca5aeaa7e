package dev.terrace.internal.solver.cut;

/**
 * How long to relax.
 *
 * @param age the steps that the start is worth
 * @param limit the {@link Activity} at which to stop, or 0 to take about {@code steps} steps
 */
record Patience(int age, double limit, int steps) {
  static Patience until(int age, double limit) {
    return new Patience(age, limit, 0);
  }

  static Patience fixed(int age, int steps) {
    return new Patience(age, 0, steps);
  }
}
