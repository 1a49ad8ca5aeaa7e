package dev.terrace.io.internal.tiff;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/**
 * Finds the series of an OME-TIFF. Each Pixels element gives the sizes of Z, C and T and their
 * order, and its TiffData elements say which pages of which files hold the planes.
 */
final class OmeReader {
  private static final String NAME = "the OME-XML";

  private final OmeFiles files;
  private final String xml;
  private final Element root;
  private final List<String> notes;
  private final Set<Plane> used = new HashSet<>();
  private final Map<String, Element> modulos = new HashMap<>();

  private OmeReader(OmeFiles files, String text, List<String> notes) throws IOException {
    this.files = files;
    this.notes = notes;
    Element own = Xml.parse(text.strip(), NAME);
    List<Element> elsewhere = Xml.children(own, "BinaryOnly");
    xml =
        (elsewhere.isEmpty() ? text : files.metadata(elsewhere.get(0).getAttribute("MetadataFile")))
            .strip();
    root = elsewhere.isEmpty() ? own : Xml.parse(xml, NAME);
    for (Element all : Xml.children(root, "StructuredAnnotations")) {
      for (Element annotation : Xml.children(all, "XMLAnnotation")) {
        NodeList found = annotation.getElementsByTagNameNS("*", "Modulo");
        if (found.item(0) instanceof Element modulo) {
          modulos.put(annotation.getAttribute("ID"), modulo);
        }
      }
    }
  }

  static List<Series> read(Input input, Cursor cursor, List<Plane> pages, String text)
      throws IOException {
    return new OmeReader(new OmeFiles(input, cursor, pages, text), text, input.notes()).series();
  }

  private List<Series> series() throws IOException {
    List<Element> elements = Ome.seriesIn(root);
    if (elements.isEmpty()) {
      throw new UnclearAxes(NAME + " describes no pixels");
    }
    List<List<Axis>> leading = new ArrayList<>();
    List<List<Plane>> planes = new ArrayList<>();
    for (Element pixels : elements) {
      List<Axis> axes = leadingAxes(pixels);
      planes.add(planes(pixels, axes));
      leading.add(split(axes, pixels));
    }
    requireAllUsed();
    boolean single = files.opened().size() == 1;
    if (!single) {
      notes.add("the OME set of " + files.opened().size() + " files is read as one");
    }
    List<Series> all = new ArrayList<>();
    for (int at = 0; at < elements.size(); at++) {
      Element pixels = elements.get(at);
      Axis y = spaced(pixels, 'Y', 1);
      Axis x = spaced(pixels, 'X', 1);
      List<Integer> order = single ? planes.get(at).stream().map(Plane::index).toList() : List.of();
      Ome description = new Ome(xml, at, elements.size(), order);
      all.add(Series.of(leading.get(at), planes.get(at), PixelSize.of(List.of(y, x)), description));
      Axis depth = PixelSize.find(leading.get(at), 'Z');
      if (depth.extent() > 1 && depth.spacing().isEmpty() && x.spacing().isPresent()) {
        notes.add(NAME + " states no z step, so slices are taken to be a pixel apart");
      }
    }
    return all;
  }

  private static int whole(Element element, String attribute, int least, String fallback)
      throws IOException {
    String text = element.hasAttribute(attribute) ? element.getAttribute(attribute) : fallback;
    return UnclearAxes.whole(text, least, "OME's " + attribute);
  }

  private static Axis spaced(Element pixels, char name, int extent) throws IOException {
    String attribute = name == 'T' ? "TimeIncrement" : "PhysicalSize" + name;
    if (pixels.getAttribute(attribute).isBlank()) {
      return Axis.of(name, extent);
    }
    double step = UnclearAxes.real(pixels.getAttribute(attribute), "OME's " + attribute);
    String unit = pixels.getAttribute(attribute + "Unit");
    return Axes.stated(
        name, extent, Math.abs(step), unit.isEmpty() ? (name == 'T' ? "s" : "µm") : unit);
  }

  /** Without a TiffData element, all that can be meant is the pages in their order. */
  private static List<Element> tiffData(Element pixels) {
    List<Element> listed = Xml.children(pixels, "TiffData");
    return listed.isEmpty() ? List.of(Xml.create(pixels, "TiffData")) : listed;
  }

  /** Returns Z, C and T, the slowest first. SizeC counts the samples of a pixel too; C does not. */
  private List<Axis> leadingAxes(Element pixels) throws IOException {
    String order = pixels.getAttribute("DimensionOrder");
    if (!order.startsWith("XY") || !Ome.isOrder(order.substring(2))) {
      throw new UnclearAxes("OME's DimensionOrder " + UnclearAxes.quote(order) + " is not known");
    }
    Element data = tiffData(pixels).get(0);
    Page page = Page.of(page(files.pagesFor(data), whole(data, "IFD", 0, "0")).directory());
    int channels = whole(pixels, "SizeC", 1, "");
    if (whole(pixels, "SizeX", 1, "") != page.width()
        || whole(pixels, "SizeY", 1, "") != page.height()
        || (channels > 1 && channels % page.bands() != 0)) {
      throw new UnclearAxes("OME's sizes do not fit pages of " + Axes.describe(page.axes()));
    }
    List<Axis> axes = new ArrayList<>();
    for (int at = order.length() - 1; at >= 2; at--) {
      char name = order.charAt(at);
      axes.add(
          name == 'C'
              ? Axis.of(name, Math.max(1, channels / page.bands()))
              : spaced(pixels, name, whole(pixels, "Size" + name, 1, "")));
    }
    if (Axes.product(axes) > Limits.MAX_PLANES) {
      throw new UnclearAxes(NAME + " claims more than " + Limits.MAX_PLANES + " planes");
    }
    return axes;
  }

  private static Plane page(List<Plane> pages, int index) throws IOException {
    if (index >= pages.size()) {
      throw new UnclearAxes(
          "%s refers to page %d of a file that has %d".formatted(NAME, index + 1, pages.size()));
    }
    return pages.get(index);
  }

  private List<Plane> planes(Element pixels, List<Axis> axes) throws IOException {
    int total = (int) Axes.product(axes);
    Map<Integer, Plane> planes = new TreeMap<>();
    for (Element data : tiffData(pixels)) {
      List<Plane> pages = files.pagesFor(data);
      int first = 0;
      for (Axis axis : axes) {
        int position = whole(data, "First" + axis.name(), 0, "0");
        if (position >= axis.extent()) {
          throw new UnclearAxes("OME's First" + axis.name() + " lies beyond Size" + axis.name());
        }
        first = first * (int) axis.extent() + position;
      }
      int page = whole(data, "IFD", 0, "0");
      int implied = data.hasAttribute("IFD") ? 1 : pages.size();
      // Schemas before 2008 have the count under another name.
      int count = whole(data, "PlaneCount", 0, "" + whole(data, "NumPlanes", 0, "" + implied));
      for (int at = 0; at < Math.min(count, total - first); at++) {
        Plane plane = page(pages, page + at);
        if (!used.add(plane) || planes.put(first + at, plane) != null) {
          throw new UnclearAxes(NAME + " uses a page twice, or gives a plane two pages");
        }
      }
    }
    if (planes.size() < total) {
      throw new UnclearAxes(
          "%s claims %d planes, %s, and has pages for %d"
              .formatted(NAME, total, Axes.describe(axes), planes.size()));
    }
    return List.copyOf(planes.values());
  }

  private void requireAllUsed() throws IOException {
    for (List<Plane> pages : files.opened()) {
      for (Plane plane : pages) {
        if (!used.contains(plane) && !plane.isAuxiliary()) {
          throw new UnclearAxes(NAME + " leaves out page " + (plane.index() + 1));
        }
      }
    }
  }

  /** A Modulo annotation folds a further axis, such as an angle, into Z, C or T; it runs faster. */
  private List<Axis> split(List<Axis> axes, Element pixels) throws IOException {
    List<Element> references = new ArrayList<>(Xml.children(pixels, "AnnotationRef"));
    references.addAll(Xml.children((Element) pixels.getParentNode(), "AnnotationRef"));
    List<Axis> result = new ArrayList<>();
    for (Axis axis : axes) {
      List<Element> along = new ArrayList<>();
      for (Element reference : references) {
        Element modulo = modulos.get(reference.getAttribute("ID"));
        if (modulo != null) {
          along.addAll(Xml.children(modulo, "ModuloAlong" + axis.name()));
        }
      }
      long inner = along.isEmpty() ? 1 : moduloSize(along.get(0));
      if (inner < 1 || axis.extent() % inner != 0) {
        throw new UnclearAxes("OME's ModuloAlong" + axis.name() + " does not divide its axis");
      }
      boolean place = inner > 1 && along.get(0).getAttribute("Type").matches("angle|tile|other");
      result.add(
          Axes.stated(axis.name(), axis.extent() / inner, axis.spacing().orElse(0), axis.unit()));
      result.add(Axis.of(place ? 'S' : 'C', inner));
    }
    return result;
  }

  private static long moduloSize(Element along) throws IOException {
    if (!along.hasAttribute("Start")) {
      return Xml.children(along, "Label").size();
    }
    double start = UnclearAxes.real(along.getAttribute("Start"), "the Start of OME's Modulo");
    double end = UnclearAxes.real(along.getAttribute("End"), "the End of OME's Modulo");
    String step = along.hasAttribute("Step") ? along.getAttribute("Step") : "1";
    return Math.round((end - start) / UnclearAxes.real(step, "the Step of OME's Modulo") + 1);
  }
}
