package dev.terrace.io.internal.tiff;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Source;
import dev.terrace.io.internal.Views;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;

/**
 * The mask of a single image, as GDAL stores it: a page of one bit that is 0 where data is missing.
 *
 * @param marksAll whether it marks every missing sample, so that no nodata value is needed
 */
record MaskPage(Content valid, boolean marksAll) {
  static final List<Field> FIELDS =
      List.of(
          Field.numbers(Tag.SUBFILE_TYPE, Tag.MASK_IMAGE), Field.shorts(Tag.PHOTOMETRIC, Tag.MASK));

  /** Masks the pixels that miss all channels, or as before if NaN does not mark missing samples. */
  static MaskPage of(Content content, Source before) throws IOException {
    int channels = content.channelCount();
    List<Axis> axes = List.of(Axis.of('Y', content.height()), Axis.of('X', content.width()));
    Source missing = Views.missingCounts(content.samples(), content.axes());
    boolean marksAll = channels == 1 || !missing.anyMatch(axes, count -> count % channels != 0);
    Source valid =
        content.nodata().asNaN()
            ? missing.mapped(count -> count == channels ? 0 : 1)
            : before.mapped(value -> value == 0 ? 0 : 1);
    return new MaskPage(new Content(axes, DataType.unsigned(1), valid), marksAll);
  }

  /** Returns a mask that is in memory with a bit for each pixel, in place of a double. */
  static Source packed(Content mask) {
    double[] plane = mask.channels().get(0);
    BitSet valid = new BitSet(plane.length);
    for (int at = 0; at < plane.length; at++) {
      valid.set(at, plane[at] != 0);
    }
    int width = mask.width();
    return (origin, extents, into) -> {
      for (int y = 0; y < extents[0]; y++) {
        int first = (int) ((origin[0] + y) * width + origin[1]);
        for (int x = 0; x < extents[1]; x++) {
          into[y * extents[1] + x] = valid.get(first + x) ? 1 : 0;
        }
      }
    };
  }
}
