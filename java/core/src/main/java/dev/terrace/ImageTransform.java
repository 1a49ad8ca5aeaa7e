package dev.terrace;

import dev.terrace.internal.transform.PixelTransform;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** Applies a {@link PixelTransform} to all channels of an image. */
final class ImageTransform {
  private final ImageLayout layout;
  private final PixelTransform pixels;

  ImageTransform(ImageLayout layout, PixelTransform pixels) {
    this.layout = layout;
    this.pixels = pixels;
  }

  /** Which of the λ a transformed channel is solved at. */
  int componentOf(int channel) {
    return pixels.componentOf(channel);
  }

  /** Returns the transformed channels, in new arrays. */
  double[][] forward(ImageData image) {
    int nodes = (int) layout.nodes();
    double[][] planes = new double[layout.channels()][nodes];
    for (int channel = 0; channel < planes.length; channel++) {
      new ChannelView(layout, image, channel).copyTo(DoubleBuffer.wrap(planes[channel]), 0);
    }
    forEachGroup(planes, (group, own) -> pixels.forward(group, own, nodes));
    return planes;
  }

  /**
   * Takes transformed channels back into an image, and uses them up.
   *
   * @param denoised whether they estimate means, which need the unbiased inverse
   */
  void inverse(double[][] planes, boolean denoised, ImageData out) {
    forEachGroup(planes, (group, own) -> pixels.inverse(group, own, own[0].length, denoised));
    for (int channel = 0; channel < planes.length; channel++) {
      new ChannelView(layout, out, channel).copyFrom(DoubleBuffer.wrap(planes[channel]));
    }
  }

  private void forEachGroup(double[][] planes, BiConsumer<int[], double[][]> action) {
    for (int channel = 0; channel < planes.length; channel++) {
      if (componentOf(channel) == 0) {
        int[] group = pixels.group(channel);
        action.accept(
            group, Arrays.stream(group).mapToObj(each -> planes[each]).toArray(double[][]::new));
      }
    }
  }
}
