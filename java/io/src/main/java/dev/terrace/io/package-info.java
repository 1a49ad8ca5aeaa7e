/**
 * Files to plain arrays and back. {@link dev.terrace.io.SampleFiles} reads and writes images,
 * volumes, arrays and tables; {@link dev.terrace.io.EdgeList} and {@link
 * dev.terrace.io.FlowProblem} read graphs.
 *
 * <p>Throughout, a null argument gets a {@link NullPointerException}. Later releases may add
 * constants to the enums, and may reword messages and notes.
 */
@NullMarked
package dev.terrace.io;

import org.jspecify.annotations.NullMarked;
