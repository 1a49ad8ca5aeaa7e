package dev.terrace.internal.solver;

import dev.terrace.internal.function.BlockOracle;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.partition.OrderedPartition;
import dev.terrace.internal.partition.Sorter;
import dev.terrace.internal.run.Control;
import org.jspecify.annotations.Nullable;

/** Denoises with the {@link ActiveSet} method and any oracle, from any starting partition. */
final class ActiveSetDenoiser implements DenoiseSolver {
  /** Off-heap bytes for each node, without the oracle. */
  static final int BYTES_PER_NODE = ActiveSet.BYTES_PER_NODE + Regions.BYTES_PER_NODE;

  private final Submodular function;
  private final BlockOracle oracle;
  private final @Nullable Doubles masses;
  private final ActiveSet method;

  ActiveSetDenoiser(
      Submodular function, BlockOracle oracle, @Nullable Doubles masses, Workspace workspace) {
    this.function = function;
    this.oracle = oracle;
    this.masses = masses;
    method = new ActiveSet(oracle, function.size(), masses, workspace);
  }

  @Override
  public Outcome solve(
      Doubles data,
      double lambda,
      @Nullable Start start,
      Doubles values,
      Control control,
      Monitor monitor) {
    double origin = Samples.centre(data, method.data());
    arrange(start);
    method.begin(lambda);
    boolean converged =
        method.run(
            control,
            block -> true,
            () -> {
              if (monitor.wanted()) {
                double gap = write(values, origin);
                monitor.report(objective(data, lambda, values), gap, method.work());
              }
            });
    double gap = write(values, origin);
    if (converged) {
      gap = oracle.certify(data, lambda, values).orElse(gap);
    }
    int regions = oracle.countRegions(values).orElseGet(() -> Regions.count(function, values));
    return new Outcome(objective(data, lambda, values), gap, converged, regions, method.work());
  }

  private void arrange(@Nullable Start start) {
    int size = function.size();
    method.reset();
    if (start != null) {
      try (Scope scratch = new Scope()) {
        method.partition().arrange(start.values(), 0, size, new Sorter(scratch, size));
      }
    }
  }

  /** Writes the current answer and returns its gap. */
  private double write(Doubles values, double origin) {
    OrderedPartition partition = method.partition();
    double squaredError = 0;
    for (int start = 0; start < partition.size(); start = partition.end(start)) {
      squaredError += method.squaredError(start);
      for (int position = start; position < partition.end(start); position++) {
        values.set(partition.node(position), method.regression().value(start));
      }
    }
    return Samples.restore(values, origin, masses, squaredError / 2);
  }

  private double objective(Doubles data, double lambda, Doubles values) {
    return Samples.objective(function, masses, data, lambda, values);
  }
}
