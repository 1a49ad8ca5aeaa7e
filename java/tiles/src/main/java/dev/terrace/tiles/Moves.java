package dev.terrace.tiles;

import dev.terrace.internal.memory.Doubles;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * New values for some regions of each task of a pass.
 *
 * @param regions their old values
 */
record Moves(List<double[]> regions, List<double[]> targets) implements Serializable {
  /** Reads a task's values, and writes them as they are and as they will be. */
  void load(Bench bench, Pass pass, int task, Doubles before, Doubles after) throws IOException {
    double[] values = bench.buffers().get(0);
    TileValues.read(pass.files(bench.state(), task), pass.box(task), values);
    before.copyFrom(values, 0, 0, before.length());
    ValueIndex index = new ValueIndex(regions.get(task));
    double[] moved = targets.get(task);
    for (int node = 0; node < after.length(); node++) {
      int region = index.find(values[node]);
      after.set(node, region < 0 ? values[node] : moved[region]);
    }
  }
}
