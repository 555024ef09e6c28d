package twoscale.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Tetrahedron;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.Load;
import twoscale.model.Solid;
import twoscale.model.Support;
import twoscale.space.PointBatch;
import twoscale.space.Space;

/**
 * What a sample is made of, and the bounds that this alone sets on its stiffness. The matrices are
 * 6×6, row by row, and act on engineering shear strains.
 *
 * @param fractions each material's share of the sample's volume. The rest is void
 * @param voigt the mean stiffness, which is an upper bound
 * @param reuss the inverse of the mean compliance, which is a lower bound, and zero with any void
 */
@SuppressWarnings("ArrayRecordComponent") // They are reported, never compared.
public record Mixture(
    double volume, double[] fractions, double voidFraction, double[] voigt, double[] reuss) {
  /** A smaller share of void is the rounding of the cells' volumes. */
  private static final double ROUNDING = 1e-9;

  /** That of a problem with a mean strain. Collective. */
  public static Mixture of(Space space, ElasticProblem problem, CellMaterials materials) {
    int count = problem.materials().size();
    CellMaterials numbered = CellMaterials.of(space, numbered(problem));
    double[] sums = new double[72 + count];
    double[] rows = new double[materials.distinct()];
    int[] cellOfRow = new int[rows.length];
    CellVolumes volumes = new CellVolumes(space);
    for (int from = 0, to = 0; from < space.cellCount(); from = to) {
      while (to < space.cellCount()
          && materials.index(to) == materials.index(from)
          && numbered.index(to) == numbered.index(from)) {
        to++;
      }
      double volume = volumes.of(from, to);
      sums[71 + (int) numbered.young(from)] += volume;
      rows[materials.index(from)] += volume;
      cellOfRow[materials.index(from)] = from;
    }
    MaterialLaw law = materials.law();
    for (int row = 0; row < rows.length; row++) {
      if (rows[row] > 0) {
        law.select(cellOfRow[row]);
        addLaw(law, rows[row], sums);
      }
    }
    space.communicator().sum(sums);
    double volume = volume(space, problem);
    Arrays.setAll(sums, i -> sums[i] / volume);
    double[] fractions = Arrays.copyOfRange(sums, 72, sums.length);
    double empty = 1 - Arrays.stream(fractions).sum();
    double[] reuss = empty > ROUNDING ? new double[36] : Arrays.copyOfRange(sums, 36, 72);
    Tensors.invert(reuss, 0);
    return new Mixture(
        volume, fractions, empty > ROUNDING ? empty : 0, Arrays.copyOf(sums, 36), reuss);
  }

  /** The same regions, each with its place in the list as its modulus. */
  private static ElasticProblem numbered(ElasticProblem problem) {
    List<Solid> list = new ArrayList<>();
    for (Solid solid : problem.materials()) {
      list.add(
          new Solid(
              solid.place(),
              solid.region(),
              Field.constant(list.size() + 1),
              Field.constant(0),
              Field.constant(0)));
    }
    return problem.withMaterials(list);
  }

  /** Adds multiples of a law's stiffness and of its compliance. */
  private static void addLaw(MaterialLaw law, double volume, double[] sums) {
    double[] matrix = new double[36];
    for (int c = 0; c < 6; c++) {
      matrix[7 * c] = c < 3 ? 1 : 0.5;
      law.stress(matrix, 6 * c, matrix, 6 * c);
    }
    for (int i = 0; i < 36; i++) {
      sums[i] += volume * matrix[i];
    }
    Tensors.invert(matrix, 0);
    for (int i = 0; i < 36; i++) {
      sums[36 + i] += volume * matrix[i];
    }
  }

  /** The volume of the sample of a problem with a mean strain, voids included. Collective. */
  public static double volume(Space space, ElasticProblem problem) {
    BoundingBox bounds = BoundingBox.of(space.coarse().coordinates());
    if (Objects.requireNonNull(problem.meanStrain()).boxed()) {
      return bounds.extent(0) * bounds.extent(1) * bounds.extent(2);
    }
    // The work of a unit suction on the displacement x is three times what the border encloses.
    Support border = problem.supports().get(0);
    double[] forces =
        Loads.of(
            space,
            problem.withLoads(
                List.of(new Load.Pressure(border.place(), border.region(), Field.constant(-1)))));
    double work = 0;
    for (int at = 0; at < forces.length; at++) {
      work +=
          space.shared().owns(at / 3)
              ? forces[at] * (space.coordinates()[at] - bounds.centre(at % 3))
              : 0;
    }
    return space.communicator().sum(work) / 3;
  }

  /** The volumes of ranges of cells. */
  private static final class CellVolumes {
    private final LoadKernels samples;
    private final PointBatch batch = new PointBatch();
    private final int[] cells;

    /** That of each cell if all have the same, and else zero. */
    private final double each;

    CellVolumes(Space space) {
      samples = new LoadKernels(space);
      cells = new int[PointBatch.CAPACITY / samples.perCell()];
      each =
          space.voxels() == null || space.cellCount() == 0
              ? 0
              : Tetrahedron.volume(space.coordinates(), space.cells(), 0);
    }

    double of(int from, int to) {
      double volume = each * (to - from);
      for (int first = from; each == 0 && first < to; first += cells.length) {
        int count = Math.min(cells.length, to - first);
        for (int k = 0; k < count; k++) {
          cells[k] = first + k;
        }
        volume += samples.place(cells, count, batch);
      }
      return volume;
    }
  }
}
