package dev.terrace.tiles;

import dev.terrace.Status;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a solve has achieved after its last finished pass. It is stored as a {@link SectionFile} of
 * the format's version and then the rest, as {@link DataOutput} writes it.
 *
 * @param identity the input's fingerprint and the options, by name
 * @param passes the number that are finished
 * @param verdict null while more passes are needed
 */
record Checkpoint(
    Map<String, String> identity,
    int side,
    Model model,
    int passes,
    Trend trend,
    @Nullable Status verdict,
    List<Standing> channels) {
  static final int VERSION = 1;

  static Checkpoint start(Map<String, String> identity, int side, Model model, int channels) {
    List<Standing> unsolved = Collections.nCopies(channels, Standing.UNSOLVED);
    return new Checkpoint(identity, side, model, 0, Trend.NONE, null, unsolved);
  }

  /** After one more pass. */
  Checkpoint advanced(List<Standing> standings, Trend newTrend, @Nullable Status status) {
    return new Checkpoint(identity, side, model, passes + 1, newTrend, status, standings);
  }

  /** The sums of the user's problem. */
  Sums reported() {
    return channels.stream().map(Standing::reported).reduce(Sums.NONE, Sums::plus);
  }

  void write(Path file, boolean durable) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutput out = new DataOutputStream(bytes);
    out.writeInt(identity.size());
    for (Map.Entry<String, String> entry : identity.entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeUTF(entry.getValue());
    }
    out.writeInt(side);
    out.writeBoolean(model.cut());
    for (List<Double> numbers : List.of(model.lambdas(), model.gains(), model.offsets())) {
      out.writeInt(numbers.size());
      for (double number : numbers) {
        out.writeDouble(number);
      }
    }
    out.writeInt(passes);
    out.writeDouble(trend.bestGap());
    out.writeDouble(trend.bestObjective());
    out.writeInt(trend.bestPass());
    out.writeDouble(trend.bound());
    out.writeInt(trend.rises());
    out.writeUTF(verdict == null ? "" : verdict.name());
    out.writeInt(channels.size());
    for (Standing channel : channels) {
      out.writeInt(channel.pass());
      out.writeBoolean(channel.polished());
      out.writeBoolean(channel.onlyFills());
      out.write(channel.sums().toBytes().array());
    }
    SectionFile.write(
        file,
        durable,
        sections -> {
          sections.add(SectionFile.buffer(Integer.BYTES).putInt(VERSION));
          sections.add(ByteBuffer.wrap(bytes.toByteArray()));
        });
  }

  static Checkpoint read(Path file) throws IOException {
    try (SectionFile sections = SectionFile.open(file)) {
      int version = sections.read(0).getInt();
      if (version != VERSION) {
        throw new IOException(
            "%s: the saved state has format version %d, but this Terrace reads version %d"
                .formatted(file, version, VERSION));
      }
      return read(new DataInputStream(new ByteArrayInputStream(sections.read(1).array())));
    }
  }

  private static Checkpoint read(DataInput in) throws IOException {
    Map<String, String> identity = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      identity.put(in.readUTF(), in.readUTF());
    }
    int side = in.readInt();
    Model model = new Model(in.readBoolean(), numbers(in), numbers(in), numbers(in));
    int passes = in.readInt();
    Trend trend =
        new Trend(in.readDouble(), in.readDouble(), in.readInt(), in.readDouble(), in.readInt());
    String verdict = in.readUTF();
    List<Standing> channels = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      channels.add(new Standing(in.readInt(), in.readBoolean(), in.readBoolean(), sums(in)));
    }
    Status status = verdict.isEmpty() ? null : Status.valueOf(verdict);
    return new Checkpoint(identity, side, model, passes, trend, status, channels);
  }

  private static List<Double> numbers(DataInput in) throws IOException {
    List<Double> numbers = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      numbers.add(in.readDouble());
    }
    return List.copyOf(numbers);
  }

  private static Sums sums(DataInput in) throws IOException {
    byte[] bytes = new byte[Sums.BYTES];
    in.readFully(bytes);
    return Sums.read(SectionFile.wrap(bytes));
  }
}
