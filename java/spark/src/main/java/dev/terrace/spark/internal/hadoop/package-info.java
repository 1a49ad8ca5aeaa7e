/** Hadoop's file systems as {@code java.nio.file} paths. */
@NullMarked
package dev.terrace.spark.internal.hadoop;

import org.jspecify.annotations.NullMarked;
