package dev.terrace;

/**
 * Builds a {@link FlowNetwork} or a {@link FlowGrid}, by the rules of {@link RunOptions}. Progress
 * has the {@linkplain Cut#energy energy} of a cut as its objective. Building throws {@link
 * IllegalStateException} if the native backend was demanded and cannot load.
 */
public final class FlowBuilder extends RunOptions<FlowBuilder> {
  FlowBuilder() {}

  /**
   * The most threads to use, the caller's included; by default one for each processor. They serve a
   * solve that has no search trees to reuse, if the numbers of neighbours lie close together.
   */
  public FlowBuilder threads(int count) {
    return useThreads(count);
  }

  /** Builds a network of nodes 0 to {@code nodes} − 1, with no edges. */
  public FlowNetwork withNodes(int nodes) {
    SetFunctions.checkSize(nodes);
    return FlowNetwork.open(options(), nodes);
  }

  /** Builds a network whose arcs have the weights of a grid as their capacities, both ways. */
  public FlowGrid on(Grid grid) {
    return FlowGrid.open(options(), grid);
  }

  @Override
  FlowBuilder self() {
    return this;
  }
}
