/**
 * Zarr 2 and 3, and the OME-Zarr images that are built on them.
 *
 * <p>A Zarr <i>store</i> is a folder of <i>nodes</i>: groups, and arrays that are cut into
 * <i>chunks</i> of one shape. Each chunk is compressed by itself, and is a file, or a part of a
 * file that is called a <i>shard</i>. A chunk that is absent holds the array's <i>fill value</i>.
 * An OME-Zarr image is a group of arrays, the <i>levels</i> of a pyramid, the finest first.
 *
 * <p>Paths may belong to any file system provider, so files are only streamed, read by range,
 * listed and moved.
 */
@NullMarked
package dev.terrace.io.internal.zarr;

import org.jspecify.annotations.NullMarked;
