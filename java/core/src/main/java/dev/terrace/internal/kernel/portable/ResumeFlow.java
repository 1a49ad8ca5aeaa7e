package dev.terrace.internal.kernel.portable;

import static dev.terrace.internal.kernel.Network.NONE;
import static dev.terrace.internal.kernel.Nodes.SINK;
import static dev.terrace.internal.kernel.Nodes.SOURCE;
import static dev.terrace.internal.kernel.portable.Forests.FREE;
import static dev.terrace.internal.kernel.portable.Forests.SIDE;
import static java.util.Objects.requireNonNull;

import dev.terrace.internal.kernel.Counts;
import dev.terrace.internal.kernel.FlowStatus;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.kernel.Search;
import dev.terrace.internal.memory.Ints;
import org.jspecify.annotations.Nullable;

/** Max-flow that keeps its search trees. The twin of resume_flow.cpp, which explains the method. */
final class ResumeFlow {
  private final Network arcs;
  private final Nodes nodes;
  private final @Nullable Ints edited;
  private final BoundedFlow flow;
  private final Forests trees;

  ResumeFlow(Network arcs, Nodes nodes, Counts counts) {
    this.arcs = arcs;
    this.nodes =
        new Nodes(nodes.values(), nodes.marks(), nodes.depths(), nodes.queue(), null, nodes.stop());
    edited = nodes.members();
    flow = new BoundedFlow(arcs, this.nodes, counts);
    trees = flow.forests();
  }

  FlowStatus run(int edits, Search search) {
    int[] kept = search.entries();
    trees.cover(search.from(), search.to(), search.tieTolerance());
    if (kept[Search.PLANTED] == 0 || kept[Search.TIME] >= Forests.LAST_TIME) {
      trees.plant();
    } else {
      trees.restore(kept[Search.TIME], kept[Search.FRONT], kept[Search.QUEUED]);
      repair(edits);
    }
    FlowStatus status = flow.search(false, search.turns(), search.budget());
    kept[Search.PLANTED] = status == FlowStatus.UNBOUNDED ? 0 : 1;
    kept[Search.TIME] = trees.time();
    kept[Search.FRONT] = trees.front();
    kept[Search.QUEUED] = trees.queued();
    return status;
  }

  private int sideByExcess(int node) {
    double excess = nodes.values().get(node);
    return (excess > trees.tieTolerance() ? SOURCE : FREE)
        | (excess < -trees.tieTolerance() ? SINK : FREE);
  }

  private int editedNode(int k) {
    int entry = requireNonNull(edited).get(k);
    return entry < 0 ? ~entry : entry;
  }

  private void repair(int edits) {
    if (edits == 0 || edited == null) {
      return;
    }
    trees.tick();
    for (int k = 0; k < edits; k++) {
      int node = editedNode(k);
      if (takeRoot(node)) {
        edited.set(k, ~node);
      }
    }
    for (int k = 0; k < edits; k++) {
      int node = editedNode(k);
      if (trees.sideOf(node) == FREE) {
        continue;
      }
      if (isOrphaned(node, edited.get(k) < 0)) {
        trees.orphanLast(node);
      }
      if (edited.get(k) < 0) {
        activate(node);
      }
    }
    trees.adoptOrphans();
  }

  private boolean takeRoot(int node) {
    int side = sideByExcess(node);
    if (side == FREE) {
      return false;
    }
    boolean moved = side != trees.sideOf(node);
    trees.attach(node, side, Forests.ROOT, trees.time(), 0);
    return moved;
  }

  private boolean isOrphaned(int node, boolean arcsChanged) {
    int arc = arcs.parent(node);
    if (arc == Forests.ROOT) {
      return sideByExcess(node) == FREE;
    }
    if (arc < Forests.ROOT || !arcsChanged) {
      return false;
    }
    return trees.residualToParent(node, arc, trees.sideOf(node)) <= 0;
  }

  private void activate(int node) {
    int otherSide = SIDE - trees.sideOf(node);
    trees.enqueue(node);
    for (int arc = arcs.firstLink(node); arc != NONE; arc = arcs.nextLink(node, arc)) {
      int next = arcs.head(node, arc);
      if (trees.sideOf(next) == otherSide) {
        trees.enqueue(next);
        if (arcs.parent(next) == arcs.sister(arc)) {
          trees.orphanLast(next);
        }
      }
    }
  }
}
