package dev.terrace.io.internal.tiff;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The dialect of Python's tifffile: the first page of each array has a JSON object with its {@code
 * shape}, and perhaps its {@code axes}.
 */
record Shaped(Map<String, String> members) implements Description {
  /** The letters of tifffile, and below each what it is here. Its S is the samples of a pixel. */
  private static final String LETTERS = "XYZTSCEHLAPRMVJKIQ";

  private static final String NAMES = "XYZTCCCCCSSSSSSS??";
  private static final int MAX_AXES = 64;

  static boolean isIn(String text) {
    return (text.startsWith("{") && text.contains("\"shape\"")) || text.startsWith("shape=(");
  }

  private static Optional<Shaped> of(Directory directory) throws IOException {
    Optional<String> found =
        directory.texts(Tag.DESCRIPTION).stream().filter(Shaped::isIn).findFirst();
    if (found.isEmpty()) {
      return Optional.empty();
    }
    String text = found.get().strip();
    return Optional.of(
        new Shaped(
            text.startsWith("{")
                ? Json.members(text)
                : Map.of("shape", text.substring(6).replace('(', '[').replaceFirst(",?\\)", "]"))));
  }

  /** Returns the arrays of a file, or none if a single page has outlived its description. */
  static List<Series> read(List<Plane> pages, boolean named, List<String> notes)
      throws IOException {
    List<Series> all = new ArrayList<>();
    int next = 0;
    long text = 0;
    while (next < pages.size()) {
      Plane first = pages.get(next);
      text += first.directory().texts(Tag.DESCRIPTION).stream().mapToLong(String::length).sum();
      if (text > first.directory().file().size()) {
        throw new UnclearAxes("tifffile's descriptions overlap: they are longer than the file");
      }
      Shaped shaped =
          of(first.directory())
              .orElseThrow(
                  () -> new UnclearAxes("tifffile's shape leaves out page " + (first.index() + 1)));
      Page page = Page.of(first.directory());
      List<Axis> axes = shaped.axes(page);
      double count = Axes.product(axes) / page.size() / page.bands();
      if (axes.isEmpty() || count != Math.rint(count) || count > Limits.MAX_PLANES) {
        if (pages.size() > 1 || shaped.isTruncated()) {
          throw new UnclearAxes("tifffile's shape does not fit page " + (first.index() + 1));
        }
        notes.add("tifffile's shape does not fit the only page, and is left out");
        return List.of();
      }
      int listed = shaped.isTruncated() ? 1 : (int) count;
      if (listed > pages.size() - next) {
        throw new UnclearAxes(
            "tifffile's shape claims %d pages, and the file holds %d"
                .formatted(next + listed, pages.size()));
      }
      List<Plane> planes =
          listed < count
              ? first.withUnlisted((int) count, "tifffile's shape")
              : pages.subList(next, next + listed);
      PixelSize size = Gdal.pixelSize(first.directory());
      all.add(
          new Series(
              size.applyTo(guessed(axes, named ? new ArrayList<>() : notes)),
              planes,
              List.of(shaped)));
      next += listed;
    }
    return all;
  }

  private boolean isTruncated() {
    return "true".equals(members.get("truncated"));
  }

  /** Returns the axes, or none if the shape has no names and does not end in that of a page. */
  private List<Axis> axes(Page page) throws IOException {
    List<String> shape = Json.elements(members.getOrDefault("shape", ""));
    String stated = members.getOrDefault("axes", "null");
    String letters = stated.equals("null") ? "" : Json.string(stated).toUpperCase(Locale.ROOT);
    if (shape.size() > MAX_AXES
        || (!letters.isEmpty() && letters.length() != shape.size())
        || !letters.matches("[" + LETTERS + "]*")) {
      throw new UnclearAxes(
          "tifffile's axes %s are not known, or do not fit a shape of %d lengths"
              .formatted(UnclearAxes.quote(letters), shape.size()));
    }
    List<Axis> axes = new ArrayList<>();
    for (int at = 0; at < shape.size(); at++) {
      char name =
          letters.isEmpty() ? Axis.UNKNOWN : NAMES.charAt(LETTERS.indexOf(letters.charAt(at)));
      axes.add(Axis.of(name, UnclearAxes.whole(shape.get(at), 1, "a length in tifffile's shape")));
    }
    if (!letters.isEmpty()) {
      String spatial = Axes.names(Axes.spatial(Series.significant(axes)));
      if (spatial.isEmpty() || spatial.chars().distinct().count() < spatial.length()) {
        throw new UnclearAxes("tifffile's axes " + letters + " need Z, Y or X, and none twice");
      }
      return axes;
    }
    axes.removeIf(axis -> axis.extent() == 1);
    int[] own = Arrays.stream(Axes.extents(page.axes())).filter(extent -> extent > 1).toArray();
    List<Axis> tail = axes.subList(Math.max(0, axes.size() - own.length), axes.size());
    if (!Arrays.equals(Axes.extents(tail), own)) {
      return List.of();
    }
    tail.clear();
    axes.addAll(page.axes());
    return axes;
  }

  /** The last axis without a name is the depth, if there is none yet; others are series. */
  private static List<Axis> guessed(List<Axis> stated, List<String> notes) {
    List<Axis> axes = new ArrayList<>(Series.significant(stated));
    String names = Axes.names(axes);
    int depth = names.contains("Z") ? -1 : names.lastIndexOf(Axis.UNKNOWN);
    for (int at = 0; at < axes.size(); at++) {
      if (names.charAt(at) == Axis.UNKNOWN) {
        axes.set(at, Axis.of(at == depth ? 'Z' : 'S', axes.get(at).extent()));
      }
    }
    if (names.indexOf(Axis.UNKNOWN) >= 0 && !names.matches("\\?C?YXC?")) {
      notes.add(
          "the file does not name all its axes, so they are taken for %s; --axes names them"
              .formatted(Axes.describe(axes)));
    }
    return axes;
  }

  /** Describes pages as one array, or as the arrays that they were read from. */
  static void describe(Pages pages) {
    List<Description> before = pages.origin().descriptions();
    boolean same = pages.isFaithful() && before.get(0) instanceof Shaped;
    int arrays = same ? before.size() : 1;
    for (int array = 0; array < arrays; array++) {
      Map<String, String> members =
          new LinkedHashMap<>(before.get(array) instanceof Shaped kept ? kept.members : Map.of());
      members.remove("truncated");
      if (!same) {
        members.put("axes", '"' + letters(pages) + '"');
        members.put(
            "shape",
            pages.axes().stream()
                .map(axis -> Long.toString(axis.extent()))
                .collect(Collectors.joining(", ", "[", "]")));
      }
      pages.add(
          array * (pages.count() / arrays),
          List.of(Field.text(Tag.DESCRIPTION, Json.object(members))));
    }
  }

  private static String letters(Pages pages) {
    String names = Axes.names(pages.axes()).replace('S', 'R').replace(Axis.UNKNOWN, 'Q');
    return pages.page().bands() == 1 ? names : names.replaceFirst("C(YX)?$", "S$1");
  }

  @Override
  public Optional<String> surplus() {
    return Set.of("shape", "axes", "truncated").containsAll(members.keySet())
        ? Optional.empty()
        : Optional.of("tifffile's metadata");
  }
}
