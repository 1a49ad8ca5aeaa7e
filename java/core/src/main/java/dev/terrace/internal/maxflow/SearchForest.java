package dev.terrace.internal.maxflow;

import static java.util.Objects.requireNonNull;

import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.kernel.Counts;
import dev.terrace.internal.kernel.FlowBudget;
import dev.terrace.internal.kernel.FlowStatus;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.kernel.Search;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.memory.Longs;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.network.GridTopology;
import dev.terrace.internal.run.Control;
import dev.terrace.internal.run.Strips;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The search trees of one network, and the edits that they have yet to take in. */
final class SearchForest implements AutoCloseable {
  static final long BYTES_PER_NODE = Double.BYTES + 4L * Integer.BYTES + 1;

  /** So few edits are solved at a time that the nodes around them stay in the cache. */
  private static final int EDITS_PER_CALL = 64;

  /** Once one node in so many is edited, solving a few at a time would push flow to and fro. */
  private static final int CROWDED = 16;

  private final Workspace workspace;
  private final Scope scope;
  private final EditableNetwork layout;
  private final Network network;
  private final List<Ints> paddedWords = new ArrayList<>();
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

  private double tieTolerance;
  private FlowBudget budget = FlowBudget.forNodes(0);
  private int editsPerCall;
  private boolean paused;

  private SearchForest(Workspace workspace, EditableNetwork layout, Network network, Scope scope) {
    this.layout = layout;
    this.workspace = workspace;
    this.network = network;
    this.scope = scope;
    int size = network.size();
    maxDegree = maxDegreeOf(network);
    excess = scope.doubles(size);
    marks = newWord();
    depths = newWord();
    queue = newWord();
    edited = newWord();
    sides = scope.longs(2L * EditedNodes.words(size));
    newTerminals = new EditedNodes(scope, size);
    newArcs = new EditedNodes(scope, size);
  }

  static SearchForest on(Workspace workspace, EditableNetwork layout, Network network) {
    long bytes = BYTES_PER_NODE * network.size();
    return workspace.newPart(bytes, scope -> new SearchForest(workspace, layout, network, scope));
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
  void begin(double tolerance, int moving) {
    if (search == null || tieTolerance != tolerance) {
      newTerminals.clear();
      newArcs.clear();
      search = null;
    }
    tieTolerance = tolerance;
    budget = new FlowBudget(FlowBudget.stepsFor(network.size()), moving);
    paused = false;
    editsPerCall =
        newTerminals.count() > network.size() / CROWDED ? network.size() : EDITS_PER_CALL;
  }

  /** Whether there are trees to {@link #advance}. If not, they must be planted. */
  boolean hasTrees() {
    return search != null;
  }

  /**
   * Plants the trees, and searches in strips.
   *
   * @param supply what each node has to send, before any flow along its arcs
   * @param grain divides all capacities if primal-dual steps may replace the flow, and is 0 if not
   * @param pause runs now and then, but may not read the network
   * @return whether there were such steps
   */
  boolean plant(
      IntToDoubleFunction supply, double grain, Control control, Counts counts, Runnable pause) {
    StripSearch strips =
        new StripSearch(
            workspace,
            network,
            layout.border(),
            layout.reach(),
            nodes(control.flag()),
            tieTolerance,
            control);
    GridTopology grid =
        grain > 0 && layout instanceof EditableGrid own ? own.asTopology(paddedWords) : null;
    try {
      writeSupplies(supply);
      double small = grid == null ? 0 : GridStart.run(grid, excess, grain, control, pause);
      search = strips.begin(small, budget.moving(), counts, pause);
      return small > 0;
    } finally {
      if (search == null) {
        writeSupplies(supply);
        search = strips.beginWhole();
      }
    }
  }

  /** Searches for a short while, and returns {@link FlowStatus#STOPPED} if there is more to do. */
  FlowStatus advance(IntToDoubleFunction supply, Ints stop, Counts counts) {
    Search current = requireNonNull(search);
    current.setBudget(budget);
    int edits = paused ? 0 : takeEdits(supply);
    Nodes nodes = nodes(stop);
    FlowStatus status = workspace.kernels().resumeFlow(network, nodes, edits, current, counts);
    paused = status == FlowStatus.STOPPED;
    boolean upToDate = newTerminals.count() == 0;
    if (status == FlowStatus.UNBOUNDED) {
      // The infinite path may end at a terminal capacity that is about to be replaced.
      discardTrees();
      if (!upToDate) {
        begin(tieTolerance, budget.moving());
      }
    }
    return upToDate ? status : FlowStatus.STOPPED;
  }

  @Override
  public void close() {
    scope.close();
  }

  /** Primal-dual steps on a grid borrow the words, and need zeros at both ends. */
  private Ints newWord() {
    int padding = network instanceof GridNetwork grid ? grid.reach() : 0;
    Ints padded = scope.ints(network.size() + 2L * padding);
    paddedWords.add(padded);
    return padded.slice(padding, network.size());
  }

  private Nodes nodes(Ints stop) {
    return new Nodes(excess, marks, depths, queue, edited, stop);
  }

  private static int maxDegreeOf(Network network) {
    if (network instanceof GridNetwork grid) {
      return 2 * grid.directions();
    }
    int most = 0;
    for (int node = 0; node < network.size(); node++) {
      most = Math.max(most, network.endArc(node) - network.firstArc(node));
    }
    return most;
  }

  /** New arcs are already in the network, so they all go first. New terminals can wait. */
  private int takeEdits(IntToDoubleFunction supply) {
    boolean arcs = newArcs.count() > 0;
    // Each few edits could cost another round of push-relabel, on the whole network.
    int most = budget.rounds() > 0 ? network.size() : editsPerCall;
    int edits = arcs ? newArcs.take(network.size(), edited) : newTerminals.take(most, edited);
    for (int k = 0; k < edits; k++) {
      int node = edited.get(k);
      excess.set(node, supply.applyAsDouble(node) - network.netOutflow(node));
      edited.set(k, arcs ? ~node : node);
    }
    return edits;
  }

  private void writeSupplies(IntToDoubleFunction supply) {
    new Strips(workspace.workers(), network.size())
        .forEach(
            (strip, from, to) -> {
              for (int node = from; node < to; node++) {
                excess.set(node, supply.applyAsDouble(node));
              }
            });
  }
}
