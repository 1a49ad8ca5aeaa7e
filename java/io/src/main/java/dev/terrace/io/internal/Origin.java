package dev.terrace.io.internal;

import java.util.Optional;

/** What a file held beside its samples, kept so that a writer can put it back. */
public interface Origin {
  /** The origin of samples that come from no file, or from one that holds nothing else. */
  Origin NONE = new Origin() {};

  /** Returns the part that holds of any samples on the same grid, such as a mask. */
  default Origin geometryOnly() {
    return NONE;
  }

  /** Returns the part that still holds once the same quantity is stored in another type. */
  default Origin retyped() {
    return geometryOnly();
  }

  /** Returns this origin with another name for the samples, if it names them at all. */
  default Origin named(String name) {
    return this;
  }

  /** Returns the ICC colour profile, or no bytes. */
  default byte[] colourProfile() {
    return new byte[0];
  }

  /** Returns whether the spacing is only a size for printing, as the dpi of a photo are. */
  default boolean hasPrintSize() {
    return false;
  }

  /** Returns whether colours are already multiplied by alpha. */
  default boolean premultiplied() {
    return false;
  }

  /** Returns the file's own mask over this content's spatial axes: 0 where samples are missing. */
  default Optional<Source> maskFor(Content content) {
    return Optional.empty();
  }

  /** Says what of this origin a format loses, beyond what {@link Losses} notes for all. */
  default Optional<String> lossIn(Format format) {
    return Optional.empty();
  }
}
