package twoscale.mesh;

import java.util.Arrays;
import twoscale.parallel.KeyIndex;

/** The points that a rank creates while it refines: where they are, and what they came from. */
public final class FinePoints {
  /** The point lies on a vertex, edge or face that a cell of another rank has too. */
  static final int BORDER = 1;

  /** The point lies inside an edge or face of an unrefined cell. */
  static final int ON_UNREFINED = 2;

  private final Mesh coarse;
  private final Lattice lattice;
  private final Zone zone;
  private final int[] cellRanks;
  private final int rank;

  /** Whether any point can lie on another rank's cell, or on an unrefined one beside the zone. */
  private final boolean hasBorders;

  private final Midpoints midpoints;
  private final KeyIndex ofVertex = new KeyIndex();
  private final int[] vertices = new int[4];
  private final double[] weights = new double[4];
  private long[] keys;
  private byte[] births;
  private byte[] flags;

  /** What is known of the entities of the cell being worked on, by support. */
  private final int[] entityCell = new int[16];

  private final int[] entityLowest = new int[16];
  private final byte[] entityFlags = new byte[16];

  FinePoints(Mesh coarse, Zone zone, int[] cellRanks, int rank, int capacity) {
    this.coarse = coarse;
    this.zone = zone;
    this.cellRanks = cellRanks;
    this.rank = rank;
    hasBorders = !zone.isUniform() || !isAll(cellRanks, rank);
    lattice = new Lattice(coarse);
    midpoints = new Midpoints(capacity);
    keys = new long[capacity];
    births = new byte[capacity];
    flags = new byte[capacity];
    Arrays.fill(entityCell, -1);
  }

  public Lattice lattice() {
    return lattice;
  }

  public int count() {
    return midpoints.count();
  }

  public double[] coordinates() {
    return midpoints.coordinates();
  }

  public long key(int point) {
    return keys[point];
  }

  /** The rank of the lowest coarse cell that contains the point. */
  public int home(int point) {
    return cellRanks[Lattice.cell(keys[point])];
  }

  /** The split that made the point; 0 for a coarse vertex. */
  public int birth(int point) {
    return births[point];
  }

  boolean is(int flag, int point) {
    return (flags[point] & flag) != 0;
  }

  /** One end of the edge that the point halves; -1 for a coarse vertex or a centroid. */
  public int parent(int point, int end) {
    return midpoints.parent(point, end);
  }

  /** The middle of an edge, or -1. */
  int find(int a, int b) {
    return midpoints.find(a, b);
  }

  /** The point at a corner of a coarse cell, created if need be. */
  int corner(int cell, int corner) {
    int vertex = coarse.vertex(cell, corner);
    int point = ofVertex.get(vertex);
    if (point < 0) {
      double[] xyz = coarse.coordinates();
      point = midpoints.add(xyz[3 * vertex], xyz[3 * vertex + 1], xyz[3 * vertex + 2]);
      ofVertex.put(vertex, point);
      describe(point, cell, (long) Lattice.ONE << (16 * corner), 0);
    }
    return point;
  }

  /** The middle of an edge within a coarse cell, created if need be. */
  int middle(int cell, int a, int b) {
    int point = midpoints.find(a, b);
    return point >= 0 ? point : addMiddle(cell, a, b);
  }

  private int addMiddle(int cell, int a, int b) {
    int point = midpoints.addMiddle(a, b);
    long position = (lattice.positionIn(cell, keys[a]) + lattice.positionIn(cell, keys[b])) >>> 1;
    describe(point, cell, position, Math.max(births[a], births[b]) + 1);
    return point;
  }

  /** Adds the centroid of the first four of some points. It counts as made by the last split. */
  int addCentroid(int cell, int[] corners) {
    double[] xyz = coordinates();
    int point =
        midpoints.add(
            Tetrahedron.centroid(xyz, corners, 0, 0),
            Tetrahedron.centroid(xyz, corners, 0, 1),
            Tetrahedron.centroid(xyz, corners, 0, 2));
    long sum = 0;
    for (int corner = 0; corner < 4; corner++) {
      sum += lattice.positionIn(cell, keys[corners[corner]]);
    }
    describe(point, cell, sum >>> 2, zone.levels());
    return point;
  }

  private void describe(int point, int cell, long position, int birth) {
    if (point == keys.length) {
      int capacity = point + point / 2 + 4;
      keys = Arrays.copyOf(keys, capacity);
      births = Arrays.copyOf(births, capacity);
      flags = Arrays.copyOf(flags, capacity);
    }
    int support = Lattice.support(position);
    if (entityCell[support] != cell) {
      surveyEntity(cell, support);
    }
    int lowest = entityLowest[support];
    long home = lattice.moved(position, cell, lowest);
    keys[point] = Lattice.key(lowest, home);
    births[point] = (byte) birth;
    flags[point] = entityFlags[support];
    if (birth > 0 && coarse.isCurved()) {
      for (int corner = 0; corner < 4; corner++) {
        weights[corner] = (double) Lattice.weight(home, corner) / Lattice.ONE;
      }
      Curvature.place(coarse, lowest, weights, coordinates(), 3 * point);
    }
  }

  private void surveyEntity(int cell, int support) {
    int count = lattice.vertices(cell, support, vertices);
    Topology topology = coarse.topology();
    int lowest = count == 4 ? cell : topology.nextCellWith(vertices, count, -1);
    int found = 0;
    for (int other = lowest;
        other >= 0 && count < 4 && hasBorders;
        other = topology.nextCellWith(vertices, count, other)) {
      found |= cellRanks[other] != rank ? BORDER : 0;
      found |= count > 1 && !zone.conforms(other) ? ON_UNREFINED : 0;
    }
    entityCell[support] = cell;
    entityLowest[support] = lowest;
    entityFlags[support] = (byte) found;
  }

  private static boolean isAll(int[] values, int value) {
    for (int each : values) {
      if (each != value) {
        return false;
      }
    }
    return true;
  }
}
