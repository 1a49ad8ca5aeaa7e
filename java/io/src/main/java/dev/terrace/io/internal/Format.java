package dev.terrace.io.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.StringJoiner;

/** The formats and their extensions. Each has its namesake in the public {@code FileFormat}. */
public enum Format {
  PNG(".png"),
  JPEG(".jpg", ".jpeg"),
  TIFF(".tif", ".tiff"),
  PNM(".pgm", ".ppm", ".pnm"),
  NIFTI(".nii", ".nii.gz"),
  NPY(".npy"),
  TABLE(".csv", ".tsv", ".txt", ".dat"),
  MRC(".mrc", ".mrcs", ".map", ".rec", ".st", ".ali", ".ccp4", ".mrc.gz", ".map.gz"),
  ZARR(".zarr");

  private final String extensions;

  Format(String... extensions) {
    this.extensions = String.join(" ", extensions);
  }

  /** Returns the format that the file's name announces. A part of a Zarr store needs no name. */
  public static Format of(Path file) throws IOException {
    StringJoiner known = new StringJoiner(" ");
    for (Format format : values()) {
      for (String extension : format.extensions.split(" ", -1)) {
        if (InputFiles.hasExtension(file, extension)) {
          return format;
        }
      }
      known.add(format.extensions);
    }
    if (InputFiles.isZarrNode(file)) {
      return ZARR;
    }
    throw new IOException("the extension gives the format, and must be one of " + known);
  }
}
