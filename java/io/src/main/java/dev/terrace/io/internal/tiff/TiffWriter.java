package dev.terrace.io.internal.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Content;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Writes uncompressed TIFF with the pages back to back, the form that ImageJ needs for stacks, and
 * their directories behind them. The dialect is the input's if that can state the axes, and else
 * the simplest that can: none, ImageJ's, OME or tifffile's.
 */
final class TiffWriter {
  /** The largest position that TIFF can state. A longer file is BigTIFF. */
  private static final long MAX_CLASSIC = 0xffff_ffffL;

  /** The units of a pixel size that is well stated as a resolution per inch or centimetre. */
  private static final Set<String> PRINT_UNITS = Set.of("inch", "m", "cm", "mm");

  private final List<Pages> parts = new ArrayList<>();
  private final boolean ome;
  private final List<String> notes;
  private int[] order;

  /** A page of a part, and where its samples start in the file. */
  private record Place(Pages pages, int index, long position) {}

  /**
   * Prepares a file.
   *
   * @param ome whether its name promises OME-TIFF
   */
  TiffWriter(List<Content> contents, boolean ome, List<String> notes) throws IOException {
    this.ome = ome;
    this.notes = notes;
    for (Content content : contents) {
      List<String> own = new ArrayList<>();
      Pages pages = new Pages(content, ome, !ome && contents.size() == 1, own);
      if (pages.origin().calibration().isPresent() && !ImageJWriter.fits(pages)) {
        own.clear();
        pages = new Pages(content, ome, false, own);
      }
      parts.add(pages);
      notes.addAll(own);
    }
    order = new int[0];
    List<String> lost = new ArrayList<>();
    boolean keepsDescription = describe();
    for (Pages pages : parts) {
      lost.addAll(pages.origin().fields().lost());
      if (!keepsDescription) {
        pages.origin().description().surplus().ifPresent(lost::add);
      }
    }
    TiffOrigin.notKept(lost).ifPresent(notes::add);
    Optional<MaskPage> mask = parts.get(0).mask();
    if (parts.size() == 1 && mask.isPresent()) {
      addMask(mask.get());
    }
  }

  private void addMask(MaskPage mask) throws IOException {
    Pages pages = new Pages(mask.valid(), false, false, notes);
    pages.add(0, MaskPage.FIELDS);
    parts.add(pages);
  }

  /** Describes the axes, and returns whether the input's own description has been kept. */
  private boolean describe() throws IOException {
    Pages first = parts.get(0);
    Description before = first.origin().description();
    if (OmeWriter.canRevise(parts)) {
      order = OmeWriter.revise(parts);
      return true;
    }
    boolean fitsOme = parts.stream().allMatch(OmeWriter::fits);
    if (ome && !fitsOme) {
      notes.add(
          "OME-TIFF cannot hold these axes or this sample type, so this is a TIFF without OME-XML");
    }
    boolean wantsOme = fitsOme && (ome || before instanceof Ome);
    boolean wantsShaped = before instanceof Shaped && !hasSpacedPages(first);
    if (!wantsOme && !wantsShaped && parts.size() == 1) {
      if (!(before instanceof ImageJ) && isPlain(first)) {
        return false;
      }
      if (ImageJWriter.fits(first)) {
        ImageJWriter.describe(first, notes);
        return before instanceof ImageJ;
      }
    }
    if (wantsOme || (fitsOme && !wantsShaped)) {
      OmeWriter.describe(parts, notes);
      return false;
    }
    parts.forEach(Shaped::describe);
    if (parts.stream().anyMatch(TiffWriter::hasSpacedPages)) {
      notes.add("the z step or time step is not kept");
    }
    return before instanceof Shaped;
  }

  private static boolean hasSpacedPages(Pages pages) {
    return pages.axes().stream()
        .anyMatch(axis -> axis.name() != 'Y' && axis.name() != 'X' && axis.spacing().isPresent());
  }

  /** Returns whether a reader that knows no dialect finds the right axes and spacing. */
  private static boolean isPlain(Pages pages) {
    PixelSize size = PixelSize.of(pages.axes());
    boolean stated =
        size.across() == 0
            || PRINT_UNITS.contains(size.acrossUnit())
            || (size.equals(PixelSize.of(pages.origin().axes()))
                && !(pages.origin().description() instanceof Ome));
    List<Axis> leading = pages.leading().orElse(pages.axes());
    return stated
        && !hasSpacedPages(pages)
        && pages.leading().isPresent()
        && Axes.names(leading).matches("Z?");
  }

  void writeTo(OutputStream out) throws IOException {
    long samples = parts.stream().mapToLong(pages -> pages.count() * pages.pageBytes()).sum();
    // Only a file whose samples come near the limit has its directories measured first.
    boolean big =
        samples > MAX_CLASSIC
            || (samples > MAX_CLASSIC / 2
                && writeDirectories(OutputStream.nullOutputStream(), false, new ArrayList<>())
                    > MAX_CLASSIC);
    int word = big ? Long.BYTES : Integer.BYTES;
    ByteBuffer header =
        Field.allocate(2 * word).put((big ? "II+\0\10\0\0\0" : "II*\0").getBytes(ISO_8859_1));
    out.write(put(header, word, 2L * word + samples + samples % 2).array());
    for (Pages pages : parts) {
      pages.writeSamples(out, notes);
    }
    out.write(new byte[(int) (samples % 2)]);
    if (writeDirectories(out, big, notes) > MAX_CLASSIC && !big) {
      throw new IOException("the TIFF fields take more than 2 GiB; write .npy");
    }
  }

  /** Writes the directories that follow the samples, and returns the length of the file. */
  private long writeDirectories(OutputStream out, boolean big, List<String> remarks)
      throws IOException {
    int word = big ? Long.BYTES : Integer.BYTES;
    List<Place> places = new ArrayList<>();
    long position = 2L * word;
    for (Pages pages : parts) {
      for (int index = 0; index < pages.count(); index++) {
        places.add(new Place(pages, index, position));
        position += pages.pageBytes();
      }
    }
    position += position % 2;
    for (int page = 0; page < places.size(); page++) {
      Place place = places.get(page < order.length ? order[page] : page);
      List<Field> fields = place.pages.fields(place.index, place.position, big, remarks);
      byte[] directory = encode(fields, word, position, page == places.size() - 1);
      out.write(directory);
      position += directory.length;
    }
    return position;
  }

  /** Encodes a directory, with the values too long for it behind it, for a position in the file. */
  private static byte[] encode(List<Field> unsorted, int word, long position, boolean last) {
    List<Field> fields =
        unsorted.stream()
            .filter(field -> field.count() > 0)
            .sorted(Comparator.comparingInt(Field::tag))
            .toList();
    int countWidth = word == Long.BYTES ? Long.BYTES : Short.BYTES;
    int overflow = countWidth + (4 + 2 * word) * fields.size() + word;
    ByteBuffer out =
        Field.allocate(overflow + fields.stream().mapToInt(field -> field.overflow(word)).sum());
    put(out, countWidth, fields.size());
    for (Field field : fields) {
      put(out.putShort((short) field.tag()).putShort((short) field.type()), word, field.count());
      boolean inline = field.overflow(word) == 0;
      int place = inline ? out.position() : overflow;
      put(out, word, inline ? 0 : position + overflow);
      out.put(place, field.value(), 0, field.value().capacity());
      overflow += field.overflow(word);
    }
    return put(out, word, last ? 0 : position + out.capacity()).array();
  }

  private static ByteBuffer put(ByteBuffer out, int width, long number) {
    return switch (width) {
      case Short.BYTES -> out.putShort((short) number);
      case Integer.BYTES -> out.putInt((int) number);
      default -> out.putLong(number);
    };
  }
}
