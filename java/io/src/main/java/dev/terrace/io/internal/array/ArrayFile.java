package dev.terrace.io.internal.array;

import dev.terrace.io.internal.AtomicFile;
import dev.terrace.io.internal.Bytes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.Quantizer;
import dev.terrace.io.internal.RawArray;
import dev.terrace.io.internal.RawSamples;
import dev.terrace.io.internal.Source;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;

/** A header and then raw samples in row-major order, plain or gzipped, as it is being opened. */
final class ArrayFile {
  private static final int BUFFER = 1 << 16;

  /** Gzipped samples of up to this many bytes are always inflated into memory. */
  private static final int SMALL = 1 << 24;

  /** Reads the header from {@link #stream}, and describes the samples. */
  interface Decoder {
    Content decode(ArrayFile file) throws IOException;
  }

  /** Reads from the start of a file. */
  interface Parser<T> {
    T parse(InputStream in) throws IOException;
  }

  private final Input input;
  private final InputStream in;
  private final boolean gzip;

  private ArrayFile(Input input, InputStream in, boolean gzip) {
    this.input = input;
    this.in = in;
    this.gzip = gzip;
  }

  static Content open(Input input, Decoder decoder) throws IOException {
    boolean gzip = InputFiles.matches(InputFiles.head(input.file(), 2), 0, "\037\213");
    return decode(input.file(), gzip, in -> decoder.decode(new ArrayFile(input, in, gzip)));
  }

  static <T> T decode(Path file, boolean gzip, Parser<T> parser) throws IOException {
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = gzip ? new GZIPInputStream(raw, BUFFER) : new BufferedInputStream(raw)) {
      return parser.parse(in);
    } catch (EOFException e) {
      throw new IOException("the file is cut off", e);
    } catch (ZipException e) {
      throw new IOException("the gzip data is damaged: " + e.getMessage(), e);
    }
  }

  InputStream stream() {
    return in;
  }

  /** Returns the product of the lengths that the header claims, if it is within the limit. */
  long count(long... lengths) throws IOException {
    return input.samples(lengths);
  }

  /** Returns the samples that follow a header of the given length, if the file has them all. */
  Source samples(long[] lengths, DataType type, ByteOrder order, long headerLength)
      throws IOException {
    long count = count(lengths);
    long bytes = count * (type.bits() / Byte.SIZE);
    long size = Files.size(input.file());
    Limits.requireHeld(bytes, size * (gzip ? Limits.DEFLATE_EXPANSION : 1) - headerLength);
    if (input.isWhole()) {
      Limits.requireHeap(Double.BYTES * count + (gzip ? bytes : 0));
    }
    if (!gzip) {
      return new RawArray(Bytes.of(input.file()), headerLength, lengths, type, order);
    }
    if (input.isWhole() || bytes <= SMALL) {
      return new RawArray(Inflated.inMemory(in, bytes), 0, lengths, type, order);
    }
    Inflated copy = new Inflated(input.file(), headerLength, bytes);
    input.hold(copy);
    return new RawArray(copy, 0, lengths, type, order);
  }

  /** Writes a body as it is, or through gzip. */
  static void write(OutputStream out, boolean gzip, AtomicFile.Body body) throws IOException {
    if (!gzip) {
      body.writeTo(out);
      return;
    }
    try (OutputStream zipped =
        new BufferedOutputStream(new GZIPOutputStream(new Unclosed(out), BUFFER), BUFFER)) {
      body.writeTo(zipped);
    }
  }

  /** Writes the channels in row-major order over the content's axes. */
  static void writeSamples(Content content, Quantizer fit, ByteOrder order, OutputStream out)
      throws IOException {
    content
        .samples()
        .forEachRun(
            content.axes(), (some, from, to) -> RawSamples.write(out, fit, order, some, from, to));
  }

  /** Lets the compressor be closed, which frees its native memory, while the file stays open. */
  private static final class Unclosed extends FilterOutputStream {
    Unclosed(OutputStream out) {
      super(out);
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
      out.write(bytes, from, count);
    }

    @Override
    public void close() throws IOException {
      flush();
    }
  }
}
