package dev.terrace.tiles;

import dev.terrace.internal.backend.KernelChoice;
import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.numerics.CompensatedSum;
import dev.terrace.internal.numerics.Rounding;
import java.io.IOException;

/**
 * Gives some regions of each tile new values, and saves the tile anew. The lower bound stays, so
 * the tile's share of the gap changes as its objective plus outflow · values does.
 */
record PolishStage(Pass pass, Moves moves) implements TaskRunner.Stage<Sums> {
  /** The rounding of a term and of its place in a compensated sum, over its magnitude. */
  private static final double ROUNDING = 16 * Rounding.UNIT;

  @Override
  public TaskRunner.Worker<Sums> open(TaskRunner.Host host) throws IOException {
    return pass.job().worker(host, this::polish);
  }

  private Sums polish(Bench bench, int task) throws IOException {
    Job job = pass.job();
    PassFiles files = pass.files(bench.state(), task);
    int tile = pass.tile(task);
    Box box = pass.box(task);
    try (Scope scope = KernelChoice.newScope(job.kernels())) {
      Doubles before = scope.doubles(box.size());
      Doubles after = scope.doubles(box.size());
      moves.load(bench, pass, task, before, after);
      Change change = new Change();
      change.addNodes(bench.samples(files.channel(), box), before, after);
      change.addEdges(job.lattice().cutWithin(box), pass.channel(task).lambda(), before, after);
      double objective = change.sum.value();
      FaceFlows faces = FaceFlows.read(pass, bench.state(), task);
      change.addOutflows(new Outflows(box, faces), before, after);
      double gap = Rounding.addUp(change.sum.value(), change.error * Sums.MARGIN);
      Sums sums = TileValues.readSums(files.values(tile)).plus(Sums.of(objective, gap));
      new TileValues(box).write(files.afterPolish(), tile, sums, after, true);
      return sums;
    }
  }

  /** A sum of changes, with a bound on its rounding. A test for {@code > 0} leaves out NaN. */
  private static final class Change {
    private final CompensatedSum sum = new CompensatedSum();
    private double error;

    void addNodes(double[] samples, Doubles before, Doubles after) {
      for (int node = 0; node < after.length(); node++) {
        double move = after.get(node) - before.get(node);
        double misfit = before.get(node) - samples[node];
        if (Math.abs(move) > 0 && !Double.isNaN(misfit)) {
          add(move * (misfit + move / 2), Math.abs(move) * (Math.abs(misfit) + Math.abs(move)));
        }
      }
    }

    void addEdges(GridCut cut, double lambda, Doubles before, Doubles after) {
      cut.forEachEdge(
          (from, to, weight) -> {
            if (before.get(from) != after.get(from) || before.get(to) != after.get(to)) {
              double was = Math.abs(before.get(from) - before.get(to));
              double is = Math.abs(after.get(from) - after.get(to));
              if (was + is > 0) {
                add(lambda * weight * (is - was), lambda * weight * (is + was));
              }
            }
          });
    }

    void addOutflows(Outflows outflows, Doubles before, Doubles after) {
      outflows.forEach(
          (node, outflow, rounding) -> {
            double move = after.get(node) - before.get(node);
            if (Math.abs(move) > 0) {
              add(outflow * move, Math.abs(outflow * move));
              error += rounding * Math.abs(move);
            }
          });
    }

    private void add(double term, double magnitude) {
      sum.add(term);
      error += ROUNDING * magnitude + Double.MIN_NORMAL;
    }
  }
}
