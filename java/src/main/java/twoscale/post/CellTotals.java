package twoscale.post;

import org.jspecify.annotations.Nullable;
import twoscale.elasticity.MaterialLaw;
import twoscale.elasticity.Tensors;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;

/** Everything that is summed or maximized over the fine cells, from one pass over them. */
final class CellTotals {
  private static final int SMALLEST_PART = 1024;
  private static final int PARTS_PER_THREAD = 4;

  /** Twice the strain energy. */
  double work;

  double estimatedErrorSquared;
  double exactErrorSquared;
  double exactNormSquared;
  double maxVonMises;

  private CellTotals() {}

  /**
   * The totals over all ranks. Collective.
   *
   * @param cellErrors receives the estimated error of each of this rank's cells
   */
  static CellTotals of(Stresses stresses, @Nullable ExactSolution exact, float[] cellErrors) {
    ErrorEstimator estimator = new ErrorEstimator(stresses);
    Threads threads = stresses.space().threads();
    int cells = cellErrors.length;
    int count = Math.min(PARTS_PER_THREAD * threads.count(), 1 + cells / SMALLEST_PART);
    CellTotals[] parts = new CellTotals[count];
    Communicator communicator = stresses.space().communicator();
    communicator.collectively(
        () ->
            threads.forEach(
                count,
                k -> {
                  parts[k] = new CellTotals();
                  int from = Threads.bound(cells, k, count);
                  int to = Threads.bound(cells, k + 1, count);
                  parts[k].addCells(stresses, estimator, exact, from, to, cellErrors);
                }));
    return combined(parts, communicator);
  }

  private void addCells(
      Stresses stresses,
      ErrorEstimator estimator,
      @Nullable ExactSolution exact,
      int from,
      int to,
      float[] cellErrors) {
    CellBatch batch = stresses.newBatch();
    EnergyError error = exact == null ? null : new EnergyError(exact, stresses);
    LinearStrain scratch = new LinearStrain();
    MaterialLaw law = stresses.materials().law();
    for (int first = from; first < to; first += CellBatch.CAPACITY) {
      batch.load(first, to);
      addBatch(batch, law, estimator, scratch, cellErrors);
      if (error != null) {
        error.add(batch);
      }
    }
    if (error != null) {
      exactErrorSquared = error.errorSquared();
      exactNormSquared = error.normSquared();
    }
  }

  private void addBatch(
      CellBatch batch,
      MaterialLaw law,
      ErrorEstimator estimator,
      LinearStrain scratch,
      float[] cellErrors) {
    double[] stress = new double[6];
    for (int i = 0; i < batch.count; i++) {
      law.select(batch.first + i);
      law.stress(batch.strains, 6 * i, stress, 0);
      work += batch.volumes[i] * Tensors.product(batch.strains, 6 * i, stress, 0);
      maxVonMises = Math.max(maxVonMises, Tensors.vonMises(stress, 0));
      double squared = Math.max(0, estimator.squaredError(batch, i, law, scratch));
      estimatedErrorSquared += squared;
      cellErrors[batch.first + i] = (float) Math.sqrt(squared);
    }
  }

  private static CellTotals combined(CellTotals[] parts, Communicator communicator) {
    double[] sums = new double[4];
    double largest = 0;
    for (CellTotals part : parts) {
      sums[0] += part.work;
      sums[1] += part.estimatedErrorSquared;
      sums[2] += part.exactErrorSquared;
      sums[3] += part.exactNormSquared;
      largest = Math.max(largest, part.maxVonMises);
    }
    communicator.sum(sums);
    CellTotals totals = new CellTotals();
    totals.work = sums[0];
    totals.estimatedErrorSquared = sums[1];
    totals.exactErrorSquared = sums[2];
    totals.exactNormSquared = sums[3];
    totals.maxVonMises = communicator.max(largest);
    return totals;
  }
}
