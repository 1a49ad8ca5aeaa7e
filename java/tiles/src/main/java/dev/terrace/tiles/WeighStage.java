package dev.terrace.tiles;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Counts the nodes of some regions in each tile, for the {@link Polish}.
 *
 * @param regions their values, for each task
 */
record WeighStage(Pass pass, List<double[]> regions) implements TaskRunner.Stage<int[]> {
  @Override
  public TaskRunner.Worker<int[]> open(TaskRunner.Host host) throws IOException {
    return pass.job().worker(host, this::weigh);
  }

  private int[] weigh(Bench bench, int task) throws IOException {
    int[] sizes = new int[regions.get(task).length + 1];
    if (sizes.length > 1) {
      Box box = pass.box(task);
      double[] values = bench.buffers().get(0);
      TileValues.read(pass.files(bench.state(), task), box, values);
      ValueIndex index = new ValueIndex(regions.get(task));
      for (int node = 0, size = box.size(); node < size; node++) {
        sizes[index.find(values[node]) + 1]++;
      }
    }
    return Arrays.copyOfRange(sizes, 1, sizes.length);
  }
}
