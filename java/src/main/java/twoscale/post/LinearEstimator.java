package twoscale.post;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.MaterialLaw;
import twoscale.linalg.Heap;
import twoscale.parallel.IntList;
import twoscale.space.CellKernels;
import twoscale.space.CellNodes;
import twoscale.space.Links;
import twoscale.space.Space;

/**
 * Zienkiewicz and Zhu's estimate of the discretization error: the energy of the difference between
 * each cell's constant elastic strain and the continuous strain that averaging at the nodes gives.
 */
final class LinearEstimator implements CellTotals.Estimator {
  private static final int WIDTH = LinearStrainKernels.WIDTH;

  private final Space space;
  private final Stresses stresses;
  private final LinearStrainKernels kernels;
  private final LinearStrainKernels.Averages averages;
  private final float[] cellPeaks;

  /** Averages the strains. Collective. */
  LinearEstimator(Stresses stresses) {
    this.stresses = stresses;
    space = stresses.space();
    kernels = new LinearStrainKernels(stresses);
    averages = average();
    Heap.reuseDropped(0);
    cellPeaks = new float[space.cellCount()];
  }

  private LinearStrainKernels.Averages average() {
    MaterialSides sides = new MaterialSides(space, stresses.materials(), node -> true);
    int[] firstSide = sides.anyJump() ? sides.firsts() : null;
    byte[] ofCorners = sides.anyJump() ? cornerSides(sides) : null;
    double[] values = new double[Math.multiplyExact(WIDTH, sides.count())];
    kernels.addToAverages(firstSide, ofCorners, values);
    sides.sum(values, WIDTH);
    kernels.divide(values);
    int[] hanging = hangingCorners();
    return new LinearStrainKernels.Averages(
        values, firstSide, ofCorners, hanging, blends(hanging, sides, values));
  }

  @Override
  public void addCells(
      int from, int to, @Nullable ExactSolution exact, CellTotals totals, float[] cellErrors) {
    kernels.errors(from, to, averages, cellPeaks, cellErrors, totals);
    if (exact != null) {
      new EnergyError(exact, stresses, kernels).add(from, to, totals);
    }
  }

  @Override
  public float[] cellPeaks() {
    return cellPeaks;
  }

  @Override
  public double[] peakIn(int cell) {
    double[] value = new double[1];
    stresses.vonMises(cell, cell + 1, value);
    return new double[] {
      space.centre(cell, 0), space.centre(cell, 1), space.centre(cell, 2), value[0]
    };
  }

  private byte[] cornerSides(MaterialSides sides) {
    byte[] ofCorners = new byte[space.cellCount()];
    byte[] jumps = new byte[space.pointCount()];
    for (int node = 0, end = MaterialSides.points(space); node < end; node++) {
      jumps[node] = (byte) (sides.first(node + 1) > sides.first(node) + 1 ? 1 : 0);
    }
    int[] cells = space.cells();
    int[] beside = CellKernels.withFlag(space, jumps);
    space
        .threads()
        .forRanges(
            beside.length,
            (from, to) -> {
              MaterialLaw law = stresses.materials().law();
              for (int k = from; k < to; k++) {
                int cell = beside[k];
                law.select(cell);
                for (int corner = 0; corner < 4; corner++) {
                  int node = cells[4 * cell + corner];
                  if (jumps[node] != 0) {
                    ofCorners[cell] |=
                        (byte) ((sides.of(node, law) - sides.first(node)) << (2 * corner));
                  }
                }
              }
            });
    return ofCorners;
  }

  private int[] hangingCorners() {
    IntList corners = new IntList();
    BitSet hanging = new BitSet();
    hanging.set(MaterialSides.points(space), space.pointCount());
    for (int cell : CellNodes.cellsWith(space, hanging)) {
      for (int at = 4 * cell; at < 4 * cell + 4; at++) {
        if (space.cells()[at] >= space.nodeCount()) {
          corners.add(at);
        }
      }
    }
    return corners.toArray();
  }

  /** A hanging point follows those of its coarse vertices that touch the same material. */
  private double[] blends(int[] hanging, MaterialSides sides, double[] values) {
    double[] blends = new double[WIDTH * hanging.length];
    Links links = space.links();
    MaterialLaw law = stresses.materials().law();
    for (int i = 0; i < hanging.length; i++) {
      int point = space.cells()[hanging[i]];
      law.select(hanging[i] / 4);
      for (int k = 0; k < links.count(point); k++) {
        int node = links.node(point, k);
        int at = WIDTH * sides.of(node, law);
        boolean counts = sides.covers(node, law) && values[at + LinearStrainKernels.WEIGHT] > 0;
        for (int c = 0; counts && c < WIDTH; c++) {
          blends[WIDTH * i + c] += links.weight(point, k) * values[at + c];
        }
      }
    }
    return blends;
  }
}
