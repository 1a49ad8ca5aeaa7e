package dev.terrace.tiles;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Gathers edges into {@link Link}s. */
final class Links {
  /**
   * Beyond this many links, only an open edge begins another. On a noisy face nearly every edge has
   * a link of its own, and those that are closed would fill the heap for nothing.
   */
  static final int ROOM = 1 << 17;

  private final Map<Ends, double[]> sums = new LinkedHashMap<>();

  private record Ends(double value, int otherTile, double otherValue) {}

  void add(double value, int otherTile, double otherValue, double capacity, double flow) {
    Ends ends = new Ends(value, otherTile, otherValue);
    double[] sum = sums.get(ends);
    if (sum == null) {
      if (sums.size() >= ROOM && !new Link(value, otherTile, otherValue, capacity, flow).isOpen()) {
        return;
      }
      sum = new double[2];
      sums.put(ends, sum);
    }
    sum[0] += capacity;
    sum[1] += flow;
  }

  /** Those of the greatest capacity, among the ones that are wanted. */
  List<Link> strongest(int count, Predicate<Link> wanted) {
    List<Link> links = new ArrayList<>();
    sums.forEach(
        (ends, sum) ->
            links.add(new Link(ends.value(), ends.otherTile(), ends.otherValue(), sum[0], sum[1])));
    return links.stream()
        .filter(wanted)
        .sorted(Comparator.comparingDouble(Link::capacity).reversed())
        .limit(count)
        .toList();
  }
}
