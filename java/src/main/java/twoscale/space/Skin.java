package twoscale.space;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import twoscale.mesh.Blend;
import twoscale.mesh.Element;
import twoscale.mesh.Facets;
import twoscale.mesh.Mesh;
import twoscale.parallel.IntList;

/** This rank's fine triangles on the boundary, facing outward, coarse face by coarse face. */
final class Skin {
  final Element triangle;

  /** The points of the triangles on each coarse face. */
  final int[][] triangles;

  /** The three vertices of the user's face that each coarse face is part of. Voxels have none. */
  final int[][] userFaces;

  /** The corners of all the triangles, each once. */
  final int[] corners;

  private final Mesh coarse;
  private @Nullable Facets facets;

  Skin(Space space) {
    coarse = space.coarse();
    triangle = new Element(3, space.order());
    triangles = Boundary.triangles(space);
    int[] cells = space.coarseCells();
    IntList faces = space.voxels() == null ? space.outerFaces() : new IntList();
    userFaces = new int[faces.size()][];
    for (int i = 0; i < userFaces.length; i++) {
      int[] vertices = coarse.face(cells[faces.get(i) / 4], faces.get(i) % 4);
      userFaces[i] = Blend.centreOf(coarse, vertices).vertices();
    }
    BitSet used = new BitSet(space.pointCount());
    for (int[] piece : triangles) {
      for (int at = 0; at < piece.length; at += triangle.size()) {
        used.set(piece[at]);
        used.set(piece[at + 1]);
        used.set(piece[at + 2]);
      }
    }
    corners = used.stream().toArray();
  }

  /** The boundary of the user's mesh. */
  Facets facets() {
    if (facets == null) {
      facets = new Facets(coarse.original());
    }
    return facets;
  }
}
