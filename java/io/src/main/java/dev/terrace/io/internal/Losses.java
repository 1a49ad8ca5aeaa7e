package dev.terrace.io.internal;

import dev.terrace.io.axis.Axis;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Notes what a format has no place for at all. A writer adds its own notes on what it holds only in
 * part, and {@link Origin#lossIn} those on what only the input's format has.
 */
public final class Losses {
  private static final Set<Format> WITHOUT_SPACING =
      EnumSet.of(Format.PNM, Format.NPY, Format.TABLE);
  private static final Set<Format> WITH_TIME_STEP =
      EnumSet.of(Format.TIFF, Format.NIFTI, Format.ZARR);
  private static final Set<Format> WITH_PROFILE = EnumSet.of(Format.PNG, Format.JPEG, Format.TIFF);

  private Losses() {}

  /** Adds a note for each thing that the content has and a file of this format loses. */
  public static void note(Content content, Format format, List<String> notes) {
    content.origin().lossIn(format).ifPresent(notes::add);
    if (content.hasLostAlpha()) {
      notes.add("the input's alpha is not kept in a mask or a map of regions");
    }
    if (WITHOUT_SPACING.contains(format) && hasSpacing(Axes.spatial(content.axes()))) {
      notes.add("the " + (content.depth() > 1 ? "voxel" : "pixel") + " size is not kept");
    }
    if (!WITH_TIME_STEP.contains(format) && hasSpacing(Axes.separate(content.axes()))) {
      notes.add("the time step is not kept");
    }
    if (!WITH_PROFILE.contains(format) && content.origin().colourProfile().length > 0) {
      notes.add("the colour profile is not kept");
    }
  }

  /** A step of 1 without a unit says nothing. */
  private static boolean hasSpacing(List<Axis> axes) {
    return axes.stream()
        .filter(axis -> axis.extent() > 1)
        .anyMatch(axis -> axis.spacing().orElse(1) != 1 || !axis.unit().isEmpty());
  }
}
