package twoscale.post;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import twoscale.InputException;
import twoscale.elasticity.Tensors;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Element;
import twoscale.mesh.Mesh;
import twoscale.mesh.NearestPoint;
import twoscale.mesh.Numbers;
import twoscale.mesh.Tetrahedron;
import twoscale.model.Probe;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;
import twoscale.space.CellFinder;
import twoscale.space.CellKernels;
import twoscale.space.Space;

/**
 * Points at which the displacement and the recovered stress are reported. Their cells, and the few
 * layers around them that linear cells need, are gathered on one rank, so that no reading depends
 * on the partition.
 */
public final class Probes {
  /** The gap between a curved surface and its facets is at most this share of their edges. */
  private static final double GAP_PER_EDGE = 0.1;

  /** And at most this share of the diagonal, on any mesh that resembles the part. */
  private static final double GAP_PER_DIAGONAL = 0.02;

  /** Cells whose distances differ by less than this share of the diagonal are equally near. */
  private static final double TIE = 1e-10;

  private static final int VALUES_PER_READING = 9;

  private final List<Probe> probes;

  private final int[][] nearest;

  /** This rank's cells around the probes, ascending. */
  private final int[] cells;

  /** On the first rank, for each probe, the nearest of the gathered cells. */
  private final IntList[] hosts;

  /** The displacement, and the stress as xx, yy, zz, xy, yz, xz. */
  @SuppressWarnings("ArrayRecordComponent") // Readings are reported, never compared.
  public record Reading(double[] displacement, double[] stress) {
    public double vonMises() {
      return Tensors.vonMises(stress, 0);
    }
  }

  private Probes(List<Probe> probes, int[][] nearest, int[] cells, IntList[] hosts) {
    this.nearest = nearest;
    this.probes = List.copyOf(probes);
    this.cells = cells;
    this.hosts = hosts;
  }

  /**
   * Finds the probes' cells. One that is just outside, as a point of a curved surface is outside
   * its facets, moves to the nearest point of the mesh. Collective.
   *
   * @throws InputException on every rank, if a probe is farther outside
   */
  public static Probes locate(Space space, List<Probe> probes) {
    if (probes.isEmpty()) {
      return new Probes(probes, new int[0][], new int[0], new IntList[0]);
    }
    int[][] nearest = nearestCells(space, probes);
    BitSet around = new BitSet();
    for (int[] some : nearest) {
      Arrays.stream(some).forEach(around::set);
    }
    for (int layer = 0; space.order() == 1 && layer < StressRecovery.LAYERS; layer++) {
      addLayer(space, around);
    }
    int[] cells = around.stream().toArray();
    return new Probes(probes, nearest, cells, gatherHosts(space.communicator(), nearest, cells));
  }

  /** Those of this rank's cells that hold one of the probes. Not to be changed. */
  public int[] cellsAt(int probe) {
    return nearest[probe];
  }

  /** The readings by name, the same on every rank. Collective. */
  Map<String, Reading> read(Stresses stresses, CellTotals.Estimator estimator) {
    Map<String, Reading> readings = new LinkedHashMap<>();
    if (probes.isEmpty()) {
      return readings;
    }
    Communicator communicator = stresses.space().communicator();
    Excerpt excerpt = Excerpt.gather(stresses, cells, estimator.stressesAtPoints(cells));
    double[] values =
        communicator.broadcast(
            communicator.collectively(
                () -> communicator.rank() == 0 ? readAll(excerpt) : new double[0]),
            0);
    for (int i = 0; i < probes.size(); i++) {
      int at = VALUES_PER_READING * i;
      readings.put(
          probes.get(i).name(),
          new Reading(
              Arrays.copyOfRange(values, at, at + 3), Arrays.copyOfRange(values, at + 3, at + 9)));
    }
    return readings;
  }

  private double[] readAll(Excerpt excerpt) {
    double[] values = new double[VALUES_PER_READING * probes.size()];
    for (int i = 0; i < probes.size(); i++) {
      int host = excerpt.stiffest(hosts[i].toArray());
      Element element = excerpt.element;
      double[] weights =
          NearestPoint.in(
                  element, excerpt.coordinates, excerpt.cells, host, probes.get(i).position())
              .weights();
      int at = VALUES_PER_READING * i;
      for (int axis = 0; axis < 3; axis++) {
        values[at + axis] =
            element.interpolate(
                excerpt.displacement, excerpt.cells, element.size() * host, weights, axis);
      }
      double[] stress =
          element.order() == 1
              ? StressRecovery.inCell(excerpt, host, weights)
              : excerpt.recoveredStress(host, weights);
      System.arraycopy(stress, 0, values, at + 3, 6);
    }
    return values;
  }

  private static int[][] nearestCells(Space space, List<Probe> probes) {
    BoundingBox bounds = BoundingBox.of(space.coarse().coordinates());
    double reach = GAP_PER_DIAGONAL * bounds.diagonal();
    CellFinder finder = new CellFinder(space);
    double[] distances = new double[probes.size()];
    space
        .threads()
        .forEach(
            probes.size(), i -> distances[i] = finder.distance(probes.get(i).position(), reach));
    space.communicator().min(distances);
    int[][] nearest = new int[probes.size()][];
    double[] gaps = new double[probes.size()];
    for (int i = 0; i < nearest.length; i++) {
      double within = Math.min(reach, distances[i]) + TIE * bounds.diagonal();
      nearest[i] = finder.cellsWithin(probes.get(i).position(), within);
      for (int cell : nearest[i]) {
        gaps[i] = Math.max(gaps[i], GAP_PER_EDGE * userEdge(space, cell));
      }
    }
    space.communicator().max(gaps);
    for (int i = 0; i < nearest.length; i++) {
      if (distances[i] > gaps[i]) {
        throw outside(probes.get(i), bounds);
      }
    }
    return nearest;
  }

  private static InputException outside(Probe probe, BoundingBox bounds) {
    return new InputException(
        String.format(
            "%s: probe \"%s\" at %s is outside the body. The mesh reaches %s",
            probe.place(), probe.name(), Numbers.point(probe.position(), 0), bounds.describe()));
  }

  /** The size of the user's cell that a fine cell came from: no split improves its facets. */
  private static double userEdge(Space space, int fineCell) {
    if (space.voxels() != null) {
      return Math.sqrt(
          Tetrahedron.distanceSquared(space.coordinates(), space.cells()[0], space.cells()[3]));
    }
    Mesh coarse = space.coarse();
    int found = Arrays.binarySearch(space.cellStart(), fineCell);
    int cell = space.coarseCells()[found >= 0 ? found : -found - 2];
    double squared = 0;
    for (int edge = 0; edge < 6; edge++) {
      int a = coarse.vertex(cell, Tetrahedron.edgeCorner(edge, 0));
      int b = coarse.vertex(cell, Tetrahedron.edgeCorner(edge, 1));
      squared = Math.max(squared, Tetrahedron.distanceSquared(coarse.coordinates(), a, b));
    }
    return Math.scalb(Math.sqrt(squared), coarse.ancestry().splits());
  }

  /** Adds the cells that share a point with a marked cell of any rank. */
  private static void addLayer(Space space, BitSet marked) {
    int[] corners = space.cells();
    long[] mine =
        marked.stream()
            .flatMap(cell -> Arrays.stream(corners, 4 * cell, 4 * cell + 4))
            .distinct()
            .mapToLong(point -> space.keys()[point])
            .toArray();
    KeyIndex reached = new KeyIndex();
    for (long[] keys : space.communicator().allGather(mine)) {
      Arrays.stream(keys).forEach(reached::intern);
    }
    byte[] isReached = new byte[space.pointCount()];
    space
        .threads()
        .forRanges(
            isReached.length,
            (from, to) -> {
              for (int point = from; point < to; point++) {
                isReached[point] = (byte) (reached.get(space.keys()[point]) >= 0 ? 1 : 0);
              }
            });
    // Only linear cells have layers, so these points are corners.
    for (int cell : CellKernels.withFlag(space, isReached)) {
      marked.set(cell);
    }
  }

  private static IntList[] gatherHosts(Communicator communicator, int[][] nearest, int[] cells) {
    int offset = Math.toIntExact(communicator.exclusiveSum((long) cells.length));
    IntList pairs = new IntList();
    IntList[] hosts = new IntList[nearest.length];
    for (int probe = 0; probe < nearest.length; probe++) {
      hosts[probe] = new IntList();
      for (int cell : nearest[probe]) {
        pairs.add(probe);
        pairs.add(offset + Arrays.binarySearch(cells, cell));
      }
    }
    for (int[] fromRank : communicator.gather(pairs.toArray(), 0)) {
      for (int at = 0; at < fromRank.length; at += 2) {
        hosts[fromRank[at]].add(fromRank[at + 1]);
      }
    }
    return hosts;
  }
}
