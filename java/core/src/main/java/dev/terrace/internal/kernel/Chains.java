package dev.terrace.internal.kernel;

import dev.terrace.internal.memory.Doubles;
import org.jspecify.annotations.Nullable;

/**
 * Any number of chains laid end to end: node i is joined to node i + 1, and an edge of weight 0
 * parts one chain from the next.
 *
 * @param weights the weight of the edge after each node, the last one ignored; null for all 1
 * @param scale a factor on every weight
 */
public record Chains(int size, @Nullable Doubles weights, double scale) {
  /** No flow comes near this capacity, and sums of it stay finite. Solvers cap theirs at it. */
  public static final double LARGEST_CAPACITY = 1e200;

  /** The weight of the edge after a node, with the scale. */
  public double capacity(int edge) {
    return weights == null ? scale : scale * weights.get(edge);
  }

  /** The same chains with every weight multiplied by a factor. */
  public Chains times(double factor) {
    return new Chains(size, weights, scale * factor);
  }
}
