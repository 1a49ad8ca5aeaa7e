package dev.terrace.io.internal.zarr;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Translates between the names that a store gives its axes, and Z, Y, X, C, T and S. */
final class AxisNames {
  private static final String SPATIAL = "ZYX";

  private AxisNames() {}

  /** Returns the letter for a name of a dimension, or {@link Axis#UNKNOWN}. */
  static char letter(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "x", "lon", "longitude", "easting", "col", "column", "columns", "width" -> 'X';
      case "y", "lat", "latitude", "northing", "row", "rows", "height" -> 'Y';
      case "z", "depth", "slice", "plane" -> 'Z';
      case "c", "ch", "channel", "channels", "band", "bands", "rgb", "color", "colour" -> 'C';
      case "t", "time", "frame" -> 'T';
      case "s", "series", "position" -> 'S';
      default -> Axis.UNKNOWN;
    };
  }

  /**
   * Returns the letters of an array's axes. If no name is spatial, then the last three that are not
   * understood stand in, as in an array without names.
   */
  static char[] letters(List<String> names, int rank, List<String> notes) {
    char[] letters = new char[rank];
    for (int at = rank - 1; at >= 0; at--) {
      char letter = names.size() == rank ? letter(names.get(at)) : Axis.UNKNOWN;
      boolean taken = SPATIAL.indexOf(letter) >= 0 && new String(letters).indexOf(letter) >= 0;
      letters[at] = taken ? Axis.UNKNOWN : letter;
    }
    if (new String(letters).matches(".*[ZYX].*")) {
      return letters;
    }
    int next = SPATIAL.length();
    for (int at = rank - 1; at >= 0 && next > 0; at--) {
      if (letters[at] == Axis.UNKNOWN) {
        letters[at] = SPATIAL.charAt(--next);
      }
    }
    if (next == SPATIAL.length()) {
      letters[rank - 1] = 'X';
    }
    if (rank > 1 && names.stream().anyMatch(name -> !name.isEmpty())) {
      notes.add(
          "the dimensions %s are taken for %s"
              .formatted(
                  names.stream()
                      .map(name -> name.isEmpty() ? "?" : name)
                      .collect(Collectors.joining(", ")),
                  new String(letters)));
    }
    return letters;
  }

  /** Returns the letters of OME-Zarr's axes. Their types count for more than their names. */
  static char[] letters(List<Fields> axes, List<String> notes) throws IOException {
    List<String> names = new ArrayList<>();
    List<Integer> spatial = new ArrayList<>();
    for (Fields axis : axes) {
      String name = axis.text("name", "");
      String type = axis.text("type", "");
      if (type.equals("space")) {
        spatial.add(names.size());
      }
      names.add(type.equals("time") || type.equals("channel") ? type : name);
    }
    if (spatial.size() > SPATIAL.length()) {
      throw axes.get(0).refusal("an image has at most three axes of the type \"space\"");
    }
    long named =
        spatial.stream()
            .map(at -> letter(names.get(at)))
            .filter(letter -> SPATIAL.indexOf(letter) >= 0)
            .distinct()
            .count();
    for (int at = 0; named < spatial.size() && at < spatial.size(); at++) {
      names.set(spatial.get(at), "" + SPATIAL.charAt(SPATIAL.length() - spatial.size() + at));
    }
    return letters(names, names.size(), notes);
  }

  /** Returns a name for each axis, none twice. */
  static List<String> names(List<Axis> axes) {
    List<String> names = new ArrayList<>();
    for (Axis axis : axes) {
      String name = String.valueOf(axis.name()).toLowerCase(Locale.ROOT);
      boolean usable = axis.name() != Axis.UNKNOWN && !names.contains(name);
      names.add(usable ? name : "dim_" + names.size());
    }
    return names;
  }

  /** Returns OME-Zarr's name for the symbol of a unit. */
  static String unit(String symbol) {
    return Stream.of(
            "kilometer meter centimeter millimeter micrometer nanometer angstrom picometer foot",
            "hour minute second millisecond microsecond nanosecond")
        .flatMap(names -> Arrays.stream(names.split(" ", -1)))
        .filter(name -> Units.symbol(name).equals(symbol))
        .findFirst()
        .orElse(symbol);
  }
}
