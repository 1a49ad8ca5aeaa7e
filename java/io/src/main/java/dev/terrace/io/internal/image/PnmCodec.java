package dev.terrace.io.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.terrace.io.internal.Codec;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Format;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.Nodata;
import dev.terrace.io.internal.Origin;
import dev.terrace.io.internal.Quantizer;
import dev.terrace.io.internal.RawSamples;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Netpbm's grey and colour maps, as text (P2, P3) or binary (P5, P6). Binary is written. */
public final class PnmCodec implements Codec {
  private static final int MAX_WHITE = 65535;
  private static final Pattern COMMENT = Pattern.compile("#[^\\r\\n]*+");

  /**
   * What the header says beside the size.
   *
   * @param white the sample that stands for white, which need not fill its byte; 0 if it is open
   * @param comments whole lines, as Latin-1
   */
  private record Header(int white, String comments) implements Origin {
    @Override
    public Origin retyped() {
      return new Header(0, comments);
    }

    @Override
    public Optional<String> lossIn(Format format) {
      return format == Format.PNM || comments.isEmpty()
          ? Optional.empty()
          : Optional.of("the header's comments are not kept");
    }
  }

  private final Path name;

  /** Makes a codec for a file, whose extension says how many channels may be written. */
  public PnmCodec(Path name) {
    this.name = name;
  }

  @Override
  public Content read(Path file, List<String> notes) throws IOException {
    byte[] bytes = InputFiles.readAll(file);
    ByteArrayInputStream in = new ByteArrayInputStream(bytes);
    int form = in.readNBytes(2)[1];
    boolean binary = form == '5' || form == '6';
    int channels = form == '3' || form == '6' ? 3 : 1;
    int width = nextNumber(in);
    int height = nextNumber(in);
    int white = nextNumber(in);
    if (width == 0 || height == 0 || white == 0 || white > MAX_WHITE) {
      throw new IOException(
          "the header is wrong: %d x %d pixels, maximum %d".formatted(width, height, white));
    }
    String comments = comments(new String(bytes, 0, bytes.length - in.available(), ISO_8859_1));
    DataType type = white < 256 ? DataType.UINT8 : DataType.UINT16;
    long samples = Limits.samples(height, width, channels);
    Limits.requireHeld(binary ? samples * type.bits() / 8 : 2 * samples - 1, in.available());
    List<double[]> planes = Limits.planes(channels, height * width);
    if (binary) {
      RawSamples.read(in, type, ByteOrder.BIG_ENDIAN, planes);
    } else {
      for (int at = 0; at < samples; at++) {
        planes.get(at % channels)[at / channels] = nextNumber(in);
      }
    }
    if (planes.stream().flatMapToDouble(Arrays::stream).anyMatch(sample -> sample > white)) {
      throw new IOException("a sample is above the header's maximum of " + white);
    }
    return new Content(new int[] {height, width}, type, planes)
        .withOrigin(new Header(white, comments));
  }

  private static String comments(String header) {
    return COMMENT
        .matcher(header)
        .results()
        .map(line -> line.group() + "\n")
        .collect(Collectors.joining());
  }

  /** Reads a number and the one white-space character that ends it. */
  private static int nextNumber(ByteArrayInputStream in) throws IOException {
    int next = nextOutsideComments(in);
    while (Character.isWhitespace(next)) {
      next = nextOutsideComments(in);
    }
    if (next < 0) {
      throw InputFiles.cutOff();
    }
    long number = 0;
    for (; next >= 0 && !Character.isWhitespace(next); next = nextOutsideComments(in)) {
      number = 10 * number + next - '0';
      if (next < '0' || next > '9' || number > Integer.MAX_VALUE) {
        throw new IOException("the file is damaged: a number is malformed or beyond the limit");
      }
    }
    return (int) number;
  }

  private static int nextOutsideComments(ByteArrayInputStream in) {
    int next = in.read();
    if (next == '#') {
      while (next >= 0 && next != '\n' && next != '\r') {
        next = in.read();
      }
    }
    return next;
  }

  @Override
  public void requireFits(Content content) throws IOException {
    Pictures.requirePicture(content, "Netpbm");
    if (Pictures.upright(content).channelCount() == 3 && InputFiles.hasExtension(name, ".pgm")) {
      throw new IOException("PGM holds grey values, and this picture has colour; write .ppm");
    }
  }

  @Override
  public void write(Content samples, OutputStream out, List<String> notes) throws IOException {
    Content content = Pictures.upright(samples);
    DataType type = Pictures.wholeType(content);
    boolean unsigned = content.type().kind() == DataType.Kind.UNSIGNED;
    int white = (int) Math.min(type.max(), unsigned ? content.type().max() : MAX_WHITE);
    Header kept = content.origin() instanceof Header own ? own : new Header(0, "");
    white = kept.white > 0 ? kept.white : white;
    List<double[]> planes = Pictures.flattened(content, "Netpbm", notes).channels();
    if (planes.size() == 1 && InputFiles.hasExtension(name, ".ppm")) {
      planes = Collections.nCopies(3, planes.get(0));
    }
    String form = planes.size() == 1 ? "P5" : "P6";
    String header =
        form
            + "\n"
            + kept.comments
            + content.width()
            + " "
            + content.height()
            + "\n"
            + white
            + "\n";
    out.write(header.getBytes(ISO_8859_1));
    Quantizer fit = new Quantizer(content.type(), type, 1, 0, white);
    Nodata.substitute(content, fit, notes);
    RawSamples.write(out, fit, ByteOrder.BIG_ENDIAN, planes, 0, content.size());
    fit.report(notes);
  }
}
