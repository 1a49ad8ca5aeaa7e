package dev.terrace.io.internal.array;

import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.RegionCodec;
import dev.terrace.io.internal.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** NIfTI-1 and NIfTI-2 in one file, plain or gzipped. */
public final class NiftiCodec implements RegionCodec {
  private final boolean writeGzip;

  /** Makes a codec that reads both forms, and writes the one given. */
  public NiftiCodec(boolean writeGzip) {
    this.writeGzip = writeGzip;
  }

  @Override
  public Content open(Input input) throws IOException {
    return ArrayFile.open(input, NiftiCodec::decode);
  }

  private static Content decode(ArrayFile file) throws IOException {
    NiftiHeader header = NiftiHeader.read(file.stream());
    NiftiFields fields = header.fields();
    DataType type = header.storedType();
    Source stored =
        file.samples(Axes.lengths(header.axes()), type, fields.order(), fields.length());
    if (!header.isScaled()) {
      return new Content(header.axes(), type, stored).withOrigin(header);
    }
    double slope = header.slope();
    double intercept = header.intercept();
    Source scaled = stored.mapped(value -> value * slope + intercept);
    return new Content(header.axes(), DataType.FLOAT64, scaled).withOrigin(header);
  }

  @Override
  public void requireFits(Content content) throws IOException {
    if (content.size() == 0) {
      throw new IOException("NIfTI cannot hold an axis without samples; write .npy");
    }
    NiftiWriter.check(content);
  }

  @Override
  public void write(Content content, OutputStream out, List<String> notes) throws IOException {
    ArrayFile.write(out, writeGzip, new NiftiWriter(content, notes)::writeTo);
  }
}
