package dev.terrace.io.internal.zarr;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JSON object of the metadata. A member of the wrong kind is an error that names it. */
final class Fields {
  private static final int MAX_BYTES = 16 << 20;

  /** The heap that a byte of JSON takes at worst, once it is parsed. */
  private static final int PARSED_BYTES = 40;

  private static final int MAX_QUOTE = 60;
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping().create();

  private final JsonObject object;
  private final String file;

  /** Wraps an object, without a copy. The file is for messages. */
  Fields(JsonObject object, String file) {
    this.object = object;
    this.file = file;
  }

  /** Parses a file, if it exists. Python writes NaN without quotes, so the parser is lenient. */
  static Optional<Fields> read(Path path, String file) throws IOException {
    Optional<byte[]> bytes = bytes(path, file);
    if (bytes.isEmpty()) {
      return Optional.empty();
    }
    Limits.requireHeap((long) PARSED_BYTES * bytes.get().length);
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.get())).toString();
      if (JsonParser.parseString(text) instanceof JsonObject parsed) {
        return Optional.of(new Fields(parsed, file));
      }
      throw new IOException(file + " does not hold a JSON object");
    } catch (CharacterCodingException e) {
      throw new IOException(file + " is not UTF-8 text, as Zarr requires", e);
    } catch (JsonParseException e) {
      Matcher line = Pattern.compile("at line \\d+").matcher(String.valueOf(e.getMessage()));
      throw new IOException(
          file + " is not valid JSON" + (line.find() ? ", " + line.group() : ""), e);
    }
  }

  /** Returns the bytes of a file of metadata, if it exists. */
  static Optional<byte[]> bytes(Path path, String file) throws IOException {
    try {
      return StoreFiles.size(path) < 0
          ? Optional.empty()
          : Optional.of(InputFiles.readAll(path, MAX_BYTES));
    } catch (IOException e) {
      throw StoreFiles.naming(file, e);
    }
  }

  /** Returns a document as ASCII, which is all that some readers of Zarr 2 accept. */
  static byte[] encode(JsonObject document) {
    StringBuilder text = new StringBuilder();
    GSON.toJson(document)
        .chars()
        .forEach(c -> text.append(c < 0x80 ? Character.toString(c) : "\\u%04x".formatted(c)));
    return text.append('\n').toString().getBytes(US_ASCII);
  }

  /** Builds an object from names and values in turn. A value may be an array or a list. */
  static JsonObject of(Object... members) {
    JsonObject object = new JsonObject();
    for (int at = 0; at < members.length; at += 2) {
      object.add((String) members[at], tree(members[at + 1]));
    }
    return object;
  }

  static JsonElement tree(Object value) {
    return GSON.toJsonTree(value);
  }

  /** Returns the object itself. */
  JsonObject json() {
    return object;
  }

  Fields copy() {
    return new Fields(object.deepCopy(), file);
  }

  /** Returns whether the member is there, and is not null. */
  boolean has(String name) {
    return !get(name).isJsonNull();
  }

  /** Returns a member; JSON's null if there is none. */
  JsonElement get(String name) {
    JsonElement member = object.get(name);
    return member == null ? JsonNull.INSTANCE : member;
  }

  /** Returns a member that is an object; an empty one if there is none. */
  Fields object(String name) throws IOException {
    return has(name) ? object(get(name), name) : new Fields(new JsonObject(), file);
  }

  /** Returns a part of the named member, which must be an object. */
  Fields object(JsonElement part, String name) throws IOException {
    if (part instanceof JsonObject inner) {
      return new Fields(inner, file);
    }
    throw wrong(name, "an object");
  }

  /** Returns a member that is a list; an empty one if there is none. */
  List<JsonElement> list(String name) throws IOException {
    if (get(name) instanceof JsonArray array) {
      return array.asList();
    }
    if (has(name)) {
      throw wrong(name, "a list");
    }
    return List.of();
  }

  List<Fields> objects(String name) throws IOException {
    List<Fields> objects = new ArrayList<>();
    for (JsonElement part : list(name)) {
      if (!(part instanceof JsonObject inner)) {
        throw wrong(name, "a list of objects");
      }
      objects.add(new Fields(inner, file));
    }
    return objects;
  }

  /** Returns a list of strings, with an empty one for each null. */
  List<String> texts(String name) throws IOException {
    List<String> texts = new ArrayList<>();
    for (JsonElement part : list(name)) {
      if (!part.isJsonNull() && !isText(part)) {
        throw wrong(name, "a list of strings");
      }
      texts.add(part.isJsonNull() ? "" : part.getAsString());
    }
    return texts;
  }

  String text(String name) throws IOException {
    if (!isText(get(name))) {
      throw wrong(name, "a string");
    }
    return get(name).getAsString();
  }

  String text(String name, String otherwise) throws IOException {
    return has(name) ? text(name) : otherwise;
  }

  /** Returns a string that must be one of the choices; the first if there is none. */
  String choice(String name, String... choices) throws IOException {
    String text = text(name, choices[0]);
    if (!Arrays.asList(choices).contains(text)) {
      throw wrong(name, "\"" + String.join("\" or \"", choices) + "\"");
    }
    return text;
  }

  long integer(String name, long otherwise) throws IOException {
    return has(name)
        ? whole(get(name)).orElseThrow(() -> wrong(name, "a whole number"))
        : otherwise;
  }

  /** Returns a list of a given length, of whole numbers in a range. */
  long[] integers(String name, int count, long least, long most) throws IOException {
    long[] values = list(name).stream().mapToLong(part -> whole(part).orElse(least - 1)).toArray();
    if (values.length != count || Arrays.stream(values).anyMatch(v -> v < least || v > most)) {
      throw wrong(name, "%d whole numbers from %d to %d".formatted(count, least, most));
    }
    return values;
  }

  /** Returns a list of a given length, of finite numbers. */
  double[] numbers(String name, int count) throws IOException {
    double[] values =
        list(name).stream()
            .mapToDouble(part -> isNumber(part) ? part.getAsDouble() : Double.NaN)
            .toArray();
    if (values.length != count || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw wrong(name, count + " finite numbers");
    }
    return values;
  }

  private static Optional<Long> whole(JsonElement value) {
    try {
      return isNumber(value)
          ? Optional.of(value.getAsBigDecimal().longValueExact())
          : Optional.empty();
    } catch (ArithmeticException | NumberFormatException notWhole) {
      return Optional.empty();
    }
  }

  static boolean isText(JsonElement value) {
    return value instanceof JsonPrimitive primitive && primitive.isString();
  }

  static boolean isNumber(JsonElement value) {
    return value instanceof JsonPrimitive primitive && primitive.isNumber();
  }

  /** Returns the failure for a member that is not what it must be. */
  IOException wrong(String name, String expected) {
    String found = has(name) ? shortened(get(name).toString()) : "missing";
    return refusal("\"%s\" is %s, but must be %s".formatted(name, found, expected));
  }

  /** Returns the failure for a feature that is not read. */
  IOException unsupported(String kind, String name) {
    return refusal("the %s \"%s\" is not supported".formatted(kind, shortened(name)));
  }

  IOException refusal(String reason) {
    return new IOException(file + ": " + reason);
  }

  private static String shortened(String text) {
    return text.length() > MAX_QUOTE ? text.substring(0, MAX_QUOTE) + "..." : text;
  }
}
