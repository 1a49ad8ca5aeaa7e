package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Format;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.Signatures;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.w3c.dom.Element;

/** The files of an OME-TIFF set. A name is followed only to a file within the input's folder. */
final class OmeFiles {
  private static final Pattern OWN_UUID =
      Pattern.compile("<(?:\\w{1,20}:)?OME\\s[^>]{0,2000}?\\bUUID=[\"']([^\"']{1,99})");

  private final Input opening;
  private final Cursor cursor;
  private final Path input;
  private final Path folder;
  private final String inputUuid;
  private final Map<Path, List<Plane>> files = new LinkedHashMap<>();
  private final Map<String, List<Plane>> byReference = new HashMap<>();

  OmeFiles(Input opening, Cursor cursor, List<Plane> pages, String xml) throws IOException {
    this.opening = opening;
    this.cursor = cursor;
    Path file = opening.file();
    input = file.toRealPath();
    folder = file.toAbsolutePath().resolveSibling(".").toRealPath();
    inputUuid = uuidIn(xml);
    files.put(input, pages);
  }

  private static String uuidIn(String xml) {
    Matcher uuid = OWN_UUID.matcher(xml);
    return uuid.find() ? uuid.group(1) : "";
  }

  /** Returns the pages of each file that has been opened, the input's first. */
  List<List<Plane>> opened() {
    return List.copyOf(files.values());
  }

  /** Returns the OME-XML that a file with the pixels alone refers to. */
  String metadata(String name) throws IOException {
    Path file = resolve(name);
    if (InputFiles.hasExtension(file, ".ome") || InputFiles.hasExtension(file, ".xml")) {
      opening.alsoReads(file);
      return new String(InputFiles.readAll(file, Xml.MAX_BYTES), StandardCharsets.ISO_8859_1);
    }
    return Ome.textIn(open(file, name).get(0).directory()).orElse("");
  }

  /** Returns the pages of the file that a TiffData element refers to. */
  List<Plane> pagesFor(Element tiffData) throws IOException {
    List<Element> references = Xml.children(tiffData, "UUID");
    String uuid = references.isEmpty() ? inputUuid : references.get(0).getTextContent().strip();
    String name = references.isEmpty() ? "" : references.get(0).getAttribute("FileName");
    // The input is known by its UUID, since it may have been renamed.
    if (uuid.equals(inputUuid) && (!uuid.isEmpty() || name.isEmpty())) {
      return open(input, name);
    }
    List<Plane> pages = byReference.get(uuid + name);
    if (pages == null) {
      pages = open(resolve(name), name);
      String actual = uuidIn(Ome.textIn(pages.get(0).directory()).orElse(""));
      if (!actual.isEmpty() && !uuid.isEmpty() && !actual.equals(uuid)) {
        throw new UnclearAxes(UnclearAxes.quote(name) + " has another UUID than its OME set says");
      }
      byReference.put(uuid + name, pages);
    }
    return pages;
  }

  private Path resolve(String name) throws IOException {
    if (name.isEmpty()) {
      throw new UnclearAxes("the OME-XML refers to another file without giving its name");
    }
    String reference = "the OME-XML refers to " + UnclearAxes.quote(name);
    try {
      Path file = folder.resolve(name.replace('\\', '/')).normalize();
      if (file.startsWith(folder) && !Files.isRegularFile(file)) {
        throw new UnclearAxes(reference + ", which is missing");
      }
      if (!file.startsWith(folder) || !file.toRealPath().startsWith(folder)) {
        throw new UnclearAxes(reference + ", which lies outside the input's folder");
      }
      return file.toRealPath();
    } catch (InvalidPathException e) {
      throw new UnclearAxes(reference + ", which is no file name");
    }
  }

  private List<Plane> open(Path file, String name) throws IOException {
    List<Plane> pages = files.get(file);
    if (pages == null) {
      try {
        opening.alsoReads(file);
        Signatures.require(file, Format.TIFF);
        pages = Plane.all(file, cursor);
        // What is wrong with this file must be found while its name is at hand.
        for (Plane plane : pages) {
          if (!plane.isAuxiliary()) {
            PageDecoder.of(plane, Page.of(plane.directory()));
          }
        }
        pages.get(0).directory().texts(Tag.DESCRIPTION);
      } catch (IOException e) {
        throw new IOException(UnclearAxes.quote(name) + " of its OME set: " + e.getMessage(), e);
      }
      files.put(file, pages);
    }
    return pages;
  }
}
