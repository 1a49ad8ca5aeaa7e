package dev.terrace.internal.solver;

import dev.terrace.internal.function.BlockOracle;
import dev.terrace.internal.function.ChainOracle;
import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.function.Oracles;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.solver.Settings.Algorithm;
import dev.terrace.internal.solver.cut.CutDenoiser;
import dev.terrace.internal.solver.cut.CutMinimizer;
import dev.terrace.internal.solver.cut.CutOracle;
import dev.terrace.internal.solver.decomposed.Decomposition;
import org.jspecify.annotations.Nullable;

/**
 * Picks the solver for a function and a method, and tells the off-heap bytes that it will need. The
 * function has at least one node and no modular part.
 */
final class Solvers {
  private Solvers() {}

  static DenoiseSolver denoiser(
      Submodular function, Settings settings, @Nullable Doubles masses, Workspace workspace) {
    if (Decomposition.suits(function, settings)) {
      return Decomposition.denoiser(function, settings, masses, workspace);
    }
    GridCut chain = chainIn(function);
    if (settings.algorithm() == Algorithm.AUTO && chain != null) {
      return new ChainDenoiser(chain, masses, workspace);
    }
    if (isFastCut(function, settings)) {
      return new CutDenoiser(function.cut(), masses, workspace);
    }
    return new ActiveSetDenoiser(function, oracle(function, masses, workspace), masses, workspace);
  }

  static long denoiserBytes(Submodular function, Settings settings, boolean weighted) {
    if (Decomposition.suits(function, settings)) {
      return Decomposition.bytes(function, settings);
    }
    GridCut chain = chainIn(function);
    if (settings.algorithm() == Algorithm.AUTO && chain != null) {
      return ChainDenoiser.bytes(chain);
    }
    if (isFastCut(function, settings)) {
      return CutDenoiser.bytes(function, weighted);
    }
    return (long) ActiveSetDenoiser.BYTES_PER_NODE * function.size() + oracleBytes(function);
  }

  static InPlaceMinimizer minimizer(Submodular function, Settings settings, Workspace workspace) {
    if (Decomposition.suits(function, settings)) {
      return InPlaceMinimizer.reading(Decomposition.minimizer(function, settings, workspace));
    }
    if (isFastCut(function, settings) && chainIn(function) == null) {
      return new CutMinimizer(function.cut(), workspace);
    }
    return InPlaceMinimizer.reading(
        new ActiveSetMinimizer(function, oracle(function, null, workspace), workspace));
  }

  static long minimizerBytes(Submodular function, Settings settings) {
    if (Decomposition.suits(function, settings)) {
      return Decomposition.bytes(function, settings);
    }
    if (isFastCut(function, settings) && chainIn(function) == null) {
      return CutMinimizer.bytes(function);
    }
    return (long) ActiveSetMinimizer.BYTES_PER_NODE * function.size() + oracleBytes(function);
  }

  private static boolean isFastCut(Submodular function, Settings settings) {
    return settings.algorithm() == Algorithm.AUTO && function.isCut();
  }

  private static BlockOracle oracle(
      Submodular function, @Nullable Doubles masses, Workspace workspace) {
    GridCut chain = chainIn(function);
    if (chain != null) {
      return new ChainOracle(
          workspace.scope(), workspace.kernels(), ChainOracle.chainOf(workspace.scope(), chain));
    }
    if (function.isCut()) {
      return new CutOracle(function.cut(), masses, workspace);
    }
    return Oracles.general(workspace.scope(), function);
  }

  private static long oracleBytes(Submodular function) {
    if (chainIn(function) != null) {
      return (long) ChainOracle.BYTES_PER_NODE * function.size();
    }
    return function.isCut()
        ? CutOracle.bytes(function)
        : (long) Oracles.BYTES_PER_NODE * function.size();
  }

  /** The function as a chain, or null if it is none. */
  static @Nullable GridCut chainIn(Submodular function) {
    boolean single = function.terms().size() == 1;
    return single && function.terms().get(0) instanceof GridCut grid && grid.isChain()
        ? grid
        : null;
  }
}
