package dev.terrace.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Makes and inspects stores. In the JSON of these tests, ' stands for ". */
abstract class ZarrTestBase extends FileTestBase {
  static final String BYTES = "{'name':'bytes','configuration':{'endian':'little'}}";

  /** Returns the files that scripts/check-zarr had other libraries write, by their paths. */
  static Map<String, byte[]> fixtureFiles() throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (ZipInputStream zip =
        new ZipInputStream(ZarrTestBase.class.getResourceAsStream("/zarr-stores.zip"))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (!entry.isDirectory()) {
          files.put(entry.getName(), zip.readAllBytes());
        }
      }
    }
    return files;
  }

  /** Unpacks a store, such as {@code zarrita/raw}. */
  Path fixture(String name) throws IOException {
    for (Map.Entry<String, byte[]> file : fixtureFiles().entrySet()) {
      if (file.getKey().startsWith(name + ".zarr/")) {
        put(file.getKey(), file.getValue());
      }
    }
    return folder.resolve(name + ".zarr");
  }

  void put(String path, byte[] bytes) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    file(path, bytes);
  }

  void put(String path, String json) throws IOException {
    put(path, json.replace('\'', '"').getBytes(UTF_8));
  }

  void group(String path, String attributes) throws IOException {
    put(path + "/.zgroup", "{'zarr_format':2}");
    put(path + "/.zattrs", attributes);
  }

  /** Writes an array of Zarr 2 that is one raw chunk of bytes, which is absent without values. */
  void array(String path, String shape, int... values) throws IOException {
    put(
        path + "/.zarray",
        "{'zarr_format':2,'shape':[%s],'chunks':[%1$s],'dtype':'|u1','fill_value':0,"
                .formatted(shape)
            + "'order':'C','compressor':null,'filters':null}");
    byte[] bytes = new byte[values.length];
    IntStream.range(0, values.length).forEach(at -> bytes[at] = (byte) values[at]);
    if (values.length > 0) {
      put(path + "/" + shape.replaceAll("\\d+", "0").replace(',', '.'), bytes);
    }
  }

  /** Writes the metadata of an array of Zarr 3. */
  void array3(String path, String type, String shape, String chunk, String codecs)
      throws IOException {
    put(
        path + "/zarr.json",
        "{'zarr_format':3,'node_type':'array','data_type':'%s','shape':[%s],'fill_value':0,"
                .formatted(type, shape)
            + "'chunk_grid':{'name':'regular','configuration':{'chunk_shape':[%s]}},"
                .formatted(chunk)
            + "'chunk_key_encoding':{'name':'default'},'codecs':[%s],'attributes':{}}"
                .formatted(codecs));
  }

  static String sharding(String chunk, String location, String codecs) {
    return ("{'name':'sharding_indexed','configuration':{'chunk_shape':[%s],'codecs':[%s],"
            + "'index_location':'%s','index_codecs':[%s,{'name':'crc32c'}]}}")
        .formatted(chunk, codecs, location, BYTES);
  }

  /** Returns the attribute for levels 0, 1 and so on, with these scales. */
  static String multiscales(String axes, String... scales) {
    String level = "{'path':'%d','coordinateTransformations':[{'type':'scale','scale':[%s]}]}";
    return "'multiscales':[{'axes':[%s],'datasets':[%s]}]"
        .formatted(
            axes.chars().mapToObj(ZarrTestBase::axis).collect(Collectors.joining(",")),
            IntStream.range(0, scales.length)
                .mapToObj(at -> level.formatted(at, scales[at]))
                .collect(Collectors.joining(",")));
  }

  private static String axis(int name) {
    return switch (name) {
      case 't' -> "{'name':'t','type':'time','unit':'second'}";
      case 'c' -> "{'name':'c','type':'channel'}";
      default -> "{'name':'%c','type':'space','unit':'micrometer'}".formatted(name);
    };
  }

  /** Replaces text that must be there. */
  void edit(String path, String from, String to) throws IOException {
    String text = text(path);
    assertThat(text).contains(from);
    put(path, text.replace(from, to));
  }

  /** Returns a file of JSON without its white space. */
  String text(String path) throws IOException {
    return json(folder.resolve(path)).toString().replace('"', '\'');
  }

  static JsonElement json(Path file) throws IOException {
    return JsonParser.parseString(Files.readString(file));
  }

  Samples read(String path) throws IOException {
    return SampleFiles.read(folder.resolve(path));
  }

  List<String> write(Samples samples, String path) throws IOException {
    return SampleFiles.write(samples, folder.resolve(path));
  }

  List<String> names(String path) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve(path))) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  void assertRefused(String path, String... causes) {
    assertThatThrownBy(() -> read(path))
        .isInstanceOf(DataFileException.class)
        .hasMessageStartingWith(folder.resolve(path) + ": ")
        .hasMessageContainingAll(causes);
  }
}
