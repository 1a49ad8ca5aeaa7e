package dev.terrace.internal.solver.cut;

/**
 * How long to relax.
 *
 * @param age the steps that the start is worth
 * @param limit the {@link Activity} at which to stop
 * @param steps about the most steps to take
 */
record Patience(int age, double limit, int steps) {
  /** No bound on the steps but that of {@link Activity} itself. */
  static final int ANY = Integer.MAX_VALUE;
}
