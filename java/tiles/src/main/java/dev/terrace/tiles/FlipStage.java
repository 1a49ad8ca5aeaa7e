package dev.terrace.tiles;

import dev.terrace.internal.backend.KernelChoice;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * Finds the neighbours inside each tile whose order a {@link Polish} would turn round. The flow
 * between them is saturated from the one that was higher.
 *
 * @param quota the most links that a task reports
 */
record FlipStage(Pass pass, Moves moves, int quota) implements TaskRunner.Stage<FlipStage.Result> {
  record Result(List<Link> links) implements Serializable {}

  @Override
  public TaskRunner.Worker<Result> open(TaskRunner.Host host) throws IOException {
    return pass.job().worker(host, this::find);
  }

  private Result find(Bench bench, int task) throws IOException {
    Box box = pass.box(task);
    int tile = pass.tile(task);
    double lambda = pass.channel(task).lambda();
    Links links = new Links();
    try (Scope scope = KernelChoice.newScope(pass.job().kernels())) {
      Doubles before = scope.doubles(box.size());
      Doubles after = scope.doubles(box.size());
      moves.load(bench, pass, task, before, after);
      pass.job()
          .lattice()
          .cutWithin(box)
          .forEachEdge(
              (from, to, weight) -> {
                double one = before.get(from);
                double other = before.get(to);
                if ((one - other) * (after.get(from) - after.get(to)) < 0) {
                  double capacity = lambda * weight;
                  links.add(Math.max(one, other), tile, Math.min(one, other), capacity, capacity);
                }
              });
    }
    return new Result(links.strongest(quota, link -> true));
  }
}
