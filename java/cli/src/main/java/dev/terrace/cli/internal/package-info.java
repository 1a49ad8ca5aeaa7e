/** What the command line asks of the Spark module, on which it does not depend. */
@NullMarked
package dev.terrace.cli.internal;

import org.jspecify.annotations.NullMarked;
