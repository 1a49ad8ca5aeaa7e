/** Denoising and cuts of volumes beyond memory. Start at {@code TiledSolver}. */
@NullMarked
package dev.terrace.tiles;

import org.jspecify.annotations.NullMarked;
