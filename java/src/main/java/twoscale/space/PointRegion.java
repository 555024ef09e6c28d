package twoscale.space;

import twoscale.InputException;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Numbers;
import twoscale.mesh.Vectors;
import twoscale.model.Region;
import twoscale.parallel.Communicator;

/** Finds the node at a position that the user typed. */
final class PointRegion {
  /** Of the mesh's diagonal: enough for coordinates typed with six digits. */
  private static final double TOLERANCE = 1e-5;

  private PointRegion() {}

  /** The node on the rank that owns it, and nothing on the others. Collective. */
  static int[] ownedNode(Space space, Region.Point point, String place) {
    double[] position = {point.x(), point.y(), point.z()};
    double[] xyz = space.coarse().coordinates();
    double tolerance = TOLERANCE * BoundingBox.of(xyz).diagonal();
    int vertex = nearest(position, xyz, space.coarse().vertexCount());
    double distance = Vectors.distance(position, xyz, vertex);
    if (distance <= tolerance && space.voxels() == null) {
      int node = space.nodeOfVertex(vertex);
      return node >= 0 && space.shared().owns(node) ? new int[] {node} : new int[0];
    }
    Communicator communicator = space.communicator();
    int node = nearest(position, space.coordinates(), space.nodeCount());
    double mine =
        node < 0 ? Double.MAX_VALUE : Vectors.distance(position, space.coordinates(), node);
    double least = communicator.min(mine);
    if (!(least <= tolerance)) {
      throw new InputException(
          place
              + ": the region selects nothing: the mesh has no vertex at the point "
              + Numbers.point(position, 0)
              + (space.voxels() == null
                  ? ". The nearest is " + Numbers.point(xyz, vertex)
                  : ". The nearest corner of a solid voxel is "
                      + Numbers.text(least, 3)
                      + " away"));
    }
    long finder = communicator.min(mine == least ? (long) communicator.rank() : Long.MAX_VALUE);
    return finder == communicator.rank() ? new int[] {node} : new int[0];
  }

  private static int nearest(double[] position, double[] xyz, int count) {
    int nearest = -1;
    double least = 0;
    for (int point = 0; point < count; point++) {
      double distance = Vectors.distance(position, xyz, point);
      if (nearest < 0 || distance < least) {
        nearest = point;
        least = distance;
      }
    }
    return nearest;
  }
}
