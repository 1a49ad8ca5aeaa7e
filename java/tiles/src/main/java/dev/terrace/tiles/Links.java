package dev.terrace.tiles;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Gathers edges into {@link Link}s. */
final class Links {
  private final Map<Ends, double[]> sums = new LinkedHashMap<>();

  private record Ends(double value, int otherTile, double otherValue) {}

  void add(double value, int otherTile, double otherValue, double capacity, double flow) {
    double[] sum =
        sums.computeIfAbsent(new Ends(value, otherTile, otherValue), ends -> new double[2]);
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
