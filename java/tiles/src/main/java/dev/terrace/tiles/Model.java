package dev.terrace.tiles;

import dev.terrace.NoiseModel;
import dev.terrace.internal.transform.Anscombe;
import dev.terrace.internal.transform.PixelTransform;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is solved for, once all estimates are made.
 *
 * @param lambdas one, or one for each opponent component
 * @param gains of each colour's noise, as the offsets; none unless it is stabilized
 */
record Model(boolean cut, List<Double> lambdas, List<Double> gains, List<Double> offsets)
    implements Serializable {
  static Model of(boolean cut, double[] lambdas, List<NoiseModel> noise) {
    return new Model(
        cut,
        Arrays.stream(lambdas).boxed().toList(),
        noise.stream().map(NoiseModel::gain).toList(),
        noise.stream().map(NoiseModel::offset).toList());
  }

  List<NoiseModel> noiseModels() {
    return IntStream.range(0, gains.size())
        .mapToObj(colour -> NoiseModel.of(gains.get(colour), offsets.get(colour)))
        .toList();
  }

  /**
   * A bound on the RMS error in the units of the samples. Mixing colours keeps lengths, and undoing
   * the stabilization stretches them by at most its slope at the greatest value.
   */
  double rmsBound(Sums sums) {
    double component = Math.max(Math.abs(sums.least()), Math.abs(sums.greatest()));
    double greatest = Math.sqrt(lambdas.size()) * component + Math.sqrt(2 * sums.gap());
    double slope =
        stabilizers().stream().mapToDouble(each -> each.steepestInverse(greatest)).max().orElse(1);
    return sums.rmsBound() == 0 ? 0 : sums.rmsBound() * slope;
  }

  PixelTransform transform(ChannelAxes axes) {
    return new PixelTransform(axes.colours(), lambdas.size() > 1, stabilizers());
  }

  private List<Anscombe> stabilizers() {
    return IntStream.range(0, gains.size())
        .mapToObj(colour -> new Anscombe(gains.get(colour), offsets.get(colour)))
        .toList();
  }
}
