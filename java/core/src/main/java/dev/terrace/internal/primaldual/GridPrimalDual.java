package dev.terrace.internal.primaldual;

import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.kernel.Edges;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.Kernels;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.kernel.PrimalDualState;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Floats;
import dev.terrace.internal.network.GridTopology;
import dev.terrace.internal.network.Word;
import dev.terrace.internal.run.Control;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Primal-dual steps on a grid. The flows, values and inverse node weights borrow the topology's
 * words; the capacities and the data borrow the two halves of the arrays of flows.
 */
public final class GridPrimalDual extends PrimalDual {
  private static final double VOLUME_FACTOR = 0.54;
  private static final double DIAGONAL_FACTOR = 0.75;

  private final GridTopology grid;
  private final GridNetwork network;
  private final List<Edges> lanes = new ArrayList<>();
  private final List<Floats> flows = new ArrayList<>();
  private final GridSchedule schedule;
  private final Floats values;
  private final @Nullable Floats inverseWeights;

  public GridPrimalDual(GridTopology grid, NodeWeights nodeWeights) {
    super(grid, nodeWeights);
    this.grid = grid;
    network = grid.network();
    int size = network.size();
    int reach = network.reach();
    int directions = network.directions();
    for (int direction = 0; direction < directions; direction++) {
      flows.add(grid.paddedFloats(direction));
      Doubles capacities = network.capacities(2 * direction);
      lanes.add(
          new Edges(
              network.flows(direction).slice(reach, size),
              network.uniform() ? capacities : capacities.slice(reach, size),
              network.uniform(),
              flows.get(direction).slice(reach, size),
              half(direction, 0)));
    }
    values = grid.paddedFloats(directions).slice(reach, size);
    inverseWeights = nodeWeights.isUnit() ? null : grid.paddedFloats(directions + 1);
    schedule = new GridSchedule(grid);
  }

  static long bytes(GridCut grid, int words, boolean weighted) {
    int missing = Math.max(0, grid.directions().size() + (weighted ? 2 : 1) - words);
    return GridTopology.bytes(grid, missing) - GridTopology.bytes(grid, 0);
  }

  private Floats half(int direction, int which) {
    int length = GridNetwork.wholeLines(network.size());
    Floats both = network.flows(direction).slice(network.reach(), length).asFloats();
    return both.slice(which * length, network.size());
  }

  @Override
  public List<Edges> lanes() {
    return lanes;
  }

  @Override
  int firstSlot(int node) {
    return node;
  }

  @Override
  int padding() {
    return network.reach();
  }

  @Override
  Floats values() {
    return values;
  }

  @Override
  PrimalDualState state(float lowest, float highest) {
    List<Floats> capacities = lanes.stream().map(Edges::singleCapacities).toList();
    return new PrimalDualState(
        half(0, 1),
        inverseWeights,
        values,
        values,
        values,
        values,
        flows,
        capacities,
        lowest,
        highest,
        network.uniform() ? grid.layer() : 0);
  }

  @Override
  void closeMissingEdges(int from, int to) {
    for (int direction = 0; direction < lanes.size(); direction++) {
      Floats capacities = lanes.get(direction).singleCapacities();
      grid.layout()
          .forEachGap(2 * direction, from, to, (start, end) -> capacities.fill(start, end, 0));
    }
  }

  /**
   * An edge meets 2 · directions edges at each end, but with diagonals no wave alternates along all
   * of them. With node weights, the kernel sums the ends.
   */
  @Override
  double prepare(PrimalDualState state) {
    int alternating = Math.min(lanes.size(), grid.layout().axes() == 3 ? 9 : 3);
    return inverseWeights == null ? 4 * alternating : 2 * lanes.size();
  }

  @Override
  @Nullable StoppingRule startCoarsely(PrimalDualState state, Control control) {
    boolean plain = network.uniform() && inverseWeights == null && grid.layout().followsAxes();
    boolean denoising = state.highest() == Float.POSITIVE_INFINITY;
    return plain && denoising && lanes.size() > 1
        ? new CoarseStart(grid, state).run(grid.floats(Word.LABELS), control)
        : null;
  }

  @Override
  void advance(PrimalDualState state, StepSizes stepSizes, Control control) {
    float[] rates = new float[2 * schedule.steps()];
    Kernels kernels = grid.workspace.kernels();
    for (int taken = 0;
        taken < FlowChange.PERIOD && !control.stopped();
        taken += schedule.steps()) {
      stepSizes.advance(rates);
      schedule.forEach(part -> kernels.stepGrid(network, state, rates, part));
    }
  }

  /** The more edges share a node's excess, the less each moves for the same distance to go. */
  @Override
  public double limitFactor() {
    return (grid.layout().axes() == 3 ? VOLUME_FACTOR : 1)
        * (grid.layout().followsAxes() ? 1 : DIAGONAL_FACTOR);
  }
}
