package dev.terrace.io.internal.tiff;

import java.io.IOException;
import java.util.Optional;

/** A page that has passed its checks, and the way to decode it. Safe for several threads. */
interface PageDecoder {
  /**
   * Decodes a window.
   *
   * @param shift how far the samples lie behind those that the directory lists, in bytes
   */
  void decode(Cursor cursor, long shift, Window window) throws IOException;

  /** Chooses between our own tiles and TwelveMonkeys, which has JPEG, fax and YCbCr. */
  static PageDecoder of(Plane plane, Page page) throws IOException {
    Directory directory = plane.directory();
    int code = directory.first(Tag.COMPRESSION, 1);
    Optional<Compression> compression = Compression.of(code);
    boolean plain = directory.first(Tag.PHOTOMETRIC, Tag.BLACK_IS_ZERO) != Tag.YCBCR;
    if (compression.isPresent() && plain) {
      return new Tiles(directory, page, compression.get());
    }
    if ((compression.isEmpty() && (code < 2 || code > 7)) || page.type().bits() > 8) {
      throw new IOException(
          ("TIFF compression %s is not supported for these %s samples; convert the file with"
                  + " gdal_translate -co COMPRESS=DEFLATE, or a microscope's with bfconvert")
              .formatted(Compression.describe(code), page.type()));
    }
    return new LibraryPage(plane, page);
  }
}
