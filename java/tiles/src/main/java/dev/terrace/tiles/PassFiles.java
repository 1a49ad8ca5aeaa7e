package dev.terrace.tiles;

import java.nio.file.Path;

/**
 * Where the tiles of one pass over one channel leave their results.
 *
 * @param polished whether the values are those after the {@link Polish}
 */
record PassFiles(Job job, Path state, int channel, int pass, boolean polished) {
  Tiling tiling() {
    return job.tiling(pass);
  }

  PassFiles before(int passes) {
    return new PassFiles(job, state, channel, pass - passes, false);
  }

  PassFiles afterPolish() {
    return new PassFiles(job, state, channel, pass, true);
  }

  Path flowFolder() {
    return channelFolder().resolve("flows-" + pass);
  }

  Path valueFolder() {
    return channelFolder().resolve((polished ? "polished-" : "values-") + pass);
  }

  Path channelFolder() {
    return state.resolve("channel-" + channel);
  }

  /** The file of {@link FaceFlows} for the next pass. */
  Path flows(int tile) {
    return flowFolder().resolve(Integer.toString(tile));
  }

  /** The file of {@link TileValues}. */
  Path values(int tile) {
    return valueFolder().resolve(Integer.toString(tile));
  }
}
