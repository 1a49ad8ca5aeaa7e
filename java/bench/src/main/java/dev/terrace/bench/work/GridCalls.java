package dev.terrace.bench.work;

import dev.terrace.bench.input.Problem;
import dev.terrace.bench.rival.UniformGrid;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.Kernels;
import dev.terrace.internal.kernel.PrimalDualState;
import dev.terrace.internal.kernel.Trapezoid;
import dev.terrace.internal.memory.Floats;
import dev.terrace.internal.memory.Scope;
import java.util.List;
import java.util.stream.IntStream;

/** The kernels for cuts, on a uniform image. */
public final class GridCalls {
  private static final int RELAXATION_STEPS = 16;

  private final Scope scope;
  private final Problem problem;
  private final int size;
  private final UniformGrid grid;
  private final GridNetwork network;

  /** Lays out the grid. */
  public GridCalls(Scope scope, Problem problem) {
    this.scope = scope;
    this.problem = problem;
    size = problem.data().size();
    grid = new UniformGrid(scope, problem);
    network = grid.network();
  }

  /** Sixteen steps of flow relaxation from no flow. */
  public KernelCall.Call relax() {
    PrimalDualState state = relaxation();
    float[] rates = new float[2 * RELAXATION_STEPS];
    for (int step = 0; step < RELAXATION_STEPS; step++) {
      rates[2 * step] = 0.5f;
      rates[2 * step + 1] = 0.5f;
    }
    int width = network.offset(0);
    return new KernelCall.Call() {
      @Override
      public void reset() {
        state.values().copyFrom(state.data());
        state.flows().forEach(flows -> flows.fill(0));
      }

      @Override
      public void run(Kernels kernels) {
        kernels.stepGrid(network, state, rates, new Trapezoid(width, width, 0, 0, size / width, 0));
      }

      @Override
      public double[] output() {
        return IntStream.range(0, size).mapToDouble(state.values()::get).toArray();
      }
    };
  }

  /** Max-flow from no flow. */
  public KernelCall.Call maxFlow() {
    return new KernelCall.Call() {
      @Override
      public void reset() {
        grid.reset();
      }

      @Override
      public void run(Kernels kernels) {
        grid.maxFlow(kernels);
      }

      @Override
      public double[] output() {
        return grid.nodes().values().toArray();
      }
    };
  }

  private PrimalDualState relaxation() {
    Floats data = scope.floats(size);
    for (int node = 0; node < size; node++) {
      data.set(node, (float) problem.data().values()[node]);
    }
    List<Floats> bounds = List.of(scope.floats(size), scope.floats(size));
    problem.forEachEdge(
        (from, to, weight) ->
            bounds.get(UniformGrid.direction(from, to)).set(from, (float) problem.lambda()));
    int padded = size + 2 * network.reach();
    Floats values = scope.floats(size);
    List<Floats> flows = List.of(scope.floats(padded), scope.floats(padded));
    return new PrimalDualState(
        data,
        null,
        values,
        values,
        values,
        values,
        flows,
        bounds,
        Float.NEGATIVE_INFINITY,
        Float.POSITIVE_INFINITY,
        0);
  }
}
