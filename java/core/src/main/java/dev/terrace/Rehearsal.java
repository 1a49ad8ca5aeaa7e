package dev.terrace;

import dev.terrace.internal.backend.KernelChoice;
import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.function.Submodular;

/**
 * Shortens the first solve of a JVM. Loading the native library and loading the solver's classes
 * each take longer than a small solve. So while the caller does the one, another thread does the
 * other, by solving a tiny grid in pure Java.
 */
final class Rehearsal extends Thread {
  private static final int SIDE = 4;
  private static final long PATIENCE_MILLIS = 1000;

  private final boolean minimizing;

  private Rehearsal(boolean minimizing) {
    super("terrace-rehearsal");
    this.minimizing = minimizing;
    setDaemon(true);
  }

  /** Loads the native library beside a rehearsal, if it is yet to be loaded and that helps. */
  static void loadFor(Submodular function, Session.Options options, boolean minimizing) {
    if (KernelChoice.isTried()
        || options.backend() == Backend.JAVA
        || options.threads() == 1
        || function.terms().size() != 1
        || !(function.terms().get(0) instanceof GridCut)) {
      return;
    }
    Rehearsal rehearsal = new Rehearsal(minimizing);
    try {
      rehearsal.start();
    } catch (OutOfMemoryError e) {
      return; // The system allows no more threads.
    }
    KernelChoice.auto();
    try {
      rehearsal.join(PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void run() {
    Grid grid = Grid.of(SIDE, SIDE);
    double[] u = new double[SIDE * SIDE];
    for (int node = 0; node < u.length; node++) {
      u[node] = node * node % 7 - 2;
    }
    try {
      if (minimizing) {
        try (Minimizer minimizer = Minimizer.on(grid).backend(Backend.JAVA).threads(1).build()) {
          minimizer.solve(u, 1);
        }
      } else {
        try (Denoiser denoiser = Denoiser.on(grid).backend(Backend.JAVA).threads(1).build()) {
          denoiser.solve(u, 1);
        }
      }
    } catch (OutOfMemoryError e) {
      // The real solve meets that too, and explains it.
    }
  }
}
