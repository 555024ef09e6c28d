package twoscale.post;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.bindings.Kernels;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.CellTemperatures;
import twoscale.elasticity.MaterialLaw;
import twoscale.mesh.Quadrature;
import twoscale.space.Space;

/**
 * The elastic strain in quadratic cells, and a smoother one recovered from it. Around each vertex,
 * a quadratic polynomial is fitted by least squares to the strain in the cells of one material. In
 * a cell, its four corners' polynomials are blended by their hat functions. The normal equations
 * are sums over cells, so the result is the same for any partition.
 */
final class StrainKernels {
  /** Ten terms, each against the ten terms and the six strains. */
  private static final int VALUES_PER_FIT = 10 * 16;

  private final Space space;
  private final double[] displacement;
  private final CellMaterials materials;
  private final double @Nullable [] temperatures;
  private final int temperaturesPerCell;
  private final MaterialSides sides;

  /** The fit of each corner of each cell. */
  private final int[] patches;

  private final double[] centres;
  private final double[] fits;

  /** Fits the polynomials. Collective. */
  StrainKernels(Stresses stresses) {
    space = stresses.space();
    displacement = stresses.displacement();
    materials = stresses.materials();
    CellTemperatures heat = materials.temperatures();
    temperatures = heat == null ? null : heat.values();
    temperaturesPerCell = heat == null ? 0 : heat.perCell();
    patches = space.cells().clone();
    boolean[] isVertex = new boolean[MaterialSides.points(space)];
    for (int i = 0; i < patches.length; i++) {
      patches[i] = patches[i] < isVertex.length ? patches[i] : nearestVertex(patches[i]);
      isVertex[patches[i]] = true;
    }
    for (int copy = space.nodeCount(); copy < isVertex.length; copy++) {
      isVertex[space.links().node(copy, 0)] |= isVertex[copy];
    }
    space.shared().any(isVertex);
    sides = new MaterialSides(space, materials, node -> isVertex[node]);
    chooseSides(materials.law());
    centres = centres();
    fits = new double[Math.multiplyExact(VALUES_PER_FIT, sides.count())];
    fit();
  }

  /** Writes the total strain at the centre of each cell in a range. */
  static void atCentres(Space space, double[] displacement, int from, int to, double[] strains) {
    Objects.checkFromToIndex(0, 6 * (to - from), strains.length);
    Kernels.strainsAtCentres(
        space.cellPoints(), from, to, space.coordinates(), displacement, strains);
  }

  MaterialSides sides() {
    return sides;
  }

  /**
   * For the samples of {@link Quadrature#TETRAHEDRON} in a range of cells, writes the place, the
   * volume, the cell's own strain, and what the recovered strain has beyond that. The last is
   * enlarged where the corners' polynomials disagree.
   */
  void atSamples(
      int from, int to, double[] places, double[] volumes, double[] strains, double[] errors) {
    Kernels.strainsAtSamples(
        space.cellPoints(),
        from,
        to,
        space.coordinates(),
        displacement,
        materials.indices(),
        materials.table(),
        materials.stride(),
        temperatures,
        temperaturesPerCell,
        patches,
        centres,
        fits,
        places,
        volumes,
        strains,
        errors);
  }

  /** Writes the recovered strain at the ten points of each cell in a range. */
  void atPoints(int from, int to, double[] strains) {
    Kernels.strainsAtPoints(
        space.cellPoints(), from, to, space.coordinates(), patches, centres, fits, strains);
  }

  /** A hanging corner is not shared between ranks, so it joins the patch of a coarse vertex. */
  private int nearestVertex(int point) {
    int[] vertices = new int[4];
    double[] weights = new double[4];
    int nearest = 0;
    for (int k = space.coarseWeights(point, vertices, weights) - 1; k > 0; k--) {
      nearest = weights[k] > weights[nearest] ? k : nearest;
    }
    return space.nodeOfVertex(vertices[nearest]);
  }

  private void chooseSides(MaterialLaw law) {
    for (int cell = 0; cell < space.cellCount(); cell++) {
      if (sides.anyJump()) {
        law.select(cell);
      }
      for (int i = 4 * cell; i < 4 * cell + 4; i++) {
        patches[i] = sides.of(patches[i], law);
      }
    }
  }

  private double[] centres() {
    double[] all = new double[3 * sides.count()];
    for (int node = 0; node < MaterialSides.points(space); node++) {
      for (int side = sides.first(node); side < sides.first(node + 1); side++) {
        System.arraycopy(space.coordinates(), 3 * node, all, 3 * side, 3);
      }
    }
    return all;
  }

  private void fit() {
    int count = sides.count();

    space
        .threads()
        .forShares(
            count,
            (from, to) ->
                Kernels.strainsAddToFits(
                    space.cellPoints(),
                    space.cellCount(),
                    space.coordinates(),
                    displacement,
                    materials.indices(),
                    materials.table(),
                    materials.stride(),
                    temperatures,
                    temperaturesPerCell,
                    patches,
                    centres,
                    from,
                    to,
                    fits));
    sides.sum(fits, VALUES_PER_FIT);
    space.threads().forRanges(count, (from, to) -> Kernels.strainsSolveFits(from, to, fits));
  }
}
