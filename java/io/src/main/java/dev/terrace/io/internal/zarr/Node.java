package dev.terrace.io.internal.zarr;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.terrace.io.internal.InputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A group or an array, with its metadata.
 *
 * @param path its place in the store, for messages and for the output; empty for the root
 * @param version 2 or 3
 * @param document the content of {@code zarr.json}, {@code .zarray} or {@code .zgroup}
 */
record Node(
    Path folder, String path, int version, boolean isArray, Fields document, Fields attributes) {
  static final String CONSOLIDATED = "consolidated_metadata";

  private static final String DOCUMENT = "zarr.json";
  private static final String ARRAY = ".zarray";
  private static final String GROUP = ".zgroup";
  private static final String ATTRIBUTES = ".zattrs";
  private static final Pattern KNOWN =
      Pattern.compile(
          "zarr_format|node_type|attributes|shape|data_type|chunk_grid|chunk_key_encoding"
              + "|fill_value|codecs|storage_transformers|dimension_names|"
              + CONSOLIDATED);

  /** Reads the metadata in a folder, if it has any. */
  static Optional<Node> read(Path folder, String path) throws IOException {
    if (!Files.isDirectory(folder)) {
      return Optional.empty();
    }
    for (String name : List.of(DOCUMENT, ARRAY, GROUP)) {
      Optional<Fields> document = Fields.read(folder.resolve(name), StoreFiles.join(path, name));
      if (document.isPresent()) {
        return Optional.of(parse(folder, path, name, document.get()));
      }
    }
    return Optional.empty();
  }

  private static Node parse(Path folder, String path, String name, Fields document)
      throws IOException {
    int version = name.equals(DOCUMENT) ? 3 : 2;
    if (document.integer("zarr_format", 0) != version) {
      throw document.wrong("zarr_format", Integer.toString(version));
    }
    if (version == 2) {
      String file = StoreFiles.join(path, ATTRIBUTES);
      Fields attributes =
          Fields.read(folder.resolve(ATTRIBUTES), file).orElse(new Fields(new JsonObject(), file));
      return new Node(folder, path, version, name.equals(ARRAY), document, attributes);
    }
    for (Map.Entry<String, JsonElement> field : document.json().entrySet()) {
      boolean optional =
          field.getValue() instanceof JsonObject extension
              && new JsonPrimitive(false).equals(extension.get("must_understand"));
      if (!optional && !KNOWN.matcher(field.getKey()).matches()) {
        throw document.unsupported("field", field.getKey());
      }
    }
    boolean isArray = document.choice("node_type", "group", "array").equals("array");
    return new Node(folder, path, version, isArray, document, document.object("attributes"));
  }

  /** Makes a node below the root of an output. A group needs no document. */
  static Node create(Path root, String path, int version, boolean isArray, JsonObject fields) {
    JsonObject document = Fields.of("zarr_format", version);
    if (version == 3) {
      document.addProperty("node_type", isArray ? "array" : "group");
    }
    document.asMap().putAll(fields.asMap());
    Fields attributes = new Fields(new JsonObject(), path);
    Path folder = path.isEmpty() ? root : root.resolve(path);
    return new Node(folder, path, version, isArray, new Fields(document, path), attributes);
  }

  /** Returns a copy that may be edited, at a place in an output. */
  Node copyTo(Path root, String place) {
    Fields copy = document.copy();
    copy.json().remove(CONSOLIDATED);
    Path target = place.isEmpty() ? root : root.resolve(place);
    return new Node(target, place, version, isArray, copy, attributes.copy());
  }

  /** Reads the node at a relative path, if there is one. */
  Optional<Node> child(String name) throws IOException {
    if (!StoreFiles.staysInside(name)) {
      throw attributes.refusal("the path \"" + name + "\" does not lead to a part of the store");
    }
    try {
      return read(folder.resolve(name), StoreFiles.join(path, name));
    } catch (InvalidPathException e) {
      throw new IOException("the path \"" + name + "\" is not valid on this system", e);
    }
  }

  /** Returns the names of the nodes in this group. */
  List<String> members() throws IOException {
    return StoreFiles.list(folder).stream()
        .filter(name -> InputFiles.isZarrNode(folder.resolve(name)))
        .toList();
  }

  /** Returns the attributes of OME-Zarr, which since 0.5 have an object of their own. */
  Fields ome() throws IOException {
    return attributes.has("ome") ? attributes.object("ome") : attributes;
  }

  /** Returns the name that xarray or Zarr 3 gives each axis of an array, or none. */
  List<String> dimensions() throws IOException {
    return document.has("dimension_names")
        ? document.texts("dimension_names")
        : attributes.texts("_ARRAY_DIMENSIONS");
  }

  /** Returns the files of metadata, by their paths in the store. */
  Map<String, JsonObject> files() {
    if (version == 3) {
      JsonObject whole = document.json().deepCopy();
      whole.add("attributes", attributes.json());
      return Map.of(StoreFiles.join(path, DOCUMENT), whole);
    }
    String file = StoreFiles.join(path, isArray ? ARRAY : GROUP);
    return attributes.json().isEmpty()
        ? Map.of(file, document.json())
        : Map.of(file, document.json(), StoreFiles.join(path, ATTRIBUTES), attributes.json());
  }
}
