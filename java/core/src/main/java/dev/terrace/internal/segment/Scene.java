package dev.terrace.internal.segment;

import static dev.terrace.internal.base.Preconditions.checkArgument;

import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.maxflow.EditableGrid;
import dev.terrace.internal.run.Control;
import java.util.BitSet;

/**
 * An image to segment: its edges, its colours, and what becomes of pixels that have none.
 *
 * @param grid before λ
 * @param fill whether a missing pixel keeps its edges, so that its neighbours decide its label;
 *     otherwise it is left out
 */
public record Scene(GridCut grid, double lambda, Colours colours, boolean fill) {
  /** A prime, so that it seldom keeps to one column. */
  private static final int POLL_EVERY = 16_381;

  /** The solve was stopped while the edges were being weighed. */
  static final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  int size() {
    return grid.size();
  }

  /** The costs of parting equal colours. */
  GridCut weighted() {
    return (GridCut) grid.times(lambda);
  }

  /** Whether a pixel is missing and not filled. */
  public boolean isLeftOut(int pixel) {
    return !fill && colours.isMissing(pixel);
  }

  /** Those of some pixels that are not left out. */
  BitSet takingPart(BitSet pixels) {
    return fill ? pixels : colours.present(pixels);
  }

  /** Throws unless there is a colour to learn from among the seeds of {@code what}. */
  public void requireColour(BitSet seeds, String what) {
    checkArgument(
        !colours.present(seeds).isEmpty(), "all that marks %s lies on missing samples", what);
  }

  /**
   * Edges are weighed by their {@link Contrast}, so cuts follow the image's own edges. Both this
   * call and the factors throw {@link Abandoned} once the solve is stopped.
   */
  EditableGrid.Factors contrastFactors(Control control) {
    Contrast contrast = new Contrast(grid, colours, pixel -> abandonIfStopped(pixel, control));
    return (from, to) -> {
      abandonIfStopped(from, control);
      return isLeftOut(from) || isLeftOut(to) ? 0 : contrast.factor(from, to);
    };
  }

  /** Leaves a pass over the edges if the solve has been stopped. It polls only now and then. */
  private static void abandonIfStopped(int pixel, Control control) {
    if (pixel % POLL_EVERY == 0 && control.stopped()) {
      throw new Abandoned();
    }
  }
}
