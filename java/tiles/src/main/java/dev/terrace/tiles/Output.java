package dev.terrace.tiles;

import dev.terrace.io.SampleStore;
import dev.terrace.io.SampleType;
import dev.terrace.io.StoreWriter;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The output of a solve.
 *
 * @param kind that of the samples to write; null for the input's
 */
record Output(URI file, URI draft, boolean labels, SampleType.@Nullable Kind kind, int bits)
    implements Serializable {
  StoreWriter writer(SampleStore input, Path out, Path folder) throws IOException {
    SampleType type = kind == null ? null : new SampleType(kind, bits);
    SampleStore described =
        labels
            ? input.withLabels(type == null ? SampleType.UINT8 : type)
            : type == null ? input : input.withType(type);
    return described.writer(out, folder);
  }
}
