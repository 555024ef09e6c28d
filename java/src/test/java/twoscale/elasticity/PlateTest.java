package twoscale.elasticity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.input.CaseFile;
import twoscale.model.Case;
import twoscale.model.ElasticProblem.Vector;
import twoscale.model.Method;
import twoscale.model.SolverOptions;
import twoscale.parallel.Communicator;
import twoscale.post.Evaluation;
import twoscale.post.Response;
import twoscale.solver.paper.scale.ScaleLoop;
import twoscale.testing.Cli;

/** The paper's plate, whose exact displacement is a cubic. */
class PlateTest {
  private static final Case PLATE =
      CaseFile.read(Cli.ROOT.resolve("cases/plate.json"), List.of(), Progress.SILENT);
  private static final Vector EXACT = Objects.requireNonNull(PLATE.steps().get(0).exact());
  private static final double F = 1e6;

  /** The exact solution's squared energy norm, integrated apart from this program. */
  private static final double NORM_SQUARED = 0.0041306112 * F * F / 36.5e9;

  /** The relative energy errors that an independent NumPy prototype found at each level. */
  private static final double[] ERRORS = {0.120, 0.0650, 0.0335};

  private static final double[][] PROBES = {{0.3, 0.2, 0.1}, {0.2, 0.25, 0.2}, {0.6, 0.5, 0.2}};

  private static Specimen plate(int levels) {
    return new Specimen(PLATE.mesh().source().mesh(), levels);
  }

  private static FineSystem system(Specimen plate) {
    return FineSystem.assemble(plate.mesh, PLATE.steps().get(0).problem(), new Timings());
  }

  @Test
  void theErrorHalvesWithEachLevelAndItsEstimateTendsToIt() {
    double[] leastEffectivity = {0.9, 0.94, 0.97};
    double[] stressErrors = new double[ERRORS.length];
    for (int level = 0; level < ERRORS.length; level++) {
      Specimen plate = plate(level);
      FineSystem system = system(plate);
      double[] displacement =
          system.constraints().displacement(Specimen.solution(system, Method.FR));
      Response response =
          Evaluation.of(system, displacement, plate.probes(PROBES), EXACT).response();
      double error = response.energyError().orElseThrow();
      assertThat(error).isCloseTo(ERRORS[level], withinPercentage(0.2));
      assertThat(response.estimatedError() / error).isBetween(leastEffectivity[level], 1.03);
      // Galerkin orthogonality, which holds only if the loads were integrated exactly.
      assertThat(Math.sqrt(1 - 2 * response.strainEnergy() / NORM_SQUARED))
          .isCloseTo(error, withinPercentage(0.01));
      // The loads balance each other, so the three point supports carry nothing.
      for (double[] reaction : response.reactions().values()) {
        assertThat(reaction).containsExactly(new double[3], within(1e-10 * F));
      }
      stressErrors[level] = largestStressError(response);
    }
    assertThat(stressErrors[2]).isLessThan(0.6 * stressErrors[1]).isLessThan(0.02 * 0.288 * F);
  }

  @Test
  void withQuadraticCellsTheErrorFallsFourfoldWithEachLevel() {
    double before = Double.NaN;
    for (int level = 0; level < 3; level++) {
      Specimen plate =
          new Specimen(
              PLATE.mesh().source().mesh(), level, Specimen.EVERYWHERE, 2, Communicator.world());
      FineSystem system = system(plate);
      double[] displacement =
          system.constraints().displacement(Specimen.solution(system, Method.AUTO));
      Response response =
          Evaluation.of(system, displacement, plate.probes(PROBES), EXACT).response();
      double error = response.energyError().orElseThrow();
      assertThat(level == 0 ? 4 : before / error).isBetween(3.8, 4.2);
      assertThat(response.estimatedError() / error).isBetween(0.9, 1.1);
      assertThat(largestStressError(response)).isLessThan(4 * error * 0.288 * F);
      before = error;
    }
  }

  private static double largestStressError(Response response) {
    double largest = 0;
    for (int i = 0; i < PROBES.length; i++) {
      double x = PROBES[i][0];
      double[] exact = {0.8 * x * (0.6 - x), 0.2 * x * (-1.8 - x), 0.2 * x * (3 - x), 0, 0, 0};
      double[] stress = response.probes().get("" + i).stress();
      for (int c = 0; c < 6; c++) {
        largest = Math.max(largest, Math.abs(stress[c] - F * exact[c]));
      }
    }
    return largest;
  }

  /**
   * After any pass, the squared error is that to the fine solution plus the fine solution's own.
   */
  @Test
  void theTwoScaleErrorSplitsAsThePaperSays() {
    Specimen plate = plate(2);
    FineSystem system = system(plate);
    double[] reference = Specimen.solution(system, Method.FR);
    List<double[]> passes = new ArrayList<>();
    SolverOptions options = new SolverOptions(Method.TS, 1e-2, Map.of());
    try (ScaleLoop loop = new ScaleLoop(system, options, Progress.SILENT, new Timings())) {
      loop.observe((iteration, residual, solution) -> passes.add(solution.clone()));
      loop.solve(new double[reference.length]);
    }
    double discretization = squaredError(plate, system, reference);
    for (double[] pass : List.of(passes.get(0), passes.get(1), passes.get(passes.size() - 1))) {
      double[] difference = new double[pass.length];
      double[] product = new double[pass.length];
      Arrays.setAll(difference, i -> pass[i] - reference[i]);
      system.matrix().multiply(difference, product);
      double scales = system.matrix().dot(difference, product) / NORM_SQUARED;
      assertThat(squaredError(plate, system, pass) - discretization)
          .isCloseTo(scales, withinPercentage(1));
    }
  }

  private static double squaredError(Specimen plate, FineSystem system, double[] solution) {
    Response response =
        Evaluation.of(system, system.constraints().displacement(solution), plate.probes(), EXACT)
            .response();
    return Math.pow(response.energyError().orElseThrow(), 2);
  }
}
