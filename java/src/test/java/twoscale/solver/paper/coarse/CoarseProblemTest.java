package twoscale.solver.paper.coarse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import twoscale.bindings.InstructionSets;
import twoscale.linalg.DistributedMatrix;
import twoscale.parallel.Communicator;
import twoscale.solver.Problems;
import twoscale.solver.Rig;
import twoscale.solver.paper.patch.HatFunctions;
import twoscale.testing.Child;
import twoscale.testing.Ranks;

/** The checks that take a communicator also run on several ranks, from SolversTest. */
public class CoarseProblemTest {
  @Test
  void onOneRank() {
    matrixIsTheGalerkinProduct(Communicator.world());
  }

  @Test
  void theOtherInstructionSetsAgreeToo() {
    for (String set : InstructionSets.supported()) {
      if (!set.equals(InstructionSets.chosen())) {
        ProcessBuilder job =
            Ranks.command(1, CoarseProblemTest.class, "matrixIsTheGalerkinProduct");
        job.environment().put("TWOSCALE_SIMD", set);
        Child.run(job).expect(0);
      }
    }
  }

  /** Compares the cell-by-cell kernel with interpolating, multiplying and restricting in turn. */
  public static void matrixIsTheGalerkinProduct(Communicator ranks) {
    try (Rig local = Problems.locallyRefined(ranks);
        Rig deep = new Rig(ranks, Problems.bar(1), 3, Problems.cantilever(1, 20))) {
      compare(local);
      compare(deep);
    }
  }

  private static void compare(Rig rig) {
    HatFunctions hats = new HatFunctions(rig.system().space());
    CoarseBasis basis = new CoarseBasis(rig.system(), hats);
    CoarseProblem problem = new CoarseProblem(rig.system(), basis);
    basis.enrich(rig.random(1), new double[3 * hats.entryCount()]);
    problem.fineMatrixChanged();
    problem.assemble();
    double[] coarse = problem.restrict(rig.random(2));

    double[] product = new double[coarse.length];
    problem.matrix().multiply(coarse, product);

    double[] field = rig.zero();
    double[] forces = rig.zero();
    problem.correct(coarse.clone(), field);
    rig.system().matrix().multiply(field, forces);
    double[] expected = problem.restrict(forces);
    DistributedMatrix matrix = problem.matrix();
    double size = matrix.norm(expected);
    assertThat(size).isGreaterThan(1);
    Arrays.setAll(product, i -> product[i] - expected[i]);
    assertThat(matrix.norm(product) / size).isCloseTo(0, within(1e-11));
  }
}
