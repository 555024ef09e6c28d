package twoscale.space;

import java.util.Arrays;
import java.util.stream.Collectors;
import twoscale.InputException;
import twoscale.mesh.Blend;
import twoscale.mesh.Facets;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.mesh.Numbers;
import twoscale.mesh.SmoothFaces;
import twoscale.mesh.Vectors;
import twoscale.model.Region;
import twoscale.parallel.IntList;

/** Turns a face that the user pointed at into a group of the coarse mesh. */
final class FaceRegion {
  private static final int MOST_NAMED = 6;

  private FaceRegion() {}

  static Group group(Mesh coarse, Region.FaceNear region, String place) {
    SmoothFaces faces = coarse.smoothFaces();
    double[] position = {region.x(), region.y(), region.z()};
    if (!Double.isFinite(Vectors.length(position))) {
      throw new InputException(place + ": the position of the face is not finite, or too far away");
    }
    int[] nearest = faces.nearest(position);
    if (nearest.length != 1) {
      throw new InputException(
          place
              + ": "
              + nearest.length
              + " faces are equally near to "
              + Numbers.point(position, 0)
              + ". Give a position within one, such as "
              + Arrays.stream(nearest)
                  .limit(MOST_NAMED)
                  .mapToObj(faces::coordinatesOf)
                  .collect(Collectors.joining(" or ")));
    }
    IntList members = new IntList();
    for (int facet : faces.facetsOf(nearest[0])) {
      addPieces(coarse, faces.facets(), facet, members);
    }
    return new Group("", Group.UNNUMBERED, 2, members.toArray());
  }

  /** Adds the coarse faces that a facet of the user's mesh was split into. */
  private static void addPieces(Mesh coarse, Facets facets, int facet, IntList members) {
    int shift = 3 * coarse.ancestry().splits();
    int cell = facets.cell(facet);
    for (int i = 4 * (cell << shift); i < 4 * ((cell + 1) << shift); i++) {
      if (coarse.topology().neighbour(i / 4, i % 4) < 0) {
        int[] vertices = coarse.face(i / 4, i % 4);
        if (facets.with(Blend.centreOf(coarse, vertices).vertices())[0] == facet) {
          Arrays.stream(vertices).forEach(members::add);
        }
      }
    }
  }
}
