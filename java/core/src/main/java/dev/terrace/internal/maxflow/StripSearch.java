package dev.terrace.internal.maxflow;

import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.kernel.Counts;
import dev.terrace.internal.kernel.CutKernels;
import dev.terrace.internal.kernel.FlowBudget;
import dev.terrace.internal.kernel.FlowStatus;
import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.kernel.Search;
import dev.terrace.internal.run.Control;
import org.jspecify.annotations.Nullable;

/**
 * The start of a max-flow, on all threads. Strips of the network are searched each by itself, then
 * joined a few at a time and searched again, until one is left. The forests survive each join, so
 * the later searches work only near the seams. The strips do not depend on the number of threads.
 *
 * @param reach no arc joins nodes whose numbers differ by more
 */
record StripSearch(Workspace workspace, Network network, GridBorder border, int reach) {
  private static final int SHORTEST = 1 << 15;
  private static final int STRIP_TO_SEAM = 16;
  private static final int JOINED_AT_ONCE = 4;

  /** The turns of a search between two looks at the clock. */
  static final int TURNS_PER_CALL = 1 << 18;

  /**
   * Goes as far as the last join, from the flow that is there.
   *
   * @param nodes holds the supplies, and gets the excesses and the forests
   * @param small an excess up to this is first passed on to a neighbour
   * @return the search of the whole network, yet to be run; or null if it was stopped or the flow
   *     is unbounded, and some arcs are then left unlinked
   */
  @Nullable Search begin(
      Nodes nodes, double small, double tieTolerance, Control control, Counts counts) {
    int size = network.size();
    long length = Math.max(SHORTEST, (long) STRIP_TO_SEAM * reach);
    Level level = new Level(nodes, tieTolerance, control, length);
    level.run(
        (from, to) -> kernels().plantStrip(network, border, nodes, from, to, small, tieTolerance),
        0);
    while (level.collect(counts)) {
      if (length >= size) {
        return level.searches[0];
      }
      int joined = (int) length;
      int time = level.latestTime();
      length *= JOINED_AT_ONCE;
      level = new Level(nodes, tieTolerance, control, length);
      level.run(
          (from, to) -> kernels().joinStrips(network, border, nodes, from, to, joined, reach),
          time);
    }
    return null;
  }

  /** Runs a search to its end, unless it is stopped. */
  FlowStatus finish(Search search, Nodes nodes, Control control, Counts counts) {
    FlowStatus status = FlowStatus.STOPPED;
    while (status == FlowStatus.STOPPED && !control.stopped()) {
      status = workspace.kernels().resumeFlow(network, nodes, 0, search, counts);
    }
    return status;
  }

  private CutKernels kernels() {
    return workspace.kernels().cuts();
  }

  /** Readies a strip, and returns the length of its queue. */
  private interface Preparation {
    int queue(int from, int to);
  }

  /** The strips of one length. */
  private final class Level {
    private final Nodes nodes;
    private final Control control;
    private final Search[] searches;
    private final Counts[] work;
    private volatile boolean failed;

    Level(Nodes nodes, double tieTolerance, Control control, long length) {
      this.nodes = nodes;
      this.control = control;
      int size = network.size();
      searches = new Search[(int) Math.max(1, (size + length - 1) / length)];
      work = new Counts[searches.length];
      for (int strip = 0; strip < searches.length; strip++) {
        int from = (int) (strip * length);
        int to = (int) Math.min(size, from + length);
        searches[strip] = new Search(from, to, tieTolerance, TURNS_PER_CALL);
        searches[strip].setBudget(FlowBudget.forNodes(to - from));
        work[strip] = new Counts();
      }
    }

    void run(Preparation preparation, int time) {
      workspace
          .workers()
          .forEach(
              searches.length,
              (strip, worker) -> {
                if (!prepareAndSearch(strip, preparation, time)) {
                  failed = true;
                }
              });
    }

    private boolean prepareAndSearch(int strip, Preparation preparation, int time) {
      if (control.stopped()) {
        return false;
      }
      Search search = searches[strip];
      search.adopt(time, preparation.queue(search.from(), search.to()));
      return searches.length == 1
          || finish(search, nodes, control, work[strip]) == FlowStatus.SOLVED;
    }

    /** Adds up the work, and returns whether every strip came to its end. */
    boolean collect(Counts counts) {
      for (Counts part : work) {
        counts.add(part);
      }
      return !failed;
    }

    int latestTime() {
      int time = 0;
      for (Search search : searches) {
        time = Math.max(time, search.entries()[Search.TIME]);
      }
      return time;
    }
  }
}
