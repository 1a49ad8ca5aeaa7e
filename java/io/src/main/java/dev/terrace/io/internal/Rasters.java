package dev.terrace.io.internal;

import java.awt.Rectangle;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** The bridge to ImageIO. It touches rasters alone, so that no colour conversion can creep in. */
public final class Rasters {
  private static final Pattern DAMAGE =
      Pattern.compile("(?i)premature end|truncated|bad huffman|instead of RST|bogus marker");

  private Rasters() {}

  /** Decodes one image of a file whose size has passed the limits. */
  public static BufferedImage decode(String format, InputStream bytes, int index)
      throws IOException {
    return decode(format, new MemoryCacheImageInputStream(bytes), index, Optional.empty());
  }

  /** Decodes an image, or a region of it, and closes the stream. */
  public static BufferedImage decode(
      String format, ImageInputStream in, int index, Optional<Rectangle> region)
      throws IOException {
    ImageReader reader = ImageIO.getImageReadersByFormatName(format).next();
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    try (in) {
      reader.setInput(in, false, true);
      ImageReadParam parameters = reader.getDefaultReadParam();
      region.ifPresent(parameters::setSourceRegion);
      BufferedImage image = reader.read(index, parameters);
      // Decoders fill in what they could not read, and only warn.
      for (String warning : warnings) {
        if (DAMAGE.matcher(warning).find()) {
          throw new IOException(warning);
        }
      }
      return image;
    } catch (IOException | RuntimeException e) {
      // Decoders report damage with whatever exception it happens to cause.
      throw new IOException("the " + format + " data cannot be decoded: " + rootMessage(e), e);
    } finally {
      reader.dispose();
    }
  }

  private static String rootMessage(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause != null && cause.getMessage() != null) {
      return rootMessage(cause);
    }
    return Objects.requireNonNullElse(failure.getMessage(), "it is damaged");
  }

  /** Returns the bands of a raster as planes. */
  public static List<double[]> planes(Raster raster) throws IOException {
    List<double[]> planes =
        Limits.planes(raster.getNumBands(), raster.getWidth() * raster.getHeight());
    int width = raster.getWidth();
    int bands = raster.getNumBands();
    int[] row = new int[width * bands];
    for (int y = 0; y < raster.getHeight(); y++) {
      raster.getPixels(0, y, width, 1, row);
      for (int band = 0; band < planes.size(); band++) {
        double[] plane = planes.get(band);
        for (int x = 0; x < width; x++) {
          plane[y * width + x] = row[x * bands + band];
        }
      }
    }
    return planes;
  }

  /** Makes a grey or RGB image, with or without alpha, of 8 or 16 bits; grey also of 1, 2 or 4. */
  public static BufferedImage image(Content content, Quantizer fit) {
    List<double[]> planes = content.planes();
    int width = content.width();
    int bands = planes.size();
    ColorModel model = colourModel(bands, fit.type().bits());
    WritableRaster raster = model.createCompatibleWritableRaster(width, content.height());
    int[] row = new int[width * bands];
    // Alpha has no nodata value to keep clear of.
    Quantizer opacity = new Quantizer(fit.type(), fit.type());
    for (int y = 0; y < content.height(); y++) {
      for (int band = 0; band < bands; band++) {
        Quantizer own = band < content.channels().size() ? fit : opacity;
        double[] plane = planes.get(band);
        for (int x = 0; x < width; x++) {
          row[x * bands + band] = (int) own.apply(plane[y * width + x]);
        }
      }
      raster.setPixels(0, y, width, 1, row);
    }
    return new BufferedImage(model, raster, false, null);
  }

  private static ColorModel colourModel(int bands, int bits) {
    if (bits < 8) {
      byte[] ramp = new byte[1 << bits];
      for (int level = 0; level < ramp.length; level++) {
        ramp[level] = (byte) (level * 255 / (ramp.length - 1));
      }
      return new IndexColorModel(bits, ramp.length, ramp, ramp, ramp);
    }
    boolean alpha = bands % 2 == 0;
    return new ComponentColorModel(
        ColorSpace.getInstance(bands < 3 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
        alpha,
        false,
        alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
        bits == 8 ? DataBuffer.TYPE_BYTE : DataBuffer.TYPE_USHORT);
  }

  /** Encodes an image in memory. */
  public static byte[] encode(
      String format, BufferedImage image, Consumer<ImageWriteParam> settings) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName(format).next();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageWriteParam parameters = writer.getDefaultWriteParam();
      settings.accept(parameters);
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), parameters);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }
}
