package dev.terrace.tiles;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;

/**
 * One pass over the channels that are still open. Its tasks are the tiles of each in turn.
 *
 * @param number from 0
 */
record Pass(Job job, int number, List<Channel> channels) implements Serializable {
  /**
   * A channel and its parameters.
   *
   * @param least the least of its samples and values so far; likewise the greatest
   */
  record Channel(int number, double lambda, double least, double greatest)
      implements Serializable {}

  Tiling tiling() {
    return job.tiling(number);
  }

  int tiles() {
    return (int) tiling().count();
  }

  int tasks() {
    return tiles() * channels.size();
  }

  Channel channel(int task) {
    return channels.get(task / tiles());
  }

  int tile(int task) {
    return task % tiles();
  }

  PassFiles files(Path state, int task) {
    return new PassFiles(job, state, channel(task).number(), number, false);
  }
}
