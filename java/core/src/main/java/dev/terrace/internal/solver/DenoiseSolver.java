package dev.terrace.internal.solver;

import dev.terrace.internal.function.DualPoint;
import dev.terrace.internal.memory.Doubles;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes λ f(w) + ½ Σ m (w − u)² for one function, again and again, one call at a time. There is
 * at least one node, λ is positive, and the function has no modular part.
 */
public interface DenoiseSolver {
  /**
   * Solves, or stops when told to with the best values so far. The outcome has their true gap, or
   * is {@linkplain Outcome#uncertified uncertified}. It does not write to the samples. After an
   * exception it must still serve a call whose start is not its own.
   *
   * @param start null to start cold, which must not depend on earlier calls
   * @param values receives w; a buffer apart from the samples
   */
  Outcome solve(Request request, @Nullable Start start, Doubles values);

  /** Whether there is a {@link #dual}. */
  default boolean hasDual() {
    return true;
  }

  /** The dual point behind the gap of the latest answer. Each call makes a new one, on the heap. */
  DualPoint dual();

  /**
   * The flow of the {@link #dual} on each listed edge of a cut, until the next solve. A grid's is
   * read where it lies.
   */
  default IntToDoubleFunction flows() {
    double[] flows = dual().flows();
    return edge -> flows[edge];
  }

  /** What a later {@link Start} needs, beside the dual, to resume as this solver itself would. */
  default Start.@Nullable Memory memory() {
    return null;
  }
}
