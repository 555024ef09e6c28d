package twoscale.post;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.MaterialLaw;
import twoscale.parallel.IntList;
import twoscale.parallel.SharedNodes;
import twoscale.space.Space;

/**
 * Numbers the sides of each node, so that averages stay within one material. A node inside a
 * material has one side. A node on a jump has three: its stiffest cells, its softest, and the rest.
 * Where the moduli are alike but the {@link MaterialLaw#kind} jumps, that orders the sides instead.
 */
final class MaterialSides {
  /** Cells whose moduli differ by less than this factor count as one material. */
  static final double ALIKE = 1.1;

  private final Space space;
  private final int[] firstSide;

  /** For each node, the largest modulus around it and minus the least; empty for one material. */
  private final double[] extremes;

  /** The same for the kind; empty if there is only one. */
  private final double[] kinds;

  /** Numbers the sides of the chosen nodes, on which all ranks must agree. Collective. */
  MaterialSides(Space space, CellMaterials materials, IntPredicate chosen) {
    this.space = space;
    extremes = extremes(materials.law().moduli(), materials.indices());
    kinds = kindExtremes(materials);
    firstSide = new int[points(space) + 1];
    for (int node = 0; node < firstSide.length - 1; node++) {
      boolean jumps =
          modulusJumps(node) || (kinds.length > 0 && kinds[2 * node] > -kinds[2 * node + 1]);
      firstSide[node + 1] = firstSide[node] + (!chosen.test(node) ? 0 : jumps ? 3 : 1);
    }
  }

  /** How many points have sides: the nodes, and any periodic copies, whose sides mirror theirs. */
  static int points(Space space) {
    return space.links().areCopies() ? space.pointCount() : space.nodeCount();
  }

  int count() {
    return firstSide[firstSide.length - 1];
  }

  private boolean modulusJumps(int point) {
    return extremes.length > 0 && extremes[2 * point] > -ALIKE * extremes[2 * point + 1];
  }

  /** Whether any node may have more than one side. If not, no law needs to be selected. */
  boolean anyJump() {
    return extremes.length + kinds.length > 0;
  }

  /** The side of a node that one of its cells is on, given that cell's law. */
  int of(int node, MaterialLaw law) {
    int first = firstSide[node];
    if (firstSide[node + 1] == first + 1 || isStiffest(node, law)) {
      return first;
    }
    boolean least =
        modulusJumps(node)
            ? law.modulus() <= -ALIKE * extremes[2 * node + 1]
            : law.kind() == -kinds[2 * node + 1];
    return least ? first + 1 : first + 2;
  }

  /** Whether a cell with this law is on the first side of one of its points. */
  boolean isStiffest(int point, MaterialLaw law) {
    return modulusJumps(point)
        ? ALIKE * law.modulus() >= extremes[2 * point]
        : kinds.length == 0 || law.kind() == kinds[2 * point];
  }

  /** Whether a law is within the range of a node's own cells. */
  boolean covers(int node, MaterialLaw law) {
    double modulus = law.modulus();
    return (extremes.length == 0
            || (modulus <= ALIKE * extremes[2 * node]
                && ALIKE * modulus >= -extremes[2 * node + 1]))
        && (kinds.length == 0
            || modulusJumps(node)
            || law.kind() == kinds[2 * node]
            || law.kind() == -kinds[2 * node + 1]);
  }

  /** Sums some values for each side over the ranks that share its node. Collective. */
  void sum(double[] values, int width) {
    forEachCopy(
        (copy, node) -> {
          for (int i = 0; i < width * (firstSide[copy + 1] - firstSide[copy]); i++) {
            values[width * firstSide[node] + i] += values[width * firstSide[copy] + i];
          }
        });
    sumOverRanks(values, width);
    forEachCopy(
        (copy, node) ->
            System.arraycopy(
                values,
                width * firstSide[node],
                values,
                width * firstSide[copy],
                width * (firstSide[copy + 1] - firstSide[copy])));
  }

  /** A periodic copy and the node that it follows. */
  @FunctionalInterface
  private interface CopyVisitor {
    void visit(int copy, int node);
  }

  private void forEachCopy(CopyVisitor visitor) {
    for (int copy = space.nodeCount(), end = points(space); copy < end; copy++) {
      visitor.visit(copy, space.links().node(copy, 0));
    }
  }

  private void sumOverRanks(double[] values, int width) {
    SharedNodes shared = space.shared();
    int[] neighbours = shared.neighbours();
    int[][] places = new int[neighbours.length][];
    double[][] outgoing = new double[neighbours.length][];
    double[][] incoming = new double[neighbours.length][];
    for (int k = 0; k < neighbours.length; k++) {
      places[k] = sidesOf(shared.nodesSharedWith(k));
      outgoing[k] = new double[width * places[k].length];
      incoming[k] = new double[width * places[k].length];
      for (int i = 0; i < places[k].length; i++) {
        System.arraycopy(values, width * places[k][i], outgoing[k], width * i, width);
      }
    }
    space.communicator().exchange(neighbours, outgoing, incoming);
    for (int k = 0; k < neighbours.length; k++) {
      for (int i = 0; i < incoming[k].length; i++) {
        values[width * places[k][i / width] + i % width] += incoming[k][i];
      }
    }
  }

  /** The sides of a node are those from its first to the next node's first. */
  int first(int node) {
    return firstSide[node];
  }

  private int[] sidesOf(int[] nodes) {
    IntList sides = new IntList();
    for (int node : nodes) {
      for (int side = firstSide[node]; side < firstSide[node + 1]; side++) {
        sides.add(side);
      }
    }
    return sides.toArray();
  }

  /**
   * The extremes of the cells' values; empty if all ranks have one value. Collective.
   *
   * @param rows each cell's place in the values, or null if there is one value for all or for each
   */
  private double[] extremes(double[] values, int @Nullable [] rows) {
    double[] range = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (double value : values) {
      range[0] = Math.max(range[0], value);
      range[1] = Math.max(range[1], -value);
    }
    space.communicator().max(range);
    if (!(range[0] > -range[1])) {
      return new double[0];
    }
    double[] found = new double[2 * space.pointCount()];
    Arrays.fill(found, Double.NEGATIVE_INFINITY);
    LinearStrainKernels.widen(space, rows, values, found);
    forEachCopy(
        (copy, node) -> {
          found[2 * node] = Math.max(found[2 * node], found[2 * copy]);
          found[2 * node + 1] = Math.max(found[2 * node + 1], found[2 * copy + 1]);
        });
    space.shared().max(found, 2);
    forEachCopy((copy, node) -> System.arraycopy(found, 2 * node, found, 2 * copy, 2));
    return found;
  }

  /** The extremes of the kind. Collective. */
  private double[] kindExtremes(CellMaterials materials) {
    MaterialLaw first = materials.law();
    if (space.cellCount() > 0) {
      first.select(0);
    }
    double kind = space.cellCount() > 0 ? first.kind() : 0;
    boolean differs = kind != space.communicator().max(kind) && space.cellCount() > 0;
    if (!space.communicator().any(differs || materials.mayDifferInKind())) {
      return new double[0];
    }
    double[] ofCells = new double[space.cellCount()];
    space
        .threads()
        .forRanges(
            ofCells.length,
            (from, to) -> {
              MaterialLaw law = materials.law();
              for (int cell = from; cell < to; cell++) {
                law.select(cell);
                ofCells[cell] = law.kind();
              }
            });
    return extremes(ofCells, null);
  }

  /** Every node's {@link #first} side. Not to be changed. */
  int[] firsts() {
    return firstSide;
  }
}
