package twoscale.space;

import java.util.BitSet;
import twoscale.mesh.Element;
import twoscale.mesh.Mesh;
import twoscale.mesh.Quadrature;
import twoscale.mesh.Tetrahedron;
import twoscale.model.Region;
import twoscale.model.Support;
import twoscale.voxel.VoxelShare;

/**
 * Finds the centroid of a support's region: that of its volume, or else of its area, its length or
 * its points.
 */
final class RegionCentre {
  private static final Quadrature[] RULES = {
    Quadrature.centroid(1), Quadrature.SEGMENT, Quadrature.TRIANGLE, Quadrature.TETRAHEDRON
  };

  private final Space space;

  /** For each dimension, the three first moments and then the measure. */
  private final double[] sums = new double[16];

  private RegionCentre(Space space) {
    this.space = space;
  }

  /** The centroid of what a support selects. Collective. */
  static double[] of(Space space, Support support, FineSelection selection) {
    BitSet held = selection.points();
    RegionCentre centre = new RegionCentre(space);
    Region region = support.region();
    VolumeRegion cells = selection.cells();
    if (space.voxels() != null && cells != null) {
      centre.addVoxels(cells);
    } else if (region instanceof Region.Everywhere) {
      centre.addCoarse(3, everyCell(space.coarse()));
    } else if (space.voxels() == null
        && (RegionUse.isGroup(region) || selection.dimension() == 3)) {
      CoarseSelection group = RegionUse.support(space.coarse(), region, support.place());
      centre.addCoarse(3, group.cells());
      centre.addCoarse(2, group.faces());
      centre.addCoarse(1, group.edges());
    } else if (selection.dimension() > 0) {
      Element simplex = new Element(selection.dimension() + 1, space.order());
      for (int at = 0; at < selection.simplices().length; at += simplex.size()) {
        centre.add(simplex, space.coordinates(), selection.simplices(), at);
      }
    }
    for (int node = held.nextSetBit(0); node >= 0; node = held.nextSetBit(node + 1)) {
      if (node < space.nodeCount() && space.shared().owns(node)) {
        centre.add(new Element(1, 1), space.coordinates(), new int[] {node}, 0);
      }
    }
    return centre.centroid();
  }

  private void addVoxels(VolumeRegion region) {
    Element cell = new Element(4, 1);
    for (int first = 0; first < space.cellCount(); first += VoxelShare.CELLS) {
      int count = region.hasVoxelOf(space, first) ? VoxelShare.CELLS : 0;
      for (int k = 0; k < count; k++) {
        add(cell, space.coordinates(), space.cells(), 4 * (first + k));
      }
    }
  }

  private static BitSet everyCell(Mesh coarse) {
    BitSet all = new BitSet();
    all.set(0, coarse.cellCount());
    return all;
  }

  /** Adds this rank's coarse cells, faces or edges, numbered as in a {@link CoarseSelection}. */
  private void addCoarse(int dimension, BitSet members) {
    Mesh coarse = space.coarse();

    Element cell = new Element(4, coarse.isCurved() ? 2 : 1);
    Element simplex = new Element(dimension + 1, cell.order());
    int perCell = dimension == 3 ? 1 : dimension == 2 ? 4 : 6;

    int[] points = new int[simplex.size()];
    for (int i = members.nextSetBit(0); i >= 0; i = members.nextSetBit(i + 1)) {
      if (space.cellRanks()[i / perCell] == space.communicator().rank()) {
        double[] xyz = coarse.points(i / perCell);
        for (int k = 0; k < points.length; k++) {
          points[k] =
              cell.between(
                  corner(dimension, i % perCell, simplex.end(k, 0)),
                  corner(dimension, i % perCell, simplex.end(k, 1)));
        }
        add(simplex, xyz, points, 0);
      }
    }
  }

  private static int corner(int dimension, int member, int k) {
    return switch (dimension) {
      case 1 -> Tetrahedron.edgeCorner(member, k);
      case 2 -> Tetrahedron.faceCorner(member, k);
      default -> k;
    };
  }

  private void add(Element simplex, double[] xyz, int[] points, int start) {
    int dimension = simplex.corners() - 1;
    Quadrature rule = simplex.order() == 1 ? Quadrature.centroid(dimension + 1) : RULES[dimension];
    for (int sample = 0; sample < rule.size(); sample++) {
      double[] place = rule.place(sample);
      double weight = rule.weight(sample) * simplex.measure(xyz, points, start, place);
      for (int axis = 0; axis < 3; axis++) {
        sums[4 * dimension + axis] += weight * simplex.interpolate(xyz, points, start, place, axis);
      }
      sums[4 * dimension + 3] += weight;
    }
  }

  private double[] centroid() {
    space.communicator().sum(sums);
    int at = 12;
    while (at > 0 && sums[at + 3] == 0) {
      at -= 4;
    }
    double measure = sums[at + 3];
    return new double[] {sums[at] / measure, sums[at + 1] / measure, sums[at + 2] / measure};
  }
}
