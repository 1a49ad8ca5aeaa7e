package dev.terrace.internal.maxflow;

import static java.util.Objects.requireNonNull;

import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.kernel.Counts;
import dev.terrace.internal.kernel.FlowBudget;
import dev.terrace.internal.kernel.FlowStatus;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.kernel.Search;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.memory.Longs;
import dev.terrace.internal.memory.Scope;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The search trees of one network, and the edits that they have yet to take in. */
final class SearchForest implements AutoCloseable {
  static final long BYTES_PER_NODE = Double.BYTES + 4L * Integer.BYTES + 1;

  private static final int TURNS_PER_CALL = 1 << 18;

  private static final int NODES_BETWEEN_POLLS = 1 << 16;

  /** So few edits are solved at a time that the nodes around them stay in the cache. */
  private static final int EDITS_PER_CALL = 64;

  /** Once one node in so many is edited, solving a few at a time would push flow to and fro. */
  private static final int CROWDED = 16;

  private final Workspace workspace;
  private final Scope scope;
  private final Network network;
  private final int maxDegree;
  private final Doubles excess;
  private final Ints marks;
  private final Ints depths;
  private final Ints queue;
  private final Ints edited;
  private final Longs sides;
  private final EditedNodes newTerminals;
  private final EditedNodes newArcs;

  /** Null unless the excess and the trees are right, but for the changes. */
  private @Nullable Search search;

  /** The nodes whose excess the search has worked out. It plants no tree until all are. */
  private int refreshed;

  private int editsPerCall;
  private boolean paused;

  private SearchForest(Workspace workspace, Network network, Scope scope) {
    this.workspace = workspace;
    this.network = network;
    this.scope = scope;
    int size = network.size();
    maxDegree = maxDegreeOf(network);
    excess = scope.doubles(size);
    marks = scope.ints(size);
    depths = scope.ints(size);
    queue = scope.ints(size);
    edited = scope.ints(size);
    sides = scope.longs(2L * EditedNodes.words(size));
    newTerminals = new EditedNodes(scope, size);
    newArcs = new EditedNodes(scope, size);
  }

  static SearchForest on(Workspace workspace, Network network) {
    long bytes = BYTES_PER_NODE * network.size();
    return workspace.newPart(bytes, scope -> new SearchForest(workspace, network, scope));
  }

  Network network() {
    return network;
  }

  /** The most arcs of any node. */
  int maxDegree() {
    return maxDegree;
  }

  Ints marks() {
    return marks;
  }

  /** Room for a list of nodes, which the next {@link #advance} overwrites. */
  Ints scratch() {
    return edited;
  }

  /** Room for a bit for each node in the smallest source side, then for each in the largest. */
  Longs sides() {
    return sides;
  }

  /** Forgets the trees, but not the flow. */
  void discardTrees() {
    search = null;
  }

  void terminalsChanged(int node) {
    if (search != null) {
      newTerminals.add(node);
    }
  }

  void arcChanged(int node) {
    if (search != null) {
      newArcs.add(node);
    }
  }

  /**
   * Begins a search, with the trees of the last if they can serve.
   *
   * @param moving the side whose excess may end at other nodes, if it cannot be cancelled
   */
  void begin(double tieTolerance, int moving) {
    if (search == null || search.tieTolerance() != tieTolerance) {
      newTerminals.clear();
      newArcs.clear();
      refreshed = 0;
      search = new Search(0, network.size(), tieTolerance, TURNS_PER_CALL);
    }
    search.setBudget(new FlowBudget(FlowBudget.stepsFor(network.size()), moving));
    paused = false;
    editsPerCall =
        newTerminals.count() > network.size() / CROWDED ? network.size() : EDITS_PER_CALL;
  }

  /**
   * Searches for a short while, and returns {@link FlowStatus#STOPPED} if there is more to do.
   *
   * @param supply what each node has to send, before any flow along its arcs
   */
  FlowStatus advance(IntToDoubleFunction supply, Ints stop, Counts counts) {
    Search current = requireNonNull(search);
    if (!refreshAll(supply, stop)) {
      return FlowStatus.STOPPED;
    }
    int edits = paused ? 0 : takeEdits(supply, current.budget());
    Nodes nodes = new Nodes(excess, marks, depths, queue, edited, stop);
    FlowStatus status = workspace.kernels().resumeFlow(network, nodes, edits, current, counts);
    paused = status == FlowStatus.STOPPED;
    boolean upToDate = newTerminals.count() == 0;
    if (status == FlowStatus.UNBOUNDED) {
      // The infinite path may end at a terminal capacity that is about to be replaced.
      discardTrees();
      if (!upToDate) {
        begin(current.tieTolerance(), current.budget().moving());
      }
    }
    return upToDate ? status : FlowStatus.STOPPED;
  }

  @Override
  public void close() {
    scope.close();
  }

  private static int maxDegreeOf(Network network) {
    int most = 0;
    for (int node = 0; node < network.size(); node++) {
      most = Math.max(most, network.endArc(node) - network.firstArc(node));
    }
    return most;
  }

  /** New arcs are already in the network, so they all go first. New terminals can wait. */
  private int takeEdits(IntToDoubleFunction supply, FlowBudget budget) {
    boolean arcs = newArcs.count() > 0;
    // Each few edits could cost another round of push-relabel, on the whole network.
    int most = budget.rounds() > 0 ? network.size() : editsPerCall;
    int edits = arcs ? newArcs.take(network.size(), edited) : newTerminals.take(most, edited);
    for (int k = 0; k < edits; k++) {
      int node = edited.get(k);
      refresh(node, supply);
      edited.set(k, arcs ? ~node : node);
    }
    return edits;
  }

  /** Returns false if it was stopped. It always gets some way, and goes on from there. */
  private boolean refreshAll(IntToDoubleFunction supply, Ints stop) {
    while (refreshed < network.size()) {
      int end = Math.min(network.size(), refreshed + NODES_BETWEEN_POLLS);
      for (int node = refreshed; node < end; node++) {
        refresh(node, supply);
      }
      refreshed = end;
      if (end < network.size() && stop.getVolatile(0) != 0) {
        return false;
      }
    }
    return true;
  }

  private void refresh(int node, IntToDoubleFunction supply) {
    excess.set(node, supply.applyAsDouble(node) - network.netOutflow(node));
  }
}
