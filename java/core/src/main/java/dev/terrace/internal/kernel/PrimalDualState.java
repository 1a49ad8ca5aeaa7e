package dev.terrace.internal.kernel;

import dev.terrace.internal.memory.Floats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of the primal-dual method, in single precision. terrace.h gives the step.
 *
 * <p>In a grid, the flows and the inverse weights have {@link GridNetwork#reach} zeros before node
 * 0 and after the last node, and there is an array of flows and of capacities for each direction. A
 * graph has one of each, by arc; if it is directed, a second array of capacities holds that of each
 * arc's sister.
 *
 * @param inverseWeights one over each node's weight; null if all are 1
 * @param extrapolated the values of the last step, as the flows of a graph read them; unused in a
 *     grid
 * @param nextExtrapolated where a graph writes its extrapolated values; unused in a grid
 * @param edgeSteps a factor on the dual step of each arc of a graph; unused in a grid
 * @param lowest the least that a value may be
 * @param highest the most that a value may be
 * @param period a hint for speed: the nodes in a layer of a grid whose layers, but for the last,
 *     all have the same capacities; else 0
 */
public record PrimalDualState(
    Floats data,
    @Nullable Floats inverseWeights,
    Floats values,
    Floats extrapolated,
    Floats nextExtrapolated,
    Floats edgeSteps,
    List<Floats> flows,
    List<Floats> capacities,
    float lowest,
    float highest,
    int period) {
  /** Up to this node of a grid of this size, the capacities repeat with the period. */
  public int periodicEnd(int size) {
    return period == 0 ? 0 : size - period;
  }

  /** The state for a graph's next step. */
  public PrimalDualState swapped() {
    return new PrimalDualState(
        data,
        inverseWeights,
        values,
        nextExtrapolated,
        extrapolated,
        edgeSteps,
        flows,
        capacities,
        lowest,
        highest,
        period);
  }
}
