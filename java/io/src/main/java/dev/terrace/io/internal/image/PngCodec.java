package dev.terrace.io.internal.image;

import dev.terrace.io.internal.Codec;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.Nodata;
import dev.terrace.io.internal.Orientation;
import dev.terrace.io.internal.Palette;
import dev.terrace.io.internal.Quantizer;
import dev.terrace.io.internal.Rasters;
import dev.terrace.io.internal.tiff.Exif;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** PNG, through the JDK's codec, with transparency and colour chunks handled here. */
public final class PngCodec implements Codec {
  private static final int HEADER = 13;
  private static final int GREY = 0;
  private static final int RGB = 2;
  private static final int INDEXED = 3;
  private static final int GREY_ALPHA = 4;
  private static final int RGB_ALPHA = 6;

  @Override
  public Content read(Path file, List<String> notes) throws IOException {
    byte[] bytes = InputFiles.readAll(file);
    PngChunks chunks = new PngChunks(bytes);
    ByteBuffer header = ByteBuffer.wrap(chunks.data("IHDR"));
    requirePlausible(header, bytes.length);
    Raster raster = Rasters.decode("PNG", chunks.bare(), 0).getRaster();
    int[] shape = {raster.getHeight(), raster.getWidth()};
    List<double[]> planes = Rasters.planes(raster);
    int colourType = header.get(9);
    Content content;
    if (colourType == INDEXED) {
      content = expanded(shape, planes.get(0), chunks, notes);
    } else {
      DataType type = DataType.unsigned(header.get(8));
      content = Content.ofPlanes(shape, type, planes, colourType >= GREY_ALPHA);
      content = withKeyAsAlpha(content, chunks.data("tRNS"), notes);
    }
    if (chunks.data("acTL").length > 0) {
      notes.add("only the first frame of the animation was read");
    }
    // A colour profile does not describe the grey values that a palette of greys became.
    boolean turnedGrey = colourType == INDEXED && content.channelCount() == 1;
    Pictures.noteWorldFile(file, ".pgw", notes);
    int orientation = Exif.orientation(chunks.data("eXIf"), notes);
    content = content.withOrigin(PngMetadata.read(chunks, !turnedGrey, orientation, notes));
    return Orientation.upright(PngMetadata.withPixelSize(content, chunks, notes), orientation);
  }

  private static void requirePlausible(ByteBuffer header, int fileSize) throws IOException {
    if (header.capacity() != HEADER) {
      throw new IOException("the PNG header is damaged");
    }
    int bands =
        switch (header.get(9)) {
          case GREY, INDEXED -> 1;
          case GREY_ALPHA -> 2;
          case RGB -> 3;
          case RGB_ALPHA -> 4;
          default -> throw new IOException("PNG has no colour type " + header.get(9));
        };
    long width = Integer.toUnsignedLong(header.getInt(0));
    long samples = Limits.samples(Integer.toUnsignedLong(header.getInt(4)), width, bands);
    Limits.requireHeld(samples * header.get(8) / 8, (long) fileSize * Limits.DEFLATE_EXPANSION);
    Limits.requireHeap(samples * (Double.BYTES + Short.BYTES));
  }

  private static Content expanded(
      int[] shape, double[] indices, PngChunks chunks, List<String> notes) throws IOException {
    byte[] palette = chunks.data("PLTE");
    int[][] tables = new int[3][palette.length / 3];
    for (int at = 0; at < 3 * tables[0].length; at++) {
      tables[at % 3][at / 3] = Byte.toUnsignedInt(palette[at]);
    }
    Content indexed = new Content(shape, DataType.UINT8, List.of(indices));
    List<double[]> colours = Palette.expand(indexed, tables, DataType.UINT8, notes).channels();
    Content content = new Content(shape, DataType.UINT8, colours);
    byte[] opacities = chunks.data("tRNS");
    if (opacities.length == 0) {
      return content;
    }
    int[] table = new int[tables[0].length];
    Arrays.setAll(table, at -> at < opacities.length ? Byte.toUnsignedInt(opacities[at]) : 255);
    return content.withAlpha(Palette.lookUp(indices, table));
  }

  /** A transparent colour would not survive a change of the samples, so it becomes alpha. */
  private static Content withKeyAsAlpha(Content content, byte[] key, List<String> notes)
      throws IOException {
    List<double[]> channels = content.channels();
    if (content.hasAlpha() || key.length == 0) {
      return content;
    }
    if (key.length != 2 * channels.size()) {
      notes.add("the tRNS chunk is damaged; the picture is taken to be opaque");
      return content;
    }
    DataType type = Pictures.wholeType(content);
    // PNG has no alpha below 8 bits; such greys widen to the 8-bit greys that look the same.
    double gain = type.max() / content.type().max();
    double[] alpha = Limits.planes(1, content.size()).get(0);
    for (int colour = 0; colour < channels.size(); colour++) {
      double[] channel = channels.get(colour);
      int transparent = ByteBuffer.wrap(key).getChar(2 * colour);
      Arrays.setAll(alpha, at -> channel[at] == transparent ? alpha[at] : type.max());
      Arrays.setAll(channel, at -> channel[at] * gain);
    }
    return new Content(content.shape(), type, channels).withAlpha(alpha);
  }

  @Override
  public void requireFits(Content content) throws IOException {
    Pictures.requirePicture(content, "PNG");
  }

  @Override
  public void write(Content samples, OutputStream out, List<String> notes) throws IOException {
    Content content = Pictures.upright(samples);
    DataType source = content.type();
    boolean packedGrey = content.planes().size() == 1 && List.of(1, 2, 4).contains(source.bits());
    DataType type = packedGrey ? source : Pictures.wholeType(content);
    // PNG has no colour in one bit, and a 1 in eight would look black.
    double slope = source.bits() == 1 ? 1 / type.max() : 1;
    Quantizer fit = new Quantizer(source, type, slope, 0, type.max());
    Nodata.substitute(content, fit, notes);
    BufferedImage image = Rasters.image(Pictures.straight(content).withType(fit.type()), fit);
    byte[] encoded = Rasters.encode("PNG", image, settings -> {});
    int afterHeader = PngChunks.SIGNATURE + PngChunks.FRAME + HEADER;
    out.write(encoded, 0, afterHeader);
    PngMetadata.write(content, out, notes);
    out.write(encoded, afterHeader, encoded.length - afterHeader);
    fit.report(notes);
  }
}
