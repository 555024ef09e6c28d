package twoscale.space;

import java.util.Arrays;
import twoscale.mesh.FineMesh;
import twoscale.mesh.FinePoints;
import twoscale.parallel.IntList;

/** Which split made each point of a {@link Space}, and which points it is the mean of. */
final class FineLineage {
  private final byte[] births;

  /** Two for each point. A centroid has instead the complement of its place in the next array. */
  private final int[] parents;

  private final int[] centroidParents;

  /** Of points that each halve an edge, but for the coarse vertices. */
  FineLineage(byte[] births, int[] parents) {
    this.births = births;
    this.parents = parents;
    centroidParents = new int[0];
  }

  FineLineage(FineMesh mesh, Numbering numbering) {
    FinePoints points = mesh.points();
    int[] newIndex = numbering.newIndex;
    births = new byte[numbering.oldIndex.length];
    parents = new int[2 * births.length];
    IntList corners = new IntList();
    for (int point = 0; point < births.length; point++) {
      int old = numbering.oldIndex[point];
      births[point] = (byte) points.birth(old);
      if (points.parent(old, 0) >= 0) {
        parents[2 * point] = newIndex[points.parent(old, 0)];
        parents[2 * point + 1] = newIndex[points.parent(old, 1)];
      } else if (births[point] > 0) {
        parents[2 * point] = ~corners.size();
        for (int corner = 0; corner < 4; corner++) {
          corners.add(newIndex[mesh.cornerAround(old, corner)]);
        }
      }
    }
    centroidParents = corners.toArray();
  }

  /** The same after the points got new indices. Any further ones have no parents. */
  FineLineage(FineLineage old, int[] newIndex, int count) {
    births = new byte[count];
    parents = new int[2 * count];
    for (int point = 0; point < newIndex.length; point++) {
      births[newIndex[point]] = old.births[point];
      for (int k = 0; k < 2; k++) {
        int parent = old.parents[2 * point + k];
        parents[2 * newIndex[point] + k] = parent < 0 ? parent : newIndex[parent];
      }
    }
    centroidParents = Arrays.stream(old.centroidParents).map(point -> newIndex[point]).toArray();
  }

  /** The split that made the point; 0 for a coarse vertex. */
  int birth(int point) {
    return births[point];
  }

  /** Whether every point but the coarse vertices halves an edge. */
  boolean onlyHalves() {
    return centroidParents.length == 0;
  }

  int countBornBefore(int split) {
    int count = 0;
    for (byte birth : births) {
      count += (birth - split) >>> 31;
    }
    return count;
  }

  byte[] births() {
    return births;
  }

  /** Two for each point, if it {@link #onlyHalves}. */
  int[] parents() {
    return parents;
  }

  /** How many points this one, which is no coarse vertex, is the mean of. */
  int parentCount(int point) {
    return parents[2 * point] < 0 ? 4 : 2;
  }

  int parent(int point, int k) {
    return parents[2 * point] < 0
        ? centroidParents[~parents[2 * point] + k]
        : parents[2 * point + k];
  }
}
