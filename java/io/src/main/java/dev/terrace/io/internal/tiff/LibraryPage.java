package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.Rasters;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.IOException;
import java.util.Optional;
import javax.imageio.stream.ImageInputStreamImpl;

/** A page in JPEG, fax or YCbCr, which TwelveMonkeys decodes, in whole strips or tiles. */
final class LibraryPage implements PageDecoder {
  private static final int FIRST_FAX = 2;
  private static final int LAST_FAX = 4;
  private static final int JPEG = 7;

  private final TiffFile file;
  private final int index;
  private final Page page;
  private final int blockHeight;
  private final int blockWidth;

  LibraryPage(Plane plane, Page page) throws IOException {
    Directory directory = plane.directory();
    file = directory.file();
    index = plane.index();
    this.page = page;
    TileGrid grid = TileGrid.of(directory, page);
    // The library fails on regions of separate planes and of fax tiles, so those are one block.
    int code = directory.first(Tag.COMPRESSION, 1);
    boolean faxStrips = code >= FIRST_FAX && code <= LAST_FAX && !directory.has(Tag.TILE_WIDTH);
    boolean hasRegions = !page.planar() && (code == JPEG || faxStrips);
    blockHeight = hasRegions ? grid.height() : page.height();
    blockWidth = hasRegions ? grid.width() : page.width();
    Limits.samples(grid.height(), grid.width(), page.bands());
    long[] held = {0};
    grid.check(
        directory,
        grid.listed(),
        (tile, offset, length) -> {
          if (TileGrid.isSparse(offset, length)) {
            throw new IOException(
                "sparse TIFF is read with lossless compression only; convert the file with"
                    + " gdal_translate -co COMPRESS=DEFLATE");
          }
          held[0] = Math.min(held[0] + length, Limits.MAX_STORED / Compression.LZW.expansion());
        });
    // A fax row can be one bit, however wide; all else is within the reach of LZW.
    boolean bilevel = page.type().bits() == 1;
    Limits.requireHeld(
        bilevel ? page.height() : page.size(), held[0] * Compression.LZW.expansion());
  }

  @Override
  public void decode(Cursor cursor, long shift, Window window) throws IOException {
    int top = window.top() - window.top() % blockHeight;
    int left = window.left() - window.left() % blockWidth;
    int height = roundedUp(window.bottom(), blockHeight, page.height()) - top;
    int width = roundedUp(window.right(), blockWidth, page.width()) - left;
    Limits.requireHeap(2L * Limits.samples(height, width, page.bands()));
    Optional<Rectangle> region =
        Optional.of(new Rectangle(left, top, width, height))
            .filter(unused -> height < page.height() || width < page.width());
    BufferedImage image = Rasters.decode("TIFF", new Stream(cursor), index, region);
    Raster raster = image.getRaster();
    if (raster.getHeight() != height
        || raster.getWidth() != width
        || raster.getNumBands() != page.bands()) {
      throw new IOException("the file is damaged: a TIFF page does not match its header");
    }
    boolean zeroIsWhite = image.getColorModel() instanceof IndexColorModel map && map.getRed(0) > 0;
    // The library may have made zero black, and all pages must be as stored.
    boolean inverted = page.photometric() == Tag.WHITE_IS_ZERO && !zeroIsWhite;
    double white = page.type().max();
    int[] row = new int[window.width() * page.bands()];
    for (int y = window.top(); y < window.bottom(); y++) {
      raster.getPixels(window.left() - left, y - top, window.width(), 1, row);
      for (int band = window.band(); band < window.band() + window.bands(); band++) {
        double[] into = window.array(band);
        int first = window.index(band, y, window.left());
        for (int x = 0; x < window.width(); x++) {
          int value = row[x * page.bands() + band];
          into[first + x * window.step()] = inverted && band == 0 ? white - value : value;
        }
      }
    }
  }

  private static int roundedUp(int end, int side, int limit) {
    return (int) Math.min(limit, (long) end + Math.floorMod(-end, side));
  }

  /** The file as ImageIO reads it. */
  private final class Stream extends ImageInputStreamImpl {
    private final Cursor cursor;
    private final byte[] single = new byte[1];

    Stream(Cursor cursor) {
      this.cursor = cursor;
    }

    @Override
    public int read() throws IOException {
      return read(single, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(single[0]);
    }

    @Override
    public int read(byte[] into, int from, int wanted) throws IOException {
      bitOffset = 0;
      int count = (int) Math.min(wanted, Math.max(0, file.size() - streamPos));
      if (count == 0) {
        return wanted == 0 ? 0 : -1;
      }
      cursor.read(file, streamPos, into, from, count);
      streamPos += count;
      return count;
    }
  }
}
