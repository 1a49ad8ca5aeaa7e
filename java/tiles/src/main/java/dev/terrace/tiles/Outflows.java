package dev.terrace.tiles;

import dev.terrace.internal.numerics.Rounding;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The net flow out of a tile at each node of its rim, with a bound on its rounding. */
final class Outflows {
  private final int[] nodes;
  private final double[] flows;
  private final double[] errors;

  /** Gets each node that has an edge to another tile. */
  interface Visitor {
    void visit(int node, double outflow, double error);
  }

  Outflows(Box tile, FaceFlows faces) {
    Boundary boundary = faces.boundary();
    Box[] rims = IntStream.range(0, Boundary.FACES).mapToObj(boundary::rim).toArray(Box[]::new);
    int[] starts = new int[Boundary.FACES + 1];
    for (int face = 0; face < Boundary.FACES; face++) {
      starts[face + 1] = starts[face] + (boundary.isShared(face) ? rims[face].size() : 0);
    }
    nodes = new int[starts[Boundary.FACES]];
    Arrays.fill(nodes, -1);
    flows = new double[nodes.length];
    errors = new double[nodes.length];
    boundary.forEachEdge(
        (inner, outer, step, sign) -> {
          int face = 0;
          while (starts[face] == starts[face + 1] || !rims[face].contains(inner)) {
            face++;
          }
          int slot = starts[face] + rims[face].node(inner);
          double flow = faces.outflow(inner, outer, step);
          nodes[slot] = tile.node(inner);
          errors[slot] += Math.abs(Rounding.sumError(flows[slot], flow));
          flows[slot] += flow;
        });
  }

  void forEach(Visitor visitor) {
    for (int slot = 0; slot < nodes.length; slot++) {
      if (nodes[slot] >= 0) {
        visitor.visit(nodes[slot], flows[slot], errors[slot]);
      }
    }
  }
}
