package dev.terrace.cli;

import dev.terrace.Colour;
import dev.terrace.ImageDenoiser;
import dev.terrace.Noise;
import dev.terrace.NoiseModel;
import dev.terrace.tiles.TiledSolver;
import java.util.List;
import picocli.CommandLine.Option;

/** What to assume of the colours and the noise. */
final class ModelOptions {
  @Option(
      names = {"--colour", "--color"},
      order = 12,
      paramLabel = "MODEL",
      converter = Choices.Colours.class,
      completionCandidates = Choices.Colours.class,
      description =
          "separate, the default, or opponent: denoise brightness and two colour differences,"
              + " each at its own lambda under auto. Better for noisy photos.")
  private Colour colour = Colour.SEPARATE;

  @Option(
      names = "--noise",
      order = 13,
      paramLabel = "MODEL",
      converter = Choices.Noises.class,
      completionCandidates = Choices.Noises.class,
      description =
          "gaussian, the default, or poisson: fit noise that grows with brightness, and even it"
              + " out first. lambda is then in standard deviations of the noise.")
  private Noise noise = Noise.GAUSSIAN;

  void applyTo(ImageDenoiser.Builder builder) {
    builder.colour(colour).noise(noise);
  }

  void applyTo(TiledSolver.Builder builder) {
    builder.colour(colour).noise(noise);
  }

  /** Adds what the objective and the gap of a solve are of, and the parameters of that. */
  static void describe(double[] lambdas, List<NoiseModel> models, JsonObject json) {
    boolean opponent = lambdas.length > 1;
    if (models.isEmpty()) {
      json.put("objectiveOf", opponent ? "opponent" : "samples");
    } else {
      json.put("objectiveOf", opponent ? "anscombe-opponent" : "anscombe")
          .put("noiseGains", models.stream().mapToDouble(NoiseModel::gain).toArray())
          .put("noiseOffsets", models.stream().mapToDouble(NoiseModel::offset).toArray());
    }
    if (opponent) {
      json.put("lambdas", lambdas);
    }
  }
}
