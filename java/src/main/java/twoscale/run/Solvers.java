package twoscale.run;

import java.util.List;
import java.util.function.IntPredicate;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.model.Case;
import twoscale.model.MeanStrain;
import twoscale.model.MeshSource;
import twoscale.model.Method;
import twoscale.model.SolverOptions;
import twoscale.solver.Solver;
import twoscale.solver.auto.AutoSolver;
import twoscale.solver.direct.DirectSolver;
import twoscale.solver.paper.dd.DecompositionSolver;
import twoscale.solver.paper.scale.ScaleLoop;

/** Creates the solver of a method. */
public final class Solvers {
  private Solvers() {}

  /** Refuses, by name, what a case's method cannot solve. */
  static void requireCapable(Case definition) {
    Method method = definition.solver().method();
    if (!List.of(Method.AUTO, Method.FR, Method.BLR).contains(method)) {
      for (Case.Step step : definition.steps()) {
        step.problem().requireCartesian("the method " + method.label(), "Use auto or fr");
      }
    }
    if (!List.of(Method.TS, Method.TSI, Method.TSDD).contains(method)) {
      return;
    }
    MeanStrain strain = definition.steps().get(0).problem().meanStrain();
    if (definition.mesh().source() instanceof MeshSource.Voxelled || strain != null) {
      throw new InputException(
          (strain == null ? "mesh.image" : strain.place())
              + ": the method "
              + method.label()
              + (strain == null ? " does not solve images" : " does not homogenize")
              + ". Use auto or fr");
    }
    if (definition.mesh().accuracy().isPresent()) {
      throw new InputException(
          "accuracy: the method "
              + method.label()
              + " does not solve adaptive meshes. Use auto or fr, or give refinement.levels instead");
    }
    if (definition.mesh().order() > 1) {
      throw new InputException(
          "order: the method "
              + method.label()
              + " solves linear cells only. Use auto or fr, or set \"order\" to 1");
    }
  }

  /**
   * The solver that the options name, for every step of this system. Collective.
   *
   * @param fitsInMemory whether the run can afford a strength of auto
   */
  public static Solver create(
      FineSystem system,
      SolverOptions options,
      IntPredicate fitsInMemory,
      Progress progress,
      Timings timings) {
    return switch (options.method()) {
      case AUTO -> new AutoSolver(system, options, fitsInMemory, progress, timings);
      case TS, TSI, TSDD -> new ScaleLoop(system, options, progress, timings);
      case FR, BLR -> new DirectSolver(system, options, progress, timings);
      case DD -> new DecompositionSolver(system, options, progress, timings);
    };
  }
}
