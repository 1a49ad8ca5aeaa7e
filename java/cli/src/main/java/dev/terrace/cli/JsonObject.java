package dev.terrace.cli;

import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * One JSON object of plain values and arrays of numbers, in ASCII. Numbers that JSON lacks become
 * null.
 */
final class JsonObject {
  private final Map<String, String> members = new LinkedHashMap<>();

  static JsonObject ofFiles(Path input, Path output) {
    return new JsonObject().put("input", input.toString()).put("output", output.toString());
  }

  JsonObject putAll(JsonObject others) {
    members.putAll(others.members);
    return this;
  }

  JsonObject put(String key, double value) {
    members.put(key, number(value));
    return this;
  }

  JsonObject put(String key, double[] values) {
    StringJoiner array = new StringJoiner(",", "[", "]");
    for (double value : values) {
      array.add(number(value));
    }
    members.put(key, array.toString());
    return this;
  }

  JsonObject put(String key, long value) {
    members.put(key, Long.toString(value));
    return this;
  }

  /** A negative count is unknown. */
  JsonObject putCount(String key, long count) {
    members.put(key, count < 0 ? "null" : Long.toString(count));
    return this;
  }

  JsonObject put(String key, boolean value) {
    members.put(key, Boolean.toString(value));
    return this;
  }

  JsonObject put(String key, @Nullable String value) {
    members.put(key, value == null ? "null" : quoted(value));
    return this;
  }

  JsonObject put(String key, Enum<?> value) {
    return put(key, spelling(value));
  }

  /** Returns a constant as the command line spells it, such as {@code active-set}. */
  static String spelling(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String number(double value) {
    return Double.isFinite(value) ? Double.toString(value) : "null";
  }

  private static String quoted(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c < ' ' || c > '~') {
        json.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        json.append(c == '"' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return json.append('"').toString();
  }

  String toJson() {
    StringJoiner json = new StringJoiner(",", "{", "}");
    members.forEach((key, value) -> json.add(quoted(key) + ":" + value));
    return json.toString();
  }
}
