package dev.terrace.tiles;

import dev.terrace.internal.transform.PixelTransform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;

/** What one thread has at hand for its tasks. */
record Bench(Job job, TaskRunner.Host host, Path state, Volume volume, Buffers buffers) {
  /**
   * One of the tasks of a stage.
   *
   * @param <R> its result
   */
  interface Task<R> {
    R run(Bench bench, int number) throws IOException;
  }

  void checkGoing() {
    if (host.cancelled()) {
      throw new CancellationException();
    }
  }

  PixelTransform transform() {
    return job.model().transform(volume.axes());
  }

  /**
   * Reads what a tile is solved for: the transformed samples, with NaN for the missing. It takes
   * one of the first buffers for each of the model's λ.
   */
  double[] samples(int channel, Box box) throws IOException {
    PixelTransform transform = transform();
    int[] group = transform.group(channel);
    double[][] planes = read(group, box);
    transform.forward(group, planes, box.size());
    return planes[transform.componentOf(channel)];
  }

  /** The same for each channel of a group, before the transform. */
  double[][] read(int[] group, Box box) throws IOException {
    double[][] planes = new double[group.length][];
    for (int place = 0; place < group.length; place++) {
      planes[place] = buffers.get(place, box);
      volume.read(volume.axes(), group[place], box, job.model().cut(), planes[place]);
    }
    return planes;
  }
}
