package dev.terrace.internal.kernel;

/**
 * The part of a grid on which a call takes primal-dual steps, counted in layers. Step t moves the
 * values of layers from + t · fromSlope up to to + t · toSlope, and then the flows into the same
 * layers, with each end of positive slope moved once more.
 *
 * <p>A slope is −1, 0 or 1. Shrinking parts side by side can run at once; growing parts then fill
 * the gaps, and the result is that of whole steps.
 *
 * @param layer the nodes of a layer: no fewer than any offset
 * @param band a hint for speed, or 0: how many nodes of each layer to take at a time. grid_steps.h
 *     says which grids may have one
 */
public record Trapezoid(int layer, int band, int from, int fromSlope, int to, int toSlope) {}
