package twoscale.solver.auto;

import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.BlockMatrix;
import twoscale.mesh.MeshShape;
import twoscale.voxel.VoxelShare;

/**
 * What is measured of a problem before it is solved.
 *
 * @param contrast the stiffest cell's modulus, after damage, over the softest's
 * @param poisson the largest Poisson's ratio
 * @param anisotropy the largest {@link CellMaterials.Extremes#anisotropy}
 * @param largestEntry about the largest value on the matrix's diagonal
 * @param porous whether the coarser meshes reach across voids
 * @param nodes the fine nodes over all ranks
 */
record Hardness(
    double contrast,
    double poisson,
    double anisotropy,
    double largestEntry,
    long nodes,
    int order,
    MeshShape shape,
    boolean porous) {
  private static final int DIAGONAL_SAMPLES = 4096;

  /** Collective. */
  static Hardness of(FineSystem system) {
    CellMaterials.Extremes range = system.materials().range();
    double[] most = {
      range.stiffest(), -range.softest(), range.poisson(), Double.MIN_NORMAL, range.anisotropy()
    };
    BlockMatrix matrix = system.matrix().local().rows();
    for (int node = 0; node < matrix.size(); node += 1 + matrix.size() / DIAGONAL_SAMPLES) {
      for (int c = 0; c < 3; c++) {
        most[3] = Math.max(most[3], matrix.diagonal(node, c));
      }
    }
    system.space().communicator().max(most);
    VoxelShare voxels = system.space().voxels();
    return new Hardness(
        most[0] / -most[1],
        most[2],
        most[4],
        most[3],
        system.space().shared().globalCount(),
        system.space().order(),
        system.space().shape(),
        voxels != null && voxels.grid().hasVoid());
  }
}
