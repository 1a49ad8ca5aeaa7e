package dev.terrace.io.internal.tiff;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Format;
import dev.terrace.io.internal.Origin;
import dev.terrace.io.internal.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * What a TIFF file held beside the samples of a series.
 *
 * @param axes as the file states them, with alpha counted along C
 * @param timeAsDepth whether T was handed out as Z, in a stack that has no slices
 * @param mask the file's mask over Y and X, which is 0 for the pixels that it leaves out
 * @param isMeasured whether the samples are still the quantity that was read, in the same channels
 */
record TiffOrigin(
    List<Axis> axes,
    boolean timeAsDepth,
    Page page,
    Colour colour,
    List<Description> descriptions,
    KeptFields fields,
    Optional<Source> mask,
    boolean isMeasured)
    implements Origin {
  private static final int MAX_NAMES = 8;

  /**
   * What the bands mean, beyond the page's photometric code.
   *
   * @param extras the kind of each band that is no colour
   * @param inverted whether zero was white, and has been made black
   * @param orientation that which has not been applied
   */
  record Colour(List<Long> extras, Field map, Field profile, boolean inverted, int orientation) {
    static Colour ofProfile(byte[] profile) {
      Field field = Field.bytes(Tag.ICC_PROFILE, Field.UNDEFINED, profile);
      return new Colour(List.of(), Field.shorts(Tag.COLOUR_MAP), field, false, 1);
    }
  }

  /** Returns the origin of content that came from TIFF, or else one that says nothing. */
  static TiffOrigin of(Content content) {
    if (content.origin() instanceof TiffOrigin own) {
      return own;
    }
    return new TiffOrigin(
        List.of(),
        false,
        new Page(0, 0, 0, false, DataType.UINT8, Tag.BLACK_IS_ZERO),
        Colour.ofProfile(content.origin().colourProfile()),
        List.of(Description.PLAIN),
        KeptFields.NONE,
        Optional.empty(),
        true);
  }

  Description description() {
    return descriptions.get(0);
  }

  Optional<Calibration> calibration() {
    return description() instanceof ImageJ imageJ ? imageJ.calibration() : Optional.empty();
  }

  @Override
  public Origin geometryOnly() {
    return new TiffOrigin(axes, timeAsDepth, page, colour, descriptions, fields, mask, false);
  }

  @Override
  public Origin retyped() {
    return this;
  }

  @Override
  public byte[] colourProfile() {
    byte[] profile = new byte[isMeasured ? colour.profile.count() : 0];
    colour.profile.value().get(0, profile);
    return profile;
  }

  @Override
  public boolean hasPrintSize() {
    return !description().holdsMeasurements() && !fields.isGeoreferenced();
  }

  @Override
  public boolean premultiplied() {
    List<Long> extras = colour.extras;
    return !extras.isEmpty() && extras.get(extras.size() - 1) == Tag.PREMULTIPLIED_ALPHA;
  }

  @Override
  public Optional<Source> maskFor(Content content) {
    List<Axis> own = Axes.spatial(page.axes());
    List<Axis> spatial = Axes.spatial(content.axes());
    if (mask.isPresent() && !Arrays.equals(longSides(own), longSides(spatial))) {
      throw new IllegalArgumentException(
          "an image with a mask must keep Y and X as its spatial axes");
    }
    return mask.map(plane -> plane.described(own, spatial));
  }

  private static long[] longSides(List<Axis> axes) {
    return axes.stream().mapToLong(Axis::extent).filter(extent -> extent != 1).toArray();
  }

  @Override
  public Optional<String> lossIn(Format format) {
    if (format == Format.TIFF) {
      return Optional.empty();
    }
    List<String> lost = new ArrayList<>(fields.names());
    description().surplus().ifPresent(lost::add);
    if (timeAsDepth) {
      lost.add("that the first spatial axis is time");
    }
    if (page.photometric() == Tag.CMYK && isMeasured) {
      lost.add("the colour model CMYK");
    }
    return notKept(lost);
  }

  /** Returns the note on what is lost, if anything is. */
  static Optional<String> notKept(Collection<String> lost) {
    String names = String.join("; ", lost.stream().distinct().limit(MAX_NAMES).toList());
    return lost.isEmpty()
        ? Optional.empty()
        : Optional.of("not kept: " + names + (lost.size() > MAX_NAMES ? "; and more" : ""));
  }
}
