/** Runs tiled solves on Apache Spark. Start at {@link dev.terrace.spark.SparkTaskRunner}. */
@NullMarked
package dev.terrace.spark;

import org.jspecify.annotations.NullMarked;
