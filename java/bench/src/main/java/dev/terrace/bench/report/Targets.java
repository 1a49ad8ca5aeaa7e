package dev.terrace.bench.report;

import dev.terrace.bench.result.Result;
import dev.terrace.bench.suite.Catalog;
import java.util.ArrayList;
import java.util.List;

/** What Terrace aims for, beside what a result measured. */
final class Targets {
  private static final String YARDSTICK = "yardstick/1";

  /** A bound on a figure. */
  record Target(String name, double value, boolean atLeast, double bound, String unit) {
    boolean met() {
      return atLeast ? value >= bound : value <= bound;
    }
  }

  private final Result result;
  private final List<Target> targets = new ArrayList<>();

  private Targets(Result result) {
    this.result = result;
  }

  /** The targets that the result has the times for. One over a group needs the whole group. */
  static List<Target> of(Result result) {
    Targets all = new Targets(result);
    all.sets();
    all.oracles();
    all.missing();
    all.cliffs();
    all.labels();
    all.sums();
    all.sizes();
    all.tiles();
    all.startup();
    return all.targets.stream().filter(target -> !Double.isNaN(target.value())).toList();
  }

  private void sets() {
    mean("denoise", "native/1", YARDSTICK, 12);
    least("denoise", "native/1", YARDSTICK, 5);
    mean("denoise", "native/2", YARDSTICK, 20);
    mean("denoise", "java/1", YARDSTICK, 5);
    mean("denoise", "java/2", YARDSTICK, 8);
    mean("denoise", "java/1", "native/1", 0.5);
    mean("denoise", "native/2", "native/1", 1.5);
    mean("cut", "native/1", YARDSTICK, 3);
    least("cut", "native/1", YARDSTICK, 2);
    mean("cut", "native/2", YARDSTICK, 4.5);
    mean("cut", "native/2", "native/1", 1.7);
    mean("cut", "java/1", YARDSTICK, 1.5);
    least("cliffs", "native/1", YARDSTICK, 1);
    least("threads", "native/2", "native/1", 1.5);
  }

  private void oracles() {
    mean("flow", "native/1", YARDSTICK, 1);
    mean("flow", "native/1", "jgrapht-bk/1", 50);
    mean("flow", "native/1", "jgrapht-push/1", 50);
    mean("flow", "again/1", "native/1", 12);
    mean("path", "path/2", "fresh/2", 1.6);
    mean("graph", "native/1", YARDSTICK, 4);
    mean("graph", "native/2", YARDSTICK, 4);
    double chain = Standings.of(result, "chain").speedUp("steps-10m", "native/1", YARDSTICK);
    atLeast("chain: steps-10m, native/1 over " + YARDSTICK, chain, 80);
  }

  private void missing() {
    Standings times = Standings.of(result, "missing");
    for (String problem : times.problems()) {
      atMost(
          "missing: skip over whole, " + problem,
          times.speedUp(problem, "whole/1", "skip/1"),
          1.3,
          "×");
      atMost(
          "missing: fill over whole, " + problem,
          times.speedUp(problem, "whole/1", "fill/1"),
          3,
          "×");
    }
  }

  private void cliffs() {
    for (String group : List.of("hard", "hard-1m")) {
      mean(group, "native/1", "lemon/1", 2);
      least(group, "native/1", "lemon/1", 0.7);
    }
    Standings thin = Standings.of(result, "thin");
    for (String problem : List.of("path", "ribbon", "ring", "tree")) {
      double ratio = thin.seconds(problem, "native/1") / thin.seconds("photo", "native/1");
      atMost("thin: time of the %s over the photo".formatted(problem), ratio, 10, "×");
    }
  }

  private void labels() {
    mean("label", "native/1", YARDSTICK, 6);
    mean("label", "native/2", YARDSTICK, 9);
    Standings label = Standings.of(result, "label");
    for (String problem : label.problems()) {
      double ratio =
          label.fact(problem, "native/1", "objective")
              / label.fact(problem, YARDSTICK, "objective");
      atMost("label: energy above the yardstick's, " + problem, 100 * (ratio - 1), 0.1, "%");
      atMost(
          "label: gap, " + problem, 100 * label.fact(problem, "native/1", "relativeGap"), 3, "%");
    }
  }

  private void sums() {
    Standings decomposed = Standings.of(result, "decomposed");
    for (String problem : decomposed.problems()) {
      for (String rival : List.of("projections/1", "reflections/1")) {
        atLeast(
            "decomposed: %s, decomposed/1 over %s".formatted(problem, rival),
            decomposed.speedUp(problem, "decomposed/1", rival),
            10);
      }
      atMost(
          "decomposed: sweeps of frugal/1, " + problem,
          decomposed.fact(problem, "frugal/1", "sweeps"),
          40,
          "");
    }
  }

  private void sizes() {
    growth("chain", "steps-1m", "steps-10m", "native/1", 1.5);
    growth("growth", "tiles-4m", "tiles-40m", "native/2", 1.5);
    Standings huge = Standings.of(result, "huge");
    for (String problem : huge.problems()) {
      atMost(
          "huge: peak memory, " + problem,
          huge.fact(problem, "native/2", "peakBytes") / 0x1p30,
          16,
          " GiB");
    }
    Standings memory = Standings.of(result, "memory");
    for (String entrant : memory.entrants()) {
      atMost(
          "memory: denoise, " + entrant,
          memory.fact("denoise", entrant, "bytesPerPixel"),
          64,
          " B/pixel");
      atMost(
          "memory: cut, " + entrant, memory.fact("cut", entrant, "bytesPerPixel"), 48, " B/pixel");
    }
  }

  private void tiles() {
    Standings both = Standings.of(result, "tiles");
    String name = "tiles: time over that in memory, ";
    atMost(name + "image-4096", both.speedUp("image-4096", "memory/2", "tiles/2"), 2.5, "×");
    atMost(name + "volume-256", both.speedUp("volume-256", "memory/2", "tiles/2"), 4, "×");
    growth("tiles-1g", "volume-476", "volume-1024", "tiles/2", 1.3);
    for (String group : List.of("tiles", "tiles-1g")) {
      Standings runs = Standings.of(result, group);
      for (String problem : runs.problems()) {
        double beyond =
            runs.fact(problem, "tiles/2", "peakBytes")
                - runs.fact(problem, "tiles/2", "memoryBytes");
        atMost(group + ": peak memory beyond --memory, " + problem, beyond / 0x1p20, 250, " MiB");
      }
    }
  }

  private void startup() {
    Standings startup = Standings.of(result, "startup");
    atMost(
        "startup: time of a cold solve over a warm one",
        startup.speedUp("megapixel", "warm/2", "cold/2"),
        4.0 / 3,
        "×");
    atLeast(
        "startup: a cold cut over " + YARDSTICK, startup.speedUp("cut", "cold/2", YARDSTICK), 5);
    atMost(
        "startup: what a first solve adds", startup.seconds("first-solve", "cold/2"), 0.12, " s");
    atMost("startup: ./terrace info", startup.seconds("info", "cold/2"), 0.4, " s");
  }

  private void growth(String group, String small, String large, String entrant, double bound) {
    Standings times = Standings.of(result, group);
    double ratio = times.seconds(large, entrant) / times.seconds(small, entrant);
    double nodes = times.fact(large, entrant, "nodes") / times.fact(small, entrant, "nodes");
    atMost(
        "%s: time per node, %s over %s".formatted(group, large, small), ratio / nodes, bound, "×");
  }

  private void mean(String group, String entrant, String other, double bound) {
    if (isWhole(group)) {
      double value = Standings.of(result, group).meanSpeedUp(entrant, other);
      atLeast("%s: %s over %s".formatted(group, entrant, other), value, bound);
    }
  }

  private void least(String group, String entrant, String other, double bound) {
    if (isWhole(group)) {
      double value = Standings.of(result, group).leastSpeedUp(entrant, other);
      atLeast("%s: %s over %s, worst case".formatted(group, entrant, other), value, bound);
    }
  }

  private boolean isWhole(String group) {
    List<String> measured = Standings.of(result, group).problems();
    return Catalog.groups().stream()
        .filter(each -> each.name().equals(group))
        .flatMap(each -> each.tasks().stream())
        .allMatch(task -> measured.contains(task.problem()));
  }

  private void atLeast(String name, double speedUp, double bound) {
    targets.add(new Target(name, speedUp, true, bound, "×"));
  }

  private void atMost(String name, double value, double bound, String unit) {
    targets.add(new Target(name, value, false, bound, unit));
  }
}
