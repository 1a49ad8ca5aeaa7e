package dev.terrace.bench.report;

import dev.terrace.bench.result.Measurement;
import dev.terrace.bench.result.Result;
import dev.terrace.bench.suite.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A result as a Markdown page, with a chart for each group. */
public final class ResultPage {
  /** The facts that are worth a table, by the group that is about them. */
  private static final Map<String, List<String>> FACTS =
      Map.of(
          "memory",
          List.of("bytesPerPixel", "announcedBytesPerPixel", "heapBytesPerPixel"),
          "bregman",
          List.of("relativeExcess", "rmsError", "valueError"),
          "tiles",
          List.of("peakBytes", "relativeGap", "solveSeconds", "tileSide", "passes", "rmsBound"),
          "tiles-1g",
          List.of("tileSide", "passes", "relativeGap", "rmsBound", "peakBytes"),
          "startup",
          List.of("commandSeconds"),
          "decomposed",
          List.of("sweeps", "relativeGap"));

  private final Result result;
  private final Path folder;
  private final Markdown page = new Markdown();

  private ResultPage(Result result, Path folder) {
    this.result = result;
    this.folder = folder;
  }

  /** Writes report.md and its charts into a folder, and returns its text. */
  public static String write(Result result, Path folder) throws IOException {
    Files.createDirectories(folder);
    String text = new ResultPage(result, folder).compose();
    Files.writeString(folder.resolve("report.md"), text);
    return text;
  }

  private String compose() throws IOException {
    page.add("# Benchmarks of " + result.revision());
    page.add(
        "`%s`, %s, on %s.".formatted(result.command(), result.date(), result.machine().describe()));
    page.add(
        "Columns are solver/threads. Times are medians, and speed-ups are over the first column."
            + (result.shrink() > 1 ? " Every extent was divided by " + result.shrink() + "." : ""));
    if (result.smoke()) {
      page.add("**This was a smoke run: its times are cold, and say nothing about speed.**");
    }
    for (String group :
        result.measurements().stream().map(Measurement::group).distinct().toList()) {
      addGroup(Standings.of(result, group));
    }
    addTargets();
    addChecks();
    return page.toString();
  }

  private void addGroup(Standings standings) throws IOException {
    String name = standings.group();
    page.add("## " + name);
    Catalog.groups().stream()
        .filter(group -> group.name().equals(name))
        .forEach(group -> page.add(group.description()));
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("problem", standings.entrants(), entrant -> entrant));
    for (String problem : standings.problems()) {
      rows.add(row(problem, standings.entrants(), entrant -> cell(standings, problem, entrant)));
    }
    boolean hasMean =
        standings.entrants().stream().anyMatch(entrant -> !mean(standings, entrant).isEmpty());
    if (hasMean && standings.problems().size() > 1) {
      rows.add(row("geometric mean", standings.entrants(), entrant -> mean(standings, entrant)));
    }
    page.table(rows);
    if (FACTS.containsKey(name)) {
      addFacts(standings, FACTS.get(name));
    }
    String picture = name.replaceAll("\\W", "-") + ".png";
    if (SpeedUpChart.write(standings, folder.resolve(picture))) {
      page.add("![Speed-ups in the group %s](%s)".formatted(name, picture));
    }
  }

  private static String cell(Standings standings, String problem, String entrant) {
    String time = standings.cell(problem, entrant).map(Numbers::time).orElse("");
    double speedUp = standings.speedUp(problem, entrant, standings.baseline());
    if (entrant.equals(standings.baseline()) || Double.isNaN(speedUp)) {
      return time;
    }
    String bound = standings.isCapped(problem, entrant) ? "< " : "";
    return "%s, %s%s×"
        .formatted(
            time,
            standings.isCapped(problem, standings.baseline()) ? "> " : bound,
            Numbers.brief(speedUp));
  }

  private static String mean(Standings standings, String entrant) {
    double mean = standings.meanSpeedUp(entrant, standings.baseline());
    return entrant.equals(standings.baseline()) || Double.isNaN(mean)
        ? ""
        : "**" + Numbers.brief(mean) + "×**";
  }

  private void addFacts(Standings standings, List<String> names) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("benchmark", names, name -> name));
    for (Measurement each : standings.measurements()) {
      Map<String, Double> facts = each.facts();
      if (facts.containsKey(names.get(0))) {
        rows.add(
            row(
                each.id(),
                names,
                name -> Optional.ofNullable(facts.get(name)).map(Numbers::brief).orElse("")));
      }
    }
    if (rows.size() > 1) {
      page.table(rows);
    }
  }

  private void addTargets() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("figure", "measured", "target", "verdict"));
    for (Targets.Target target : Targets.of(result)) {
      rows.add(
          List.of(
              target.name(),
              Numbers.brief(target.value()) + target.unit(),
              (target.atLeast() ? "≥ " : "≤ ")
                  + Numbers.brief(target.bound()).replaceAll("\\.0$", "")
                  + target.unit(),
              target.met() ? "met" : "**missed**"));
    }
    if (rows.size() > 1 && result.shrink() == 1 && !result.smoke()) {
      page.add("## Targets");
      page.table(rows);
    }
  }

  private void addChecks() {
    page.add("## Checks");
    List<Measurement> own = result.measurements().stream().filter(each -> !each.rival()).toList();
    page.add(
        "%d of %d benchmarks of Terrace passed their checks, %d of them against the yardstick's values."
            .formatted(
                own.stream().filter(Measurement::succeeded).count(),
                own.size(),
                own.stream().filter(each -> each.facts().containsKey("valueError")).count()));
    result
        .failures()
        .forEach(each -> page.add("- **%s failed**: %s".formatted(each.id(), each.failure())));
  }

  private static List<String> row(String first, List<String> keys, UnaryOperator<String> cell) {
    return Stream.concat(Stream.of(first), keys.stream().map(cell)).toList();
  }
}
