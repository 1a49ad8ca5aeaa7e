package dev.terrace.io.internal.array;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Boxes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.InputFiles;
import dev.terrace.io.internal.RegionCodec;
import dev.terrace.io.internal.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;

/** MRC2014 and CCP4 maps, plain or gzipped: an image, a volume, or a stack of either. */
public final class MrcCodec implements RegionCodec {
  private final Path name;

  /** Makes a codec for a file, whose extension may ask for gzip or mark a stack. */
  public MrcCodec(Path name) {
    this.name = name;
  }

  @Override
  public Content open(Input input) throws IOException {
    return ArrayFile.open(input, opened -> decode(opened, input.notes()));
  }

  private Content decode(ArrayFile file, List<String> notes) throws IOException {
    MrcHeader header = MrcHeader.read(file.stream(), isStackByName());
    List<Axis> axes = header.axes();
    DataType type = header.storedType();
    long length = (long) MrcHeader.LENGTH + header.extended().length;
    long[] lengths = Axes.lengths(axes);
    Source samples =
        type.bits() < Byte.SIZE
            ? halfBytes(file, lengths, length)
            : file.samples(lengths, type, header.order(), length);
    Content content = new Content(axes, type, samples);
    if (content.channelCount() > 1 && content.shape().length == 2) {
      notes.add(
          "this is marked as a stack of %d separate images; the axes ZYX would make it a volume"
              .formatted(content.channelCount()));
    }
    if (header.isOblique()) {
      notes.add("the cell's axes are not at right angles; the spacing is measured along them");
    }
    return content.withOrigin(header);
  }

  private boolean isStackByName() {
    return InputFiles.hasExtension(name, ".mrcs");
  }

  /** Mode 101 has two samples in a byte, the first in the low half. Each row begins a byte. */
  private static Source halfBytes(ArrayFile file, long[] lengths, long header) throws IOException {
    file.count(lengths);
    int last = lengths.length - 1;
    long[] packed = lengths.clone();
    packed[last] = (lengths[last] + 1) / 2;
    Source bytes = file.samples(packed, DataType.UINT8, ByteOrder.LITTLE_ENDIAN, header);
    return (origin, extents, into) -> {
      int odd = (int) (origin[last] % 2);
      long[] start = origin.clone();
      int[] box = extents.clone();
      start[last] /= 2;
      box[last] = (odd + extents[last] + 1) / 2;
      bytes.read(start, box, into);
      // From the end, so that no byte is overwritten before it is used.
      for (int at = Boxes.size(extents) - 1; at >= 0; at--) {
        int x = odd + at % extents[last];
        into[at] = ((int) into[at / extents[last] * box[last] + x / 2] >> (4 * (x % 2))) & 0xf;
      }
    };
  }

  @Override
  public void requireFits(Content content) throws IOException {
    if (content.size() == 0) {
      throw new IOException("MRC cannot hold an axis without samples; write .npy");
    }
    double sections = (double) content.depth() * content.channelCount();
    if (Math.max(sections, Math.max(content.width(), content.height())) >= Integer.MAX_VALUE) {
      throw new IOException("MRC cannot hold an axis of 2^31 samples; write .npy");
    }
  }

  @Override
  public void write(Content content, OutputStream out, List<String> notes) throws IOException {
    if (isStackByName() && content.depth() > 1) {
      notes.add("the extension .mrcs marks a stack, so the slices will be read as separate images");
    }
    boolean gzip = InputFiles.hasExtension(name, ".gz");
    ArrayFile.write(out, gzip, new MrcWriter(content, notes)::writeTo);
  }
}
