package dev.terrace.tiles;

import dev.terrace.io.StoreWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the parts of one stage of the output's {@link StoreWriter}, a run of them in each task.
 */
record WriteStage(Job job, List<Standing> channels, Output output, int stage, long parts)
    implements TaskRunner.Stage<Boolean> {
  private static final int MOST_TASKS = 1 << 14;

  int tasks() {
    return (int) Math.min(parts, MOST_TASKS);
  }

  @Override
  public TaskRunner.Worker<Boolean> open(TaskRunner.Host host) throws IOException {
    Path file = host.path(output.file());
    Path draft = host.path(output.draft());
    @Nullable StoreWriter[] kept = new StoreWriter[1];
    return job.worker(
        host,
        (bench, task) -> {
          StoreWriter writer = kept[0];
          if (writer == null) {
            writer = output.writer(bench.volume().store(), file, draft);
            kept[0] = writer;
          }
          Answer answer = new Answer(bench, channels);
          for (long part = parts * task / tasks(); part < parts * (task + 1) / tasks(); part++) {
            bench.checkGoing();
            writer.write(stage, part, answer);
          }
          return true;
        });
  }
}
