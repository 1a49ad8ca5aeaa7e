package dev.terrace.tiles;

import dev.terrace.internal.backend.KernelChoice;
import dev.terrace.internal.memory.Scope;
import java.io.IOException;
import java.nio.file.Files;

/** Solves each tile of a pass, and saves its values and the flow that the next pass needs. */
record SolveStage(Pass pass) implements TaskRunner.Stage<Sums> {
  @Override
  public TaskRunner.Worker<Sums> open(TaskRunner.Host host) throws IOException {
    return pass.job().worker(host, this::solve);
  }

  private Sums solve(Bench bench, int task) throws IOException {
    PassFiles files = pass.files(bench.state(), task);
    int number = pass.tile(task);
    // The values are written last, so they show that an interrupted run has finished this tile.
    if (Files.exists(files.values(number))) {
      return TileValues.readSums(files.values(number));
    }
    Job job = pass.job();
    Box box = pass.tiling().box(number);
    try (Scope scope = KernelChoice.newScope(job.kernels());
        TileProblem tile = new TileProblem(bench, scope, files, pass.channel(task), box)) {
      String[] t = System.getProperty("tol", "0").split(",");
      TileProblem.Solved solved =
          tile.solve(pass.number() < t.length ? Double.parseDouble(t[pass.number()]) : 0);
      tile.faces.writeNext(
          files.flows(number), job.tiling(pass.number() + 1), solved.flows(), tile.lambda);
      Sums sums = new TileCertifier(job, tile, solved).certify();
      new TileValues(box).write(files.values(number), sums, tile.faces.boundary(), tile.values);
      return sums;
    }
  }
}
