package twoscale.solver.auto;

import java.util.ArrayList;
import java.util.List;
import twoscale.linalg.NodeLists;
import twoscale.linalg.Prolongation;
import twoscale.space.Hierarchy;
import twoscale.space.NestedMesh;
import twoscale.space.Space;

/** The nested meshes by depth below the finest, built when first needed and kept for all steps. */
final class Meshes {
  /** A mesh with fewer nodes is cheaper to factorize than to thin. */
  static final int FEWEST_TO_THIN = 2000;

  private final Hierarchy hierarchy;
  private final List<NestedMesh> meshes = new ArrayList<>();

  Meshes(Space space) {
    hierarchy = new Hierarchy(space);
    meshes.add(hierarchy.finest());
  }

  /** Whether there is a level at this depth. Collective. */
  boolean has(int depth) {
    return depth < meshes.size() || (has(depth - 1) && hierarchy.canCoarsen(at(depth - 1)));
  }

  /** Whether the level at this depth is a mesh that the finer ones were split from. */
  boolean isNested(int depth) {
    return depth <= meshes.get(0).splits();
  }

  /** Collective the first time. */
  NestedMesh at(int depth) {
    while (meshes.size() <= depth) {
      meshes.add(hierarchy.coarser(meshes.get(meshes.size() - 1)));
    }
    return meshes.get(depth);
  }

  /** A mesh's nodes with no enrichment. */
  Level.Nodes plainNodes(int depth) {
    NestedMesh mesh = at(depth);
    return new Level.Nodes(
        mesh.parts(), mesh.shared(), null, null, node -> hierarchy.key(mesh, node));
  }

  /** For each vertex of the mesh a jump coarser, the scale's nodes where its hat is positive. */
  Patches patches(Level level, int jump) {
    NodeLists vertices = parents(level.depth);
    if (level.nodes.sites != null) {
      vertices = vertices.select(level.nodes.sites);
    }
    for (int depth = level.depth + 1; depth < level.depth + jump; depth++) {
      vertices = vertices.through(parents(depth), at(depth + 1).nodeCount());
    }
    int depth = level.depth + jump;
    return new Patches(vertices.transposed(at(depth).nodeCount()), plainNodes(depth));
  }

  private NodeLists parents(int depth) {
    Prolongation p = at(depth + 1).toFiner();
    return new NodeLists(p.rowStart(), p.columns());
  }
}
