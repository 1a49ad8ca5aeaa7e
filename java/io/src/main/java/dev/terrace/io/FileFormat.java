package dev.terrace.io;

import dev.terrace.io.internal.Format;
import dev.terrace.io.internal.text.TableNames;
import java.nio.file.Path;

/** The formats that hold samples. A file's extension, in any case, gives its format. */
public enum FileFormat {
  /** {@code .png}. */
  PNG,
  /** {@code .jpg} and {@code .jpeg}. */
  JPEG,
  /** {@code .tif} and {@code .tiff}: one image or a stack. */
  TIFF,
  /** Netpbm's {@code .pgm}, {@code .ppm} and {@code .pnm}. */
  PNM,
  /** NIfTI-1 and NIfTI-2: {@code .nii} and {@code .nii.gz}. */
  NIFTI,
  /** NumPy's {@code .npy}. */
  NPY,
  /**
   * {@code .csv}, {@code .tsv}, {@code .txt} and {@code .dat}; text with any other extension is
   * read as one too.
   */
  TABLE,
  /**
   * MRC2014 and CCP4: {@code .mrc}, {@code .mrcs}, {@code .map}, {@code .rec}, {@code .st}, {@code
   * .ali}, {@code .ccp4}, {@code .mrc.gz} and {@code .map.gz}.
   */
  MRC,
  /**
   * Zarr 2 and 3, and OME-Zarr: a folder named {@code .zarr}. To read, any folder that is a Zarr
   * group or array will do, such as one level of a pyramid or one image of a plate.
   */
  ZARR;

  /**
   * Returns the format that the file's name announces. The file need not exist.
   *
   * @throws DataFileException if the extension is none of the above
   */
  public static FileFormat of(Path file) throws DataFileException {
    return DataFileException.naming(file, () -> valueOf(Format.of(file).name()));
  }

  /**
   * Returns the format in which these samples are written to a file of this name. That is {@link
   * #of(Path)}, except that a table may keep any extension that it was read with, such as {@code
   * .bed}.
   *
   * @throws DataFileException if there is no such format
   */
  public static FileFormat of(Path file, Samples samples) throws DataFileException {
    return DataFileException.naming(
        file, () -> valueOf(TableNames.formatToWrite(file, samples.content()).name()));
  }
}
