package dev.terrace.io.internal.tiff;

import java.util.List;

/**
 * A box within a page, and the place for its samples: one array for all bands, or one for each.
 *
 * @param start the index of the first sample in its array
 * @param bandStep the distance between bands that share an array
 * @param step the distance between neighbours in a row; rows follow each other without a gap
 */
record Window(
    int band,
    int bands,
    int top,
    int height,
    int left,
    int width,
    List<double[]> arrays,
    int start,
    int bandStep,
    int step) {
  /** Returns a whole page, with a plane for each band. */
  static Window ofPlanes(Page page, List<double[]> planes, int start) {
    return new Window(0, page.bands(), 0, page.height(), 0, page.width(), planes, start, 0, 1);
  }

  /** Returns a box along the {@link Page#axes}, in the order of the page's samples. */
  static Window ofBox(Page page, long[] origin, int[] extents, double[] into, int start) {
    int y = page.planar() ? 1 : 0;
    int c = page.planar() ? 0 : 2;
    int bands = page.bands() > 1 ? extents[c] : 1;
    return new Window(
        page.bands() > 1 ? (int) origin[c] : 0,
        bands,
        (int) origin[y],
        extents[y],
        (int) origin[y + 1],
        extents[y + 1],
        List.of(into),
        start,
        page.planar() ? extents[y] * extents[y + 1] : 1,
        page.planar() ? 1 : bands);
  }

  int bottom() {
    return top + height;
  }

  int right() {
    return left + width;
  }

  /** Returns the array for one of the page's bands. */
  double[] array(int ofBand) {
    return arrays.get(arrays.size() == 1 ? 0 : ofBand - band);
  }

  /** Returns the index in its array of one of the page's samples. */
  int index(int ofBand, int y, int x) {
    return start + (ofBand - band) * bandStep + ((y - top) * width + x - left) * step;
  }
}
