package dev.terrace.internal.kernel.portable;

import dev.terrace.internal.kernel.Counts;
import dev.terrace.internal.kernel.FlowBudget;
import dev.terrace.internal.kernel.FlowStatus;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;

/** Maximum flow by two search trees. The twin of max_flow.h, which explains the method. */
final class MaxFlow {
  private static final int SOURCE = Nodes.SOURCE;
  private static final int SINK = Nodes.SINK;
  private static final int LONG_PATH = 64;
  private static final int STEPS_ON_LONG_PATH = 8;
  private static final int LEAST_THIN_PATH = 256;
  private static final int STEPS_ON_THIN_PATH = 128;

  private final Network arcs;
  private final Forests forests;
  private final Doubles excess;
  private final Ints stop;
  private final Counts counts;
  private long turn;
  private long stepsLeft;
  private FlowStatus status = FlowStatus.SOLVED;

  MaxFlow(Network arcs, Nodes nodes, Counts counts) {
    this.arcs = arcs;
    forests = new Forests(arcs, nodes);
    excess = nodes.values();
    stop = nodes.stop();
    this.counts = counts;
  }

  Forests forests() {
    return forests;
  }

  FlowStatus search(boolean untilRouted, long turns, FlowBudget budget) {
    turn = 0;
    stepsLeft = budget.steps();
    status = FlowStatus.SOLVED;
    while (forests.queued() > 0
        && status == FlowStatus.SOLVED
        && !(untilRouted && forests.routed())) {
      int node = forests.dequeue();
      int side = forests.sideOf(node);
      if (side != Forests.FREE) {
        grow(node, side);
      }
      countTurn();
      if (status == FlowStatus.SOLVED && turn >= turns) {
        status = FlowStatus.STOPPED;
      }
    }
    budget.spend(budget.steps() - stepsLeft);
    return status;
  }

  private void countTurn() {
    if (++turn % 256 == 0 && status == FlowStatus.SOLVED && stop.getVolatile(0) != 0) {
      status = FlowStatus.STOPPED;
    }
  }

  private void grow(int node, int side) {
    for (int arc = arcs.firstLink(node); arc != Network.NONE; arc = arcs.nextLink(node, arc)) {
      while (extend(node, arc, side)) {
        if (!cross(node, arc, side)) {
          return;
        }
      }
    }
  }

  private boolean extend(int node, int arc, int side) {
    int next = arcs.head(node, arc);
    int nextSide = forests.sideOf(next);
    int depth = forests.depthOf(node) + 1;
    if (nextSide == side
        && (forests.depthOf(next) <= depth || forests.timeOf(next) > forests.timeOf(node))) {
      return false;
    }
    if (forests.residualToChild(node, arc, side) <= 0) {
      return false;
    }
    if (nextSide == Forests.SIDE - side) {
      return true;
    }
    forests.attach(next, side, arcs.sister(arc), forests.timeOf(node), depth);
    if (nextSide == Forests.FREE) {
      forests.enqueue(next);
    }
    return false;
  }

  private boolean cross(int node, int bridge, int side) {
    int tail = side == SOURCE ? node : arcs.head(node, bridge);
    if (!augment(tail, side == SOURCE ? bridge : arcs.sister(bridge))) {
      status = FlowStatus.UNBOUNDED;
      return false;
    }
    stepsLeft -= forests.adoptOrphans();
    status = stepsLeft < 0 ? FlowStatus.STOPPED : status;
    countTurn();
    if (status != FlowStatus.SOLVED) {
      forests.enqueue(node);
      return false;
    }
    return forests.sideOf(node) == side;
  }

  private boolean augment(int tail, int bridge) {
    int head = arcs.head(tail, bridge);
    double amount = forests.residualToChild(tail, bridge, SOURCE);
    amount = bottleneck(tail, amount, SOURCE);
    amount = bottleneck(head, amount, SINK);
    if (amount == Double.POSITIVE_INFINITY) {
      return false;
    }
    push(tail, bridge, amount);
    pushAlongTree(tail, amount, SOURCE);
    pushAlongTree(head, amount, SINK);
    counts.add(Counts.Kind.AUGMENTATIONS, 1);
    return true;
  }

  private double bottleneck(int start, double most, int side) {
    int node = start;
    double amount = most;
    for (int arc = arcs.parent(node); arc != Forests.ROOT; arc = arcs.parent(node)) {
      double residual = forests.residualToParent(node, arc, side);
      amount = residual < amount ? residual : amount;
      node = arcs.head(node, arc);
    }
    double supply = side == SOURCE ? excess.get(node) : -excess.get(node);
    return supply < amount ? supply : amount;
  }

  private void pushAlongTree(int start, double amount, int side) {
    int node = start;
    int length = 0;
    for (int arc = arcs.parent(node); arc != Forests.ROOT; arc = arcs.parent(node)) {
      int parent = arcs.head(node, arc);
      if (side == SOURCE ? push(parent, arcs.sister(arc), amount) : push(node, arc, amount)) {
        forests.orphanFirst(node);
      }
      node = parent;
      length++;
    }
    stepsLeft -= stepsOfPath(length);
    double left = excess.get(node) + (side == SOURCE ? -amount : amount);
    excess.set(node, left);
    if ((side == SOURCE ? left : -left) <= forests.tieTolerance()) {
      forests.uproot(node);
    }
  }

  private long stepsOfPath(long length) {
    if (length > LEAST_THIN_PATH && length * length > forests.size()) {
      return STEPS_ON_THIN_PATH * length;
    }
    return length > LONG_PATH ? LONG_PATH + STEPS_ON_LONG_PATH * (length - LONG_PATH) : length;
  }

  private boolean push(int node, int arc, double amount) {
    double capacity = arcs.capacity(node, arc);
    double flow = arcs.outflow(node, arc);
    boolean saturated =
        amount >= (capacity - flow) - forests.tieTolerance() || flow + amount >= capacity;
    arcs.setOutflow(node, arc, saturated ? capacity : flow + amount);
    return saturated;
  }
}
