package dev.terrace.internal.solver;

import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.numerics.CompensatedSum;

/**
 * The term ½ Σ m (w − u)² of denoising. In a minimization the samples are the unary terms u, and
 * the weights are all 1.
 *
 * @param samples u, a finite number for each node
 */
public record DataTerm(Doubles samples, NodeWeights weights) {
  /** Samples whose weights are all 1. */
  public static DataTerm of(Doubles samples) {
    return new DataTerm(samples, NodeWeights.UNIT);
  }

  /**
   * Whether the other has these very samples. Unlike {@code equals}, whose first call takes tens of
   * milliseconds to link, it costs a first solve nothing.
   */
  @SuppressWarnings("ReferenceEquality")
  public boolean sharesSamplesWith(DataTerm other) {
    return samples == other.samples;
  }

  /** The number of nodes. */
  public int size() {
    return samples.length();
  }

  /** Other samples, with these weights. */
  public DataTerm withSamples(Doubles others) {
    return new DataTerm(others, weights);
  }

  /** Σ m |u|. */
  public double magnitude() {
    double sum = 0;
    for (int node = 0; node < size(); node++) {
      sum += weights.get(node) * Math.abs(samples.get(node));
    }
    return sum;
  }

  /** The point of the samples' range that is nearest 0. Unlike the mean, it follows no outlier. */
  public double origin() {
    double lowest = samples.get(0);
    double highest = lowest;
    for (int node = 1; node < size(); node++) {
      double sample = samples.get(node);
      lowest = sample < lowest ? sample : lowest;
      highest = sample > highest ? sample : highest;
    }
    return Math.max(lowest, Math.min(highest, 0));
  }

  /**
   * Writes the samples less their {@link #origin}, and returns it. The answer moves with the
   * samples, so this rids all sums of a common offset.
   */
  public double centre(Doubles centred) {
    double origin = origin();
    for (int node = 0; node < size(); node++) {
      centred.set(node, samples.get(node) - origin);
    }
    return origin;
  }

  /** λ f(w) + ½ Σ m (w − u)². */
  public double objective(Submodular function, double lambda, Doubles values) {
    CompensatedSum objective = new CompensatedSum();
    objective.add(lambda * function.lovasz(values::get));
    for (int node = 0; node < size(); node++) {
      double change = values.get(node) - samples.get(node);
      objective.add(0.5 * weights.get(node) * change * change);
    }
    return objective.value();
  }

  /** λ F(A) − u(A), where A holds the nodes whose side is {@link MinimizeSolver#INSIDE}. */
  public double objective(Submodular function, double lambda, Bytes sides) {
    CompensatedSum value = new CompensatedSum();
    value.add(lambda * function.lovasz(node -> sides.get(node) == MinimizeSolver.INSIDE ? 1 : 0));
    for (int node = 0; node < size(); node++) {
      if (sides.get(node) == MinimizeSolver.INSIDE) {
        value.add(-samples.get(node));
      }
    }
    return value.value();
  }
}
