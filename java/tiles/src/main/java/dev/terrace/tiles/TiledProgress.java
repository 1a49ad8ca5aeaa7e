package dev.terrace.tiles;

/** How far a tiled solve has come. Immutable. */
public final class TiledProgress {
  private final int pass;
  private final long tilesDone;
  private final long tiles;
  private final double relativeGap;
  private final double secondsLeft;
  private final boolean writing;

  TiledProgress(
      int pass,
      long tilesDone,
      long tiles,
      double relativeGap,
      double secondsLeft,
      boolean writing) {
    this.pass = pass;
    this.tilesDone = tilesDone;
    this.tiles = tiles;
    this.relativeGap = relativeGap;
    this.secondsLeft = secondsLeft;
    this.writing = writing;
  }

  /** The pass under way, from 1. */
  public int pass() {
    return pass;
  }

  /** How many of the {@link #tiles} are done. */
  public long tilesDone() {
    return tilesDone;
  }

  /**
   * The tiles of this pass, over all channels; or the parts that are being {@link #writing
   * written}.
   */
  public long tiles() {
    return tiles;
  }

  /** The relative gap after the last finished pass; infinite during the first. */
  public double relativeGap() {
    return relativeGap;
  }

  /** A guess at the time that the passes still take, or the writing; NaN if there is none yet. */
  public double secondsLeft() {
    return secondsLeft;
  }

  /** Whether the passes are over, and the output is being written. */
  public boolean writing() {
    return writing;
  }
}
