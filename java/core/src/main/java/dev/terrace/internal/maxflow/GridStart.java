package dev.terrace.internal.maxflow;

import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.network.GridTopology;
import dev.terrace.internal.numerics.Magnitudes;
import dev.terrace.internal.primaldual.PrimalDual;
import dev.terrace.internal.primaldual.Scaling;
import dev.terrace.internal.run.Control;

/** The primal-dual steps of {@link CutMinimizer}, for the first solve of an editable grid. */
final class GridStart {
  /** A smaller grid is searched in about the time that the steps take to set up. */
  private static final int LEAST_NODES = 1 << 14;

  /** Flows are rounded to the grain, which leaves little of them unless a capacity is this many. */
  private static final double LEAST_GRAINS = 4;

  private GridStart() {}

  /**
   * Replaces a flow of 0 by one that is nearly maximal, if that pays. The words are overwritten.
   *
   * @param grain divides all capacities. It divides the flows too, so whole ones stay whole.
   * @param pause runs between the steps
   * @return the excess that counts as small afterwards, or 0 if no step was taken
   */
  static double run(
      GridTopology grid, Doubles supplies, double grain, Control control, Runnable pause) {
    GridNetwork network = grid.network();
    if (network.size() < LEAST_NODES) {
      return 0;
    }
    Magnitudes capacities = Surveys.of(network.capacities(0), grid.workspace);
    Magnitudes terminals = Surveys.of(supplies, grid.workspace);
    // Where a node has far more to send than its arcs take, every path is a single arc.
    // Infinite terminals pin their nodes, and say nothing about the others.
    boolean weak =
        Double.isFinite(terminals.typical())
            && 4 * network.directions() * capacities.typical() < terminals.typical();
    if (weak || capacities.typical() < LEAST_GRAINS * grain) {
      return 0;
    }
    Scaling fine = Scaling.forCut(capacities, terminals);
    Scaling scaling =
        new Scaling(
            fine.origin(),
            fine.valueUnit(),
            fine.weightUnit(),
            Math.max(grain, fine.quantum()),
            fine.bound());
    PrimalDual.on(grid, NodeWeights.UNIT)
        .run(supplies, scaling, CutMinimizer.FLOW_CHANGE_LIMIT, null, control, new Pausing(pause));
    return CutMinimizer.SMALL_EXCESS * capacities.typical();
  }

  /** Never looks at the steps. */
  private record Pausing(Runnable pause) implements PrimalDual.Observer {
    @Override
    public boolean wantsToLook() {
      pause.run();
      return false;
    }

    @Override
    public boolean look() {
      return false;
    }
  }
}
