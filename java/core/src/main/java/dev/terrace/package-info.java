/**
 * Exact total-variation denoising, graph cuts and submodular minimization; start at {@link
 * dev.terrace.Terrace}.
 *
 * <p>Throughout, a null argument gets a {@link NullPointerException}, and a bad number, index or
 * length an {@link IllegalArgumentException} that names it. Only {@link dev.terrace.Denoiser},
 * {@link dev.terrace.Minimizer} and {@link dev.terrace.FlowSolver} need closing. Every solver's
 * verb is {@code solve}, and every result is immutable. What is immutable is safe for any number of
 * threads. Objects are equal only to themselves.
 *
 * <p>Later releases may add constants to the enums, and may reword messages and {@code toString}.
 */
@NullMarked
package dev.terrace;

import org.jspecify.annotations.NullMarked;
