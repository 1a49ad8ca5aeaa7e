package dev.terrace.io.internal.zarr;

import dev.terrace.io.axis.Axis;
import dev.terrace.io.internal.Format;
import dev.terrace.io.internal.Origin;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What a store held beside its samples.
 *
 * @param root the folder that was opened
 * @param axes the axes as they were read
 * @param image its description, if it is a level of an OME-Zarr image
 * @param pyramid the array that was read, and then the coarser levels
 * @param others the nodes that an output takes over: groups above the image, and coordinates
 * @param leftOut notes on what no output takes over
 * @param measurements whether the attributes still describe the samples
 */
record ZarrOrigin(
    Path root,
    List<Axis> axes,
    Optional<Multiscale> image,
    List<ZarrArray> pyramid,
    List<Node> others,
    List<String> leftOut,
    boolean measurements)
    implements Origin {
  @Override
  public Origin geometryOnly() {
    return new ZarrOrigin(root, axes, image, pyramid, others, leftOut, false);
  }

  @Override
  public Origin retyped() {
    return this;
  }

  @Override
  public Optional<String> lossIn(Format format) {
    Set<String> attributes = pyramid.get(0).node().attributes().json().keySet();
    boolean more = image.isPresent() || !Set.of("_ARRAY_DIMENSIONS").containsAll(attributes);
    return format != Format.ZARR && measurements && more
        ? Optional.of(
            "the store's attributes"
                + (pyramid.size() > 1 ? " and coarser levels" : "")
                + " are not kept")
        : Optional.empty();
  }
}
