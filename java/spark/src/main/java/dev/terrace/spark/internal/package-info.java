/** The Spark jobs behind the runner, and the session of the command line. */
@NullMarked
package dev.terrace.spark.internal;

import org.jspecify.annotations.NullMarked;
