package dev.terrace.internal.primaldual;

import dev.terrace.internal.kernel.Edges;
import dev.terrace.internal.kernel.Kernels;
import dev.terrace.internal.kernel.Narrowing;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.kernel.PrimalDualState;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.ChunkScratch;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Floats;
import dev.terrace.internal.network.CutShape;
import dev.terrace.internal.network.GraphTopology;
import dev.terrace.internal.network.GridTopology;
import dev.terrace.internal.network.Topology;
import dev.terrace.internal.run.Control;
import dev.terrace.internal.solver.MinimizeSolver;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes accelerated primal-dual steps (Arrow and Hurwicz) in single precision, and leaves a nearly
 * optimal flow in the network. An exact solver finishes from there, so the steps change its time
 * and not its answer.
 *
 * <p>While it runs, it may keep its floats in the memory of the network's flows and words.
 */
public abstract sealed class PrimalDual permits GridPrimalDual, GraphPrimalDual {
  /** Called between periods. */
  public interface Observer {
    /** Whether to {@link #look}, which takes a few passes over the network. */
    boolean wantsToLook();

    /** May read the network's flow and call {@link #writeValues}. Returns whether to stop there. */
    boolean look();

    /** Whether the values of some step are likely to be the answer. */
    default boolean expectsToStop() {
      return false;
    }
  }

  /** With the step sizes that suit the values, flows as far from their end move this much less. */
  private static final double CALM_SHARE = 0.25;

  private final Topology topology;
  private final WeightlessNodes weightless;
  private final Kernels kernels;
  final NodeWeights nodeWeights;
  private Scaling scaling = Scaling.forDenoising(0, 0, 1);
  private int steps;

  /** The data, if the last run ended before it had loaded them. They stand for the values. */
  private @Nullable Doubles unloaded;

  PrimalDual(Topology topology, NodeWeights nodeWeights) {
    this.topology = topology;
    kernels = topology.workspace.kernels();
    this.nodeWeights = nodeWeights;
    weightless = new WeightlessNodes(topology.network(), nodeWeights);
  }

  /** Steps on a topology, with node weights in its numbering. */
  public static PrimalDual on(Topology topology, NodeWeights nodeWeights) {
    return topology instanceof GridTopology grid
        ? new GridPrimalDual(grid, nodeWeights)
        : new GraphPrimalDual((GraphTopology) topology, nodeWeights);
  }

  /** The off-heap bytes needed beyond a topology with this many words. */
  public static long bytes(CutShape shape, int words, boolean weighted) {
    return shape.grid() == null
        ? GraphPrimalDual.bytes(shape)
        : GridPrimalDual.bytes(shape.grid(), words, weighted);
  }

  public abstract List<Edges> lanes();

  /** The first slot, in every lane, that belongs to a node. */
  abstract int firstSlot(int node);

  /** The zeros before node 0 in the padded arrays of a {@link PrimalDualState}. */
  abstract int padding();

  /** The values, in the units of the last run. */
  abstract Floats values();

  /** The arrays, with the given bounds on the values. */
  abstract PrimalDualState state(float lowest, float highest);

  /** Sets the capacities of a range of nodes to 0 where a lane has a slot but there is no edge. */
  abstract void closeMissingEdges(int from, int to);

  /** Called once the problem is loaded. Returns the squared norm for {@link StepSizes}. */
  abstract double prepare(PrimalDualState state);

  /**
   * May replace the flows of a cold start, which are 0, by those of a coarser problem. It then
   * returns the rule that suits them.
   */
  @Nullable StoppingRule startCoarsely(PrimalDualState state, Control control) {
    return null;
  }

  /** Takes one period of steps, or fewer if it is stopped. */
  abstract void advance(PrimalDualState state, StepSizes stepSizes, Control control);

  /**
   * The factor on a limit of {@link FlowChange}, which is stated for an image with 4 neighbours.
   */
  public abstract double limitFactor();

  /** The steps of the last run. */
  public final int steps() {
    return steps;
  }

  /**
   * Steps until the {@link FlowChange} is below {@code limit}, or as the warm state says, and
   * returns true; or until stopped. Either way the network then has a feasible flow.
   */
  public final boolean run(
      Doubles data,
      Scaling units,
      double limit,
      @Nullable WarmState warm,
      Control control,
      Observer observer) {
    scaling = units;
    steps = 0;
    unloaded = data;
    if (!units.isUsable() || lanes().isEmpty()) {
      topology.clearFlows();
      return true;
    }
    PrimalDualState state = state(units.lowest(), units.highest());
    if (!load(state, data, warm, control)) {
      topology.clearFlows();
      return false;
    }
    unloaded = null;
    StoppingRule coarse = warm == null ? startCoarsely(state, control) : null;
    StoppingRule rule = warm == null ? StoppingRule.until(0, limit) : warm.rule();
    double convexity = coarse == null ? StepSizes.FOR_FLOWS : StepSizes.AFTER_COARSE_START;
    double factor = limitFactor();
    if (observer.expectsToStop()) {
      convexity = StepSizes.FOR_VALUES;
      factor *= CALM_SHARE;
    }
    StepSizes stepSizes = new StepSizes(prepare(state), convexity, rule.age());
    FlowChange change =
        rule.limit() == 0
            ? null
            : new FlowChange(
                state,
                padding(),
                coarse == null ? rule.times(factor) : coarse,
                topology.diameter(),
                topology instanceof GraphTopology);
    boolean settled = false;
    while (!settled && !control.stopped()) {
      if (!weightless.isEmpty()) {
        topology.strips.forEach((strip, from, to) -> weightless.recentre(state, from, to));
      }
      advance(state, stepSizes, control);
      steps += FlowChange.PERIOD;
      settled = change == null ? steps + FlowChange.PERIOD / 2 > rule.steps() : change.isSettled();
      if (!settled && observer.wantsToLook()) {
        topology.strips.forEach((strip, from, to) -> storeFlows(scaling, from, to));
        if (observer.look()) {
          return false;
        }
        topology.strips.forEach((strip, from, to) -> loadProblem(state, data, from, to));
      }
    }
    topology.strips.forEach((strip, from, to) -> storeFlows(scaling, from, to));
    return !control.stopped();
  }

  /** Writes the values of the latest step. Valid while looking, or straight after a run. */
  public final void writeValues(Doubles values) {
    topology.strips.forEach((strip, from, to) -> writeValues(values, from, to));
  }

  /** The same for a range of nodes. Valid until the words of that range are written. */
  public final void writeValues(Doubles values, int from, int to) {
    ChunkScratch.forEach(
        from, to, (start, count) -> values.copyFrom(valuesOf(start, count), 0, start, count));
  }

  /** Puts the nodes whose values are above 0 inside, and the others outside. */
  public final void writeSides(Bytes sides) {
    topology.strips.forEach(
        (strip, from, to) ->
            ChunkScratch.forEach(from, to, (start, count) -> writeSides(sides, start, count)));
  }

  /**
   * Gives each weightless node its value, within bounds, as its sample. Valid straight after a run.
   */
  public final void guessWeightless(Doubles samples, double lowest, double highest) {
    if (unloaded != null) {
      return;
    }
    Floats values = values();
    IntConsumer guess =
        node -> {
          double value = scaling.origin() + scaling.valueUnit() * values.get(node);
          samples.set(node, Math.max(lowest, Math.min(highest, value)));
        };
    topology.strips.forEach((strip, from, to) -> weightless.forEach(from, to, guess));
  }

  private void writeSides(Bytes sides, int from, int count) {
    double[] values = valuesOf(from, count);
    byte[] copy = ChunkScratch.own().bytes;
    for (int k = 0; k < count; k++) {
      // The sign is too random to branch on.
      long positive = Double.doubleToRawLongBits(0 - values[k]) >>> 63;
      copy[k] = (byte) (positive * MinimizeSolver.INSIDE);
    }
    sides.copyFrom(copy, 0, from, count);
  }

  private double[] valuesOf(int from, int count) {
    ChunkScratch scratch = ChunkScratch.own();
    if (unloaded != null) {
      unloaded.copyTo(from, scratch.first, 0, count);
      return scratch.first;
    }
    values().copyTo(from, scratch.floats, 0, count);
    for (int k = 0; k < count; k++) {
      scratch.first[k] = scaling.origin() + scaling.valueUnit() * scratch.floats[k];
    }
    return scratch.first;
  }

  /** Returns false if it was stopped. An earlier answer is worth more than the wait for it. */
  private boolean load(
      PrimalDualState state, Doubles data, @Nullable WarmState warm, Control control) {
    if (warm != null) {
      topology.strips.forEach((strip, from, to) -> loadStart(state, data, warm, from, to));
      topology.strips.forEach((strip, from, to) -> loadProblem(state, data, from, to));
      return true;
    }
    return topology.strips.forEach(
            control, (strip, from, to) -> loadStart(state, data, null, from, to))
        && topology.strips.forEach(
            control, (strip, from, to) -> loadProblem(state, data, from, to));
  }

  private void loadStart(
      PrimalDualState state, Doubles data, @Nullable WarmState warm, int from, int to) {
    Doubles values = warm == null ? data : warm.values();
    kernels.narrow(
        values, scaling.ofValues(state.lowest(), state.highest()), state.values(), from, to);
    Extrapolation extrapolation = warm == null ? null : warm.extrapolation();
    for (int index = 0; index < lanes().size(); index++) {
      Edges lane = lanes().get(index);
      if (warm == null) {
        lane.singleFlows().fill(firstSlot(from), firstSlot(to), 0);
      } else {
        kernels.narrow(
            lane.flows(),
            scaling.ofAmounts(warm.factor()),
            lane.singleFlows(),
            firstSlot(from),
            firstSlot(to));
      }
      if (extrapolation != null) {
        extrapolation.apply(index, lane.singleFlows(), firstSlot(from), firstSlot(to));
      }
    }
  }

  private void loadProblem(PrimalDualState state, Doubles data, int from, int to) {
    kernels.narrow(data, scaling.ofValues(-Narrowing.MOST, Narrowing.MOST), state.data(), from, to);
    Floats inverseWeights = state.inverseWeights();
    if (!nodeWeights.isUnit() && inverseWeights != null) {
      for (int node = from; node < to; node++) {
        inverseWeights.set(padding() + node, scaling.inverseWeight(nodeWeights.get(node)));
      }
      weightless.weigh(inverseWeights, padding(), from, to);
    }
    loadCapacities(scaling, from, to);
  }

  /** Writes the capacities of a range of nodes in single precision. */
  void loadCapacities(Scaling units, int from, int to) {
    for (Edges lane : lanes()) {
      if (lane.uniform()) {
        float bound = units.ofAmounts(1).of(lane.capacities().get(0));
        lane.singleCapacities().fill(firstSlot(from), firstSlot(to), bound);
      } else {
        kernels.narrow(
            lane.capacities(),
            units.ofAmounts(1),
            lane.singleCapacities(),
            firstSlot(from),
            firstSlot(to));
      }
    }
    closeMissingEdges(from, to);
  }

  /** Gives the network the flows of a range of nodes. */
  void storeFlows(Scaling units, int from, int to) {
    for (Edges lane : lanes()) {
      kernels.widenFlows(lane, units.flowUnit(), units.quantum(), firstSlot(from), firstSlot(to));
    }
  }
}
