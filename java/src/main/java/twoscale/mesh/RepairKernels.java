package twoscale.mesh;

import twoscale.ResourceException;
import twoscale.bindings.Kernels;

/** The native check and repair of ten-node cells; see {@code cell_repair.h}. */
final class RepairKernels {
  private RepairKernels() {}

  /** Whether every cell's Jacobian is proved positive. */
  static boolean isValid(Mesh mesh) {
    return Kernels.firstInvertedCell(
            mesh.cellCount(), mesh.cells(), mesh.coordinates(), mesh.midsides())
        < 0;
  }

  /** Moves the nodes of a mesh that nobody else has yet, and counts the inverted cells. */
  static int repair(Mesh mesh, Anchors anchors, byte[] flattened) {
    int inverted =
        Kernels.repairInvertedCells(
            mesh.vertexCount(),
            mesh.cellCount(),
            mesh.cells(),
            anchors.surfaces(),
            anchors.pins(),
            mesh.coordinates(),
            mesh.midsides(),
            flattened);
    if (inverted < 0) {
      throw new ResourceException(
          "Out of memory while repairing inverted cells. Use fewer ranks on each host.");
    }
    return inverted;
  }
}
