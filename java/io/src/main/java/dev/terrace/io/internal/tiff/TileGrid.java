package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.tiff.TiffFile.Span;
import java.io.IOException;

/**
 * How a page is cut into strips or tiles; a strip is a tile as wide as the page. The lists of their
 * offsets and lengths stay in the file, since those of a large stack would fill the memory.
 */
record TileGrid(int height, int width, Span offsets, Span lengths) {
  static final int LISTED_AT_ONCE = 1 << 13;

  /** Checks one strip or tile. */
  interface Check {
    void accept(int tile, long offset, long length) throws IOException;
  }

  static TileGrid of(Directory directory, Page page) throws IOException {
    int stripHeight = Math.min(page.height(), directory.first(Tag.ROWS_PER_STRIP, page.height()));
    int height = directory.first(Tag.TILE_HEIGHT, stripHeight);
    int width = directory.first(Tag.TILE_WIDTH, page.width());
    if (height == 0 || width == 0) {
      throw new IOException("the file is damaged: its TIFF strips or tiles have no size");
    }
    int offsets = directory.has(Tag.TILE_OFFSETS) ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS;
    int lengths =
        directory.has(Tag.TILE_BYTE_COUNTS) ? Tag.TILE_BYTE_COUNTS : Tag.STRIP_BYTE_COUNTS;
    return new TileGrid(height, width, directory.field(offsets), directory.field(lengths));
  }

  /** GDAL leaves out a tile that holds nothing but the nodata value, or else nothing but 0. */
  static boolean isSparse(long offset, long length) {
    return offset == 0 && length == 0;
  }

  int listed() {
    return Math.min(offsets.count(), lengths.count());
  }

  int across(Page page) {
    return (page.width() - 1) / width + 1;
  }

  int down(Page page) {
    return (page.height() - 1) / height + 1;
  }

  /** Checks the first tiles, and that each lies in the file. */
  void check(Directory directory, int count, Check check) throws IOException {
    directory.file().countTiles(count);
    for (int first = 0; first < count; ) {
      int some = Math.min(LISTED_AT_ONCE, count - first);
      long[] starts = directory.numbers(offsets, first, some);
      long[] sizes = directory.numbers(lengths, first, some);
      for (int at = 0; at < some; at++) {
        directory.file().requireHolds(starts[at], sizes[at]);
        check.accept(first + at, starts[at], sizes[at]);
      }
      first += some;
    }
  }
}
