package dev.terrace.internal.kernel.jna;

import dev.terrace.internal.kernel.Blocks;
import dev.terrace.internal.kernel.GraphNetwork;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.Lanes;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.kernel.PrimalDualState;
import dev.terrace.internal.kernel.ProjectionStep;
import dev.terrace.internal.kernel.Trapezoid;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.OffHeap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lays out the structs of terrace.h, whose fields are all eight bytes wide, as arrays of longs. */
final class Structs {
  private static final int ROOM = GridNetwork.MAX_DIRECTIONS;

  // The fields of terrace_network.
  private static final int DIRECTIONS = 0;
  private static final int UNIFORM = 1;
  private static final int OFFSETS = 2;
  private static final int FLOWS = OFFSETS + ROOM;
  private static final int CAPACITIES = FLOWS + ROOM;
  private static final int STATES = CAPACITIES + 2 * ROOM;
  private static final int FIRST_ARCS = STATES + 1;
  private static final int HEADS = STATES + 2;
  private static final int SISTERS = STATES + 3;
  private static final int LINKS = STATES + 4;

  private Structs() {}

  static long[] of(Network network) {
    long[] fields = new long[LINKS + 1];
    fields[STATES] = Calls.address(network.states());
    if (network instanceof GridNetwork grid) {
      describe(grid, fields);
    } else {
      describe((GraphNetwork) network, fields);
    }
    return fields;
  }

  static long[] of(Nodes nodes) {
    return addresses(
        nodes.values(),
        nodes.marks(),
        nodes.depths(),
        nodes.queue(),
        nodes.members(),
        null,
        null,
        null,
        null,
        nodes.stop());
  }

  static long[] of(Doubles values, Doubles samples, NodeWeights weights) {
    return addresses(values, null, null, null, null, null, samples, weights.array(), null, null);
  }

  static long[] of(Blocks blocks) {
    return addresses(
        blocks.values(),
        blocks.marks(),
        blocks.depths(),
        blocks.queue(),
        blocks.members(),
        blocks.labels(),
        blocks.data(),
        blocks.nodeWeights().array(),
        blocks.blockWeights(),
        blocks.stop());
  }

  static long[] of(PrimalDualState state, GridNetwork grid) {
    long[] fields = of(state, grid.reach());
    fields[fields.length - 2] = state.period();
    fields[fields.length - 1] = state.periodicEnd(grid.size());
    return fields;
  }

  /** {@code padding} is the number of floats before node 0 in the arrays that have any. */
  static long[] of(PrimalDualState state, int padding) {
    long skip = (long) padding * Float.BYTES;
    long[] head = {
      Calls.address(state.data()),
      state.inverseWeights() == null ? 0 : Calls.address(state.inverseWeights()) + skip,
      Calls.address(state.values()),
      Calls.address(state.extrapolated()) + skip,
      Calls.address(state.nextExtrapolated()),
      Calls.address(state.edgeSteps())
    };
    long[] fields = Arrays.copyOf(head, head.length + 2 * ROOM + 2);
    for (int direction = 0; direction < state.flows().size(); direction++) {
      fields[head.length + direction] = Calls.address(state.flows().get(direction)) + skip;
    }
    for (int index = 0; index < state.capacities().size(); index++) {
      fields[head.length + ROOM + index] = Calls.address(state.capacities().get(index));
    }
    return fields;
  }

  static long[] of(Lanes lanes) {
    return new long[] {
      lanes.lanes(),
      lanes.length(),
      lanes.abreast() ? 1 : 0,
      lanes.nobody(),
      Double.doubleToRawLongBits(lanes.stride()),
      Calls.address(lanes.nodes()),
      Calls.address(lanes.capacities()),
      Calls.address(lanes.nodeWeights()),
      Calls.address(lanes.strides()),
      Calls.address(lanes.flows()),
      Calls.address(lanes.previous()),
      Calls.address(lanes.scratch())
    };
  }

  static long[] of(ProjectionStep step) {
    return new long[] {
      Double.doubleToRawLongBits(step.momentum()),
      Double.doubleToRawLongBits(step.stretch()),
      step.rounds()
    };
  }

  static long[] of(Trapezoid part, int size) {
    return new long[] {
      size, part.layer(), part.band(), part.from(), part.fromSlope(), part.to(), part.toSlope()
    };
  }

  private static void describe(GridNetwork grid, long[] fields) {
    long skip = (long) grid.reach() * Double.BYTES;
    fields[DIRECTIONS] = grid.directions();
    fields[UNIFORM] = grid.uniform() ? 1 : 0;
    for (int direction = 0; direction < grid.directions(); direction++) {
      fields[OFFSETS + direction] = grid.offset(direction);
      fields[FLOWS + direction] = Calls.address(grid.flows(direction)) + skip;
    }
    for (int arc = 0; arc < 2 * grid.directions(); arc++) {
      fields[CAPACITIES + arc] = Calls.address(grid.capacities(arc)) + (grid.uniform() ? 0 : skip);
    }
  }

  private static void describe(GraphNetwork graph, long[] fields) {
    fields[FLOWS] = Calls.address(graph.flows());
    fields[CAPACITIES] = Calls.address(graph.capacities());
    fields[CAPACITIES + 1] = Calls.address(graph.sisterCapacities());
    fields[FIRST_ARCS] = Calls.address(graph.adjacency().firstArcs());
    fields[HEADS] = Calls.address(graph.adjacency().heads());
    fields[SISTERS] = Calls.address(graph.adjacency().sisters());
    fields[LINKS] = Calls.address(graph.links());
  }

  private static long[] addresses(@Nullable OffHeap... arrays) {
    long[] fields = new long[arrays.length];
    for (int field = 0; field < arrays.length; field++) {
      fields[field] = Calls.address(arrays[field]);
    }
    return fields;
  }
}
