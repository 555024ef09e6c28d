package twoscale.elasticity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import twoscale.Timings;
import twoscale.bindings.InstructionSets;
import twoscale.mesh.Mesh;
import twoscale.mesh.Quadrature;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Vectors;
import twoscale.model.ElasticProblem.Vector;
import twoscale.parallel.Communicator;
import twoscale.post.Evaluation;
import twoscale.space.Space;
import twoscale.testing.Child;
import twoscale.testing.Ranks;

/** The kernels that measure linear cells, against a plain twin, on a random displacement. */
class LinearErrorsTest {
  @Test
  void everyInstructionSetMatchesThePlainFormulas() {
    for (String set : InstructionSets.supported()) {
      ProcessBuilder job = Ranks.command(1, LinearErrorsTest.class, "compare");
      job.environment().put("TWOSCALE_SIMD", set);
      Child.run(job).expect(0);
    }
  }

  static void compare(Communicator ranks) {
    Random random = new Random(8);
    compareEstimates(jittered(3, 1, 1, 2, random, ranks), random);
    // These cells do not fill the last register.
    compareEstimates(jittered(5, 3, 1, 0, random, ranks), random);
    // About half of these are too large for the kernel.
    compareExactErrors(jittered(11, 11, 7, 0, random, ranks), random);
  }

  private static Specimen jittered(
      int x, int y, int z, int levels, Random random, Communicator ranks) {
    Mesh coarse = Specimen.box(x, y, z, 1);
    double[] vertices = coarse.coordinates();
    Arrays.setAll(vertices, i -> vertices[i] + 0.2 * random.nextDouble());
    return new Specimen(coarse, levels, Specimen.EVERYWHERE, ranks)
        .hold("all", Specimen.where((a, b, c) -> true), "xyz")
        .fibres(Specimen.where((a, b, c) -> a + b > 2));
  }

  /** A quadratic solution is its own interpolant, so any rule gives the same. */
  private static void compareExactErrors(Specimen specimen, Random random) {
    Space space = specimen.mesh;
    FineSystem system = FineSystem.assemble(space, specimen.problem(), new Timings());
    double[] u = random.doubles(3L * space.pointCount()).toArray();
    Vector exact = new Vector((x, y, z) -> x * y / 9, (x, y, z) -> z * z / 9, (x, y, z) -> x);
    MaterialLaw law = system.materials().law();
    double error = 0;
    double norm = 0;
    for (int cell = 0; cell < space.cellCount(); cell++) {
      law.select(cell);
      double volume = Tetrahedron.volume(space.coordinates(), space.cells(), cell);
      double[] own = strain(space, u, cell);
      for (int sample = 0; sample < Quadrature.TETRAHEDRON.size(); sample++) {
        double[] at = new double[3];
        for (int axis = 0; axis < 3; axis++) {
          at[axis] =
              space
                  .element()
                  .interpolate(
                      space.coordinates(),
                      space.cells(),
                      4 * cell,
                      Quadrature.TETRAHEDRON.place(sample),
                      axis);
        }
        double[] strain = {at[1] / 9, 0, 0, at[0] / 18, at[2] / 9, 0.5};
        double weight = volume * Quadrature.TETRAHEDRON.weight(sample);
        norm += weight * law.work(strain, 0);
        Arrays.setAll(strain, c -> strain[c] - own[c]);
        error += weight * law.work(strain, 0);
      }
    }
    assertThat(
            Evaluation.of(system, u, specimen.probes(), exact)
                .response()
                .energyError()
                .orElseThrow())
        .isCloseTo(Math.sqrt(error / norm), withinPercentage(1e-7));
  }

  private static void compareEstimates(Specimen specimen, Random random) {
    Space space = specimen.mesh;
    FineSystem system = FineSystem.assemble(space, specimen.problem(), new Timings());
    double[] u = random.doubles(3L * space.pointCount()).toArray();
    Evaluation found = Evaluation.of(system, u, specimen.probes(), null);

    // By node and material: six strains times the volume, and the volume.
    Map<List<Integer>, double[]> sums = new HashMap<>();
    for (int i = 0; i < space.cells().length; i++) {
      double[] sum = sums.computeIfAbsent(side(system, i), side -> new double[7]);
      double[] strain = strain(space, u, i / 4);
      double volume = Tetrahedron.volume(space.coordinates(), space.cells(), i / 4);
      Arrays.setAll(sum, c -> sum[c] + volume * (c < 6 ? strain[c] : 1));
    }
    MaterialLaw law = system.materials().law();
    double work = 0;
    double largest = 0;
    for (int cell = 0; cell < space.cellCount(); cell++) {
      law.select(cell);
      double volume = Tetrahedron.volume(space.coordinates(), space.cells(), cell);
      double[] strain = strain(space, u, cell);
      double squared = 0;
      for (int sample = 0; sample < Quadrature.TETRAHEDRON.size(); sample++) {
        double[] error = Arrays.stream(strain).map(value -> -value).toArray();
        for (int corner = 0; corner < 4; corner++) {
          double[] sum = sums.get(side(system, 4 * cell + corner));
          double hat = Quadrature.TETRAHEDRON.place(sample)[corner];
          Arrays.setAll(error, c -> error[c] + hat * sum[c] / sum[6]);
        }
        squared += volume * Quadrature.TETRAHEDRON.weight(sample) * law.work(error, 0);
      }
      assertThat(found.cellErrors()[cell] * found.norm())
          .isCloseTo(Math.sqrt(squared), withinPercentage(1e-4));
      work += volume * law.work(strain, 0);
      law.stress(strain, 0, strain, 0);
      largest = Math.max(largest, Tensors.vonMises(strain, 0));
    }
    assertThat(found.response().strainEnergy()).isCloseTo(work / 2, withinPercentage(1e-10));
    assertThat(found.response().maxVonMises()).isCloseTo(largest, withinPercentage(1e-10));
  }

  private static List<Integer> side(FineSystem system, int corner) {
    return List.of(system.space().cells()[corner], system.materials().index(corner / 4));
  }

  /** A corner's gradient is the opposite face's outward area over minus three volumes. */
  private static double[] strain(Space space, double[] u, int cell) {
    double volume = Tetrahedron.volume(space.coordinates(), space.cells(), cell);
    double[] strain = new double[6];
    for (int corner = 0; corner < 4; corner++) {
      int[] face = Tetrahedron.face(space.cells(), cell, corner);
      double[] gradient =
          Vectors.times(
              -1 / (3 * volume), Vectors.area(space.coordinates(), face[0], face[1], face[2]));
      double[] at = Vectors.at(u, space.cells()[4 * cell + corner]);
      Tensors.addStrain(at[0], at[1], at[2], gradient, 0, strain, 0);
    }
    return strain;
  }
}
