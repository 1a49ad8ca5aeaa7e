package dev.terrace.tiles;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;

/**
 * One pass over the channels that are still open. Its tasks are the tiles of each in turn.
 *
 * @param number from 0
 * @param momentum the share of their change over the last cycle by which the flows are moved on
 */
record Pass(Job job, int number, double momentum, List<Channel> channels) implements Serializable {
  /**
   * A channel and its parameters.
   *
   * @param least the least of its samples and values so far; likewise the greatest
   */
  record Channel(int number, double lambda, double least, double greatest)
      implements Serializable {}

  /**
   * Whether this pass only finds a first flow through the faces. Primal-dual steps do nearly as
   * well there as an exact solve, in a fraction of its time. Such a pass keeps no values, so it
   * cannot be the last, nor give filled nodes their guess.
   */
  boolean isRough() {
    return number == 0 && beginsRoughly(job);
  }

  static boolean beginsRoughly(Job job) {
    return job.cycle() > 1 && !job.fills();
  }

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

  Box box(int task) {
    return tiling().box(tile(task));
  }

  int tile(int task) {
    return task % tiles();
  }

  PassFiles files(Path state, int task) {
    return new PassFiles(job, state, channel(task).number(), number, false);
  }
}
