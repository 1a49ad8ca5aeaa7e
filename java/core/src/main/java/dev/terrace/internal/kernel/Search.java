package dev.terrace.internal.kernel;

/** What {@link Kernels#resumeFlow} keeps between calls. A new one has no trees yet. */
public final class Search {
  /** In the entries: 1 if the trees are there to go on from. */
  public static final int PLANTED = 0;

  /** In the entries: the clock that stamps depths. */
  public static final int TIME = 1;

  /** In the entries: where the queue begins. */
  public static final int FRONT = 2;

  /** In the entries: the length of the queue. */
  public static final int QUEUED = 3;

  private final int[] entries = new int[4];
  private final int from;
  private final int to;
  private final double tieTolerance;
  private final int turns;
  private FlowBudget budget = new FlowBudget(Long.MAX_VALUE, FlowBudget.EITHER);

  /**
   * Begins a search on a range of nodes that no link leaves. It pauses after about {@code turns}
   * steps, which does not alter its course.
   */
  public Search(int from, int to, double tieTolerance, int turns) {
    this.from = from;
    this.to = to;
    this.tieTolerance = tieTolerance;
    this.turns = turns;
  }

  /** Takes over trees with no later stamp than {@code time}, and a queue that begins its range. */
  public void adopt(int time, int queued) {
    entries[PLANTED] = 1;
    entries[TIME] = time;
    entries[FRONT] = 0;
    entries[QUEUED] = queued;
  }

  /** The first node. */
  public int from() {
    return from;
  }

  /** One past the last node. */
  public int to() {
    return to;
  }

  /** An excess or a residual capacity up to this is rounding, and counts as none. */
  public double tieTolerance() {
    return tieTolerance;
  }

  /** The steps in one call. */
  public int turns() {
    return turns;
  }

  /** What is left of the budget. There is none until one is set. */
  public FlowBudget budget() {
    return budget;
  }

  /** Sets the budget of the calls to come. */
  public void setBudget(FlowBudget next) {
    budget = next;
  }

  /** The live array, in the order of {@code terrace_search}. */
  public int[] entries() {
    return entries;
  }
}
