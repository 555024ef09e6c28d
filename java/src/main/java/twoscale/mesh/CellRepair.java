package twoscale.mesh;

import java.util.Objects;
import twoscale.Progress;

/** Makes every ten-node cell valid, and tells the user what that took. */
final class CellRepair {
  private CellRepair() {}

  /** The mesh itself if it is valid. Every rank gets the same bits. */
  static Mesh repaired(Mesh mesh, Progress progress) {
    if (RepairKernels.isValid(mesh)) {
      return mesh;
    }
    Mesh result =
        mesh.moved(mesh.coordinates().clone(), Objects.requireNonNull(mesh.midsides()).clone());
    byte[] flattened = new byte[mesh.cellCount()];
    int inverted = RepairKernels.repair(result, new Anchors(mesh), flattened);
    Departure departure = new Departure(mesh, result);
    for (int cell = 0; cell < flattened.length; cell++) {
      for (int edge = 0; flattened[cell] >> edge != 0; edge++) {
        if ((flattened[cell] >> edge & 1) != 0) {
          departure.include(cell, edge);
        }
      }
    }
    String repair = inverted + " inverted ten-node cell(s) were repaired by moving nodes";
    if (departure.isZero()) {
      progress.notice(repair + "; " + departure.describe());
    } else {
      progress.warning(
          repair + " and flattening edges; " + departure.describe() + ". A finer mesh does better");
    }
    return result;
  }
}
