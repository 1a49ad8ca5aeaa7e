package dev.terrace.io.internal.tiff;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Axes;
import dev.terrace.io.internal.Boxes;
import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.Input;
import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.Source;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The samples of a series as they are stored: row-major over its axes, page after page. */
final class SeriesDecoder implements Source {
  private static final int UNIT = -1;

  private final Page page;
  private final boolean whole;
  private final PageDecoder[] decoders;
  private final long[] shifts;
  private final long[] lengths;

  /** For each axis of a page, its place among the series' axes; none if they do not end so. */
  private final int[] places;

  /** Checks every page, before any samples are allocated. */
  SeriesDecoder(Series series, Input input) throws IOException {
    page = series.page();
    whole = input.isWhole();
    input.samples(series.planes().size(), page.height(), page.width(), page.bands());
    decoders = new PageDecoder[series.planes().size()];
    shifts = new long[decoders.length];
    for (int at = 0; at < decoders.length; at++) {
      Plane plane = series.planes().get(at);
      shifts[at] = plane.shift();
      if (plane.shift() == 0 && !Page.of(plane.directory()).equals(page)) {
        throw new IOException(
            ("page %d differs from the first in size or type, so this is no stack; tiffsplit"
                    + " makes a file of each page")
                .formatted(plane.index() + 1));
      }
      decoders[at] = plane.shift() == 0 ? PageDecoder.of(plane, page) : decoders[at - 1];
    }
    lengths = Axes.lengths(series.axes());
    places = places(Axes.lengths(page.axes()), lengths);
  }

  private static int[] places(long[] own, long[] all) {
    int[] places = new int[own.length];
    int next = all.length - 1;
    for (int at = own.length - 1; at >= 0; at--) {
      while (next >= 0 && all[next] == 1) {
        next--;
      }
      if (own[at] > 1 && (next < 0 || all[next] != own[at])) {
        return new int[0];
      }
      places[at] = own[at] == 1 ? UNIT : next--;
    }
    return places;
  }

  /** Returns the samples under axes with the series' extents; in memory if all are being read. */
  Content content(List<Axis> axes) throws IOException {
    Content content = new Content(axes, page.type(), this);
    return whole ? content.loaded() : content;
  }

  @Override
  public void read(long[] origin, int[] extents, double[] into) throws IOException {
    try (Cursor cursor = new Cursor()) {
      if (places.length == 0) {
        readReshaped(cursor, origin, extents, into);
        return;
      }
      long[] corner = IntStream.of(places).mapToLong(at -> at == UNIT ? 0 : origin[at]).toArray();
      int[] box = IntStream.of(places).map(at -> at == UNIT ? 1 : extents[at]).toArray();
      int leading = IntStream.of(places).filter(at -> at != UNIT).min().orElse(lengths.length);
      long[] strides = Boxes.strides(Arrays.copyOf(lengths, leading));
      long first = Boxes.offset(Arrays.copyOf(origin, leading), strides);
      long[] counts = Boxes.widened(extents);
      long[] place = new long[leading];
      int filled = 0;
      do {
        int index = (int) (first + Boxes.offset(place, strides));
        decode(cursor, index, Window.ofBox(page, corner, box, into, filled));
        filled += Boxes.size(box);
      } while (Boxes.advance(place, counts, leading));
    }
  }

  private void decode(Cursor cursor, int index, Window window) throws IOException {
    decoders[index].decode(cursor, shifts[index], window);
  }

  /** The shape of a tifffile array need not end in that of its pages. Those are decoded whole. */
  private void readReshaped(Cursor cursor, long[] origin, int[] extents, double[] into)
      throws IOException {
    int[] box = Axes.extents(page.axes());
    double[] samples = Limits.planes(1, Limits.samples(page.size(), page.bands())).get(0);
    Window window = Window.ofBox(page, new long[box.length], box, samples, 0);
    long[] strides = Boxes.strides(lengths);
    long[] counts = Boxes.widened(extents);
    long[] place = new long[counts.length];
    int last = counts.length - 1;
    int decoded = -1;
    int filled = 0;
    do {
      long from = Boxes.offset(Boxes.sum(origin, place), strides);
      for (long at = from; at < from + extents[last]; at++) {
        if (at / samples.length != decoded) {
          decoded = (int) (at / samples.length);
          decode(cursor, decoded, window);
        }
        into[filled++] = samples[(int) (at % samples.length)];
      }
    } while (Boxes.advance(place, counts, last));
  }

  /** Decodes each page once, straight into the planes. */
  @Override
  public List<double[]> load(List<Axis> axes) throws IOException {
    Optional<List<Axis>> leading = page.leading(axes);
    if (leading.isEmpty()) {
      return Source.super.load(axes);
    }
    List<double[]> planes = Limits.planes(axes);
    List<Axis> outer = leading.get();
    int depthAt = Axes.names(outer).indexOf('Z');
    int depth = depthAt < 0 ? 1 : (int) outer.get(depthAt).extent();
    // The pages from one slice of a volume to its next.
    int stride = (int) Axes.product(outer.subList(depthAt + 1, outer.size()));
    try (Cursor cursor = new Cursor()) {
      for (int index = 0; index < decoders.length; index++) {
        int band = (index / (stride * depth) * stride + index % stride) * page.bands();
        int start = (int) (index / stride % depth * page.size());
        decode(
            cursor, index, Window.ofPlanes(page, planes.subList(band, band + page.bands()), start));
      }
    }
    return planes;
  }
}
