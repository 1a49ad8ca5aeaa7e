package dev.terrace.tiles;

import dev.terrace.internal.backend.KernelChoice;
import dev.terrace.internal.memory.Scope;
import java.io.IOException;
import java.nio.file.Files;

/** Solves each tile of a pass, and saves its values and the flow that the next pass needs. */
record SolveStage(Pass pass) implements TaskRunner.Stage<Sums> {
  /** The relative gap of a {@linkplain Pass#isRough rough} pass. */
  private static final double ROUGH = 1e-3;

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

    try (Scope scope = KernelChoice.newScope(job.kernels());
        TileProblem tile = new TileProblem(bench, scope, pass, task)) {
      TileProblem.Solved solved = tile.solve(pass.isRough() ? ROUGH : 0);
      tile.faces.writeNext(files, number, solved.flows(), tile.lambda);
      Sums sums = new TileCertifier(job, tile, solved).certify();
      new TileValues(tile.box).write(files, number, sums, tile.values, !pass.isRough());
      return sums;
    }
  }
}
