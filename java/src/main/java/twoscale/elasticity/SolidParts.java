package twoscale.elasticity;

import java.util.List;
import java.util.function.IntConsumer;
import twoscale.mesh.Bodies;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Vectors;
import twoscale.space.Space;
import twoscale.voxel.VoxelShare;

/** The parts of a space that can only move as one: a mesh's bodies, or a grid's pieces. */
interface SolidParts {
  static SolidParts of(Space space) {
    VoxelShare voxels = space.voxels();
    return voxels == null
        ? new OfMesh(space, space.coarse().original().bodies())
        : new OfGrid(space, voxels);
  }

  int count();

  BoundingBox bounds(int member);

  /** Words by which a user can find one. */
  String describe(int member);

  /** The points at which two of them hold each other. */
  List<Assembly.Pivot> pivots();

  /** Visits those that have a point, or one of them if the {@link #pivots} tell the rest. */
  void forEachAt(int point, IntConsumer visitor);

  /** A mesh's bodies. */
  record OfMesh(Space space, Bodies bodies) implements SolidParts {
    @Override
    public int count() {
      return bodies.count();
    }

    @Override
    public BoundingBox bounds(int member) {
      return bodies.bounds(member);
    }

    @Override
    public String describe(int member) {
      return bodies.describe(member);
    }

    @Override
    public List<Assembly.Pivot> pivots() {
      double[] xyz = space.coarse().coordinates();
      return bodies.joints().stream()
          .map(
              joint ->
                  new Assembly.Pivot(Vectors.at(xyz, joint.vertex()), joint.body(), joint.other()))
          .toList();
    }

    @Override
    public void forEachAt(int point, IntConsumer visitor) {
      if (bodies.count() == 1) {
        visitor.accept(0);
        return;
      }
      int[] around = space.userVertices(point);
      visitor.accept(
          bodies.of(space.coarse().original().topology().nextCellWith(around, around.length, -1)));
    }
  }

  /** A grid's pieces. An edge or a corner of a voxel is not trusted to hold one. */
  record OfGrid(Space space, VoxelShare voxels) implements SolidParts {
    @Override
    public int count() {
      return voxels.grid().pieces().count();
    }

    @Override
    public BoundingBox bounds(int member) {
      return voxels.grid().pieces().bounds(member);
    }

    @Override
    public String describe(int member) {
      return count() == 1
          ? "the body"
          : "the piece of "
              + voxels.grid().pieces().size(member)
              + " voxels "
              + bounds(member).describe();
    }

    @Override
    public List<Assembly.Pivot> pivots() {
      return List.of();
    }

    @Override
    public void forEachAt(int point, IntConsumer visitor) {
      if (count() == 1) {
        visitor.accept(0);
      } else {
        voxels.forEachPieceAt(space.keys()[point], visitor);
      }
    }
  }
}
