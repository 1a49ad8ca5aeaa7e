package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Content;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the bands of the written pages mean: the input's colour model wherever it still holds. */
final class Bands {
  private final Content content;
  private final TiffOrigin origin;
  private final int count;
  private final boolean same;
  private final int photometric;

  /**
   * Chooses the colour model.
   *
   * @param asStored whether a stored number means what it meant in the input
   */
  Bands(Content content, TiffOrigin origin, PageLayout layout, boolean asStored) {
    this.content = content;
    this.origin = origin;
    count = layout.form().bands();
    Page before = origin.page();
    boolean hasAlpha = content.hasAlpha();
    boolean areColours = layout.leading().isPresent();
    boolean lostAlpha =
        !hasAlpha && count == before.bands() - 1 && count >= Page.colours(before.photometric());
    same = (areColours || layout.isFaithful(origin)) && (count == before.bands() || lostAlpha);
    boolean holds =
        switch (before.photometric()) {
          case Tag.PALETTE -> same && asStored && origin.colour().map().count() > 0;
          case Tag.WHITE_IS_ZERO -> origin.colour().inverted() ? asStored : origin.isMeasured();
          default -> same;
        };
    boolean rgb = areColours && count == (hasAlpha ? 4 : 3);
    photometric = holds ? before.photometric() : rgb ? Tag.RGB : Tag.BLACK_IS_ZERO;
  }

  int photometric() {
    return photometric;
  }

  List<Field> fields(Page page) {
    int format =
        switch (page.type().kind()) {
          case UNSIGNED -> 1;
          case SIGNED -> 2;
          case FLOAT -> 3;
        };
    List<Field> fields = new ArrayList<>();
    fields.add(Field.shorts(Tag.SAMPLES_PER_PIXEL, count));
    fields.add(Field.shorts(Tag.BITS_PER_SAMPLE, Field.repeated(page.type().bits(), count)));
    fields.add(Field.shorts(Tag.SAMPLE_FORMAT, Field.repeated(format, count)));
    fields.add(Field.shorts(Tag.PLANAR, page.planar() ? Tag.SEPARATE_PLANES : 1));
    fields.add(Field.shorts(Tag.PHOTOMETRIC, photometric));
    fields.add(Field.shorts(Tag.EXTRA_SAMPLES, extras()));
    if (origin.isMeasured() && count == 1) {
      fields.add(origin.colour().map());
    }
    return fields;
  }

  private long[] extras() {
    long[] extras = new long[count - Page.colours(photometric)];
    List<Long> before = origin.colour().extras();
    if (same && origin.isMeasured() && before.size() == extras.length) {
      Arrays.setAll(extras, before::get);
    }
    if (content.hasAlpha() && extras.length > 0) {
      extras[extras.length - 1] =
          content.origin().premultiplied() ? Tag.PREMULTIPLIED_ALPHA : Tag.STRAIGHT_ALPHA;
    }
    return extras;
  }
}
