package dev.terrace.internal.primaldual;

/**
 * When primal-dual steps end.
 *
 * @param age the steps that the start is worth
 * @param limit the {@link FlowChange} at which to stop, or 0 to take about {@code steps} steps
 * @param steps beside a limit, the fewest to take where some edges are saturated but not most
 */
public record StoppingRule(int age, double limit, int steps) {
  public static StoppingRule until(int age, double limit) {
    return new StoppingRule(age, limit, 0);
  }

  public static StoppingRule fixed(int age, int steps) {
    return new StoppingRule(age, 0, steps);
  }

  StoppingRule times(double factor) {
    return new StoppingRule(age, limit * factor, steps);
  }
}
