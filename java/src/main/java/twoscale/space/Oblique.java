package twoscale.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import twoscale.InputException;
import twoscale.mesh.Element;
import twoscale.mesh.Numbers;
import twoscale.mesh.SmoothNormals;
import twoscale.mesh.Vectors;
import twoscale.model.Axes;
import twoscale.model.Field;
import twoscale.model.Support;
import twoscale.voxel.VoxelShare;

/** The restraints of supports that slide or have axes of their own. */
final class Oblique {
  /** Two vectors give no axes if the sine between them is below this. */
  private static final double PARALLEL = 1e-9;

  /** What the digits of a mesh file leave of any normal. */
  static final double LEAST_DOUBT = 1e-5;

  private Oblique() {}

  /** A support's three unit axes at a position. */
  static double[][] axes(Support support, double[] position) {
    Axes axes = support.axes();
    if (axes == null) {
      return new double[][] {Vectors.axis(0), Vectors.axis(1), Vectors.axis(2)};
    }
    double[] first = Vectors.unit(axes.first().at(position[0], position[1], position[2]));
    double[] second = Vectors.unit(axes.second().at(position[0], position[1], position[2]));
    double[] third = Vectors.cross(first, second);
    if (!(Vectors.length(third) > PARALLEL)) {
      throw new InputException(
          support.place()
              + ": the axes give no directions at "
              + Numbers.point(position, 0)
              + ", where the two vectors are parallel, zero or not finite. If that is on the axis of"
              + " a cylinder, leave it out of the region");
    }
    third = Vectors.unit(third);
    return new double[][] {first, Vectors.cross(third, first), third};
  }

  /** A field's finite value. The subject starts the message. */
  static double value(Field field, double[] position, String subject) {
    double value = field.at(position[0], position[1], position[2]);
    if (!Double.isFinite(value)) {
      throw new InputException(
          subject + " is not finite (" + value + ") at " + Numbers.point(position, 0));
    }
    return value;
  }

  /** Adds a support's restraints to those of its nodes, on every rank that has them. Collective. */
  static void addTo(
      Map<Integer, List<Restraint>> byNode,
      Space space,
      Support support,
      int index,
      FineSelection selection) {
    Field normal = support.normal();
    Normals normals = normal == null ? null : normals(space, support, selection);
    int[] nodes = selection.nodesOnAnyRank(space).stream().toArray();
    String subject = support.place() + ": the displacement";
    Runnable work =
        () -> {
          for (int node : nodes) {
            List<Restraint> list = byNode.computeIfAbsent(node, key -> new ArrayList<>(3));
            double[] position = Vectors.at(space.coordinates(), node);
            double[][] axes = support.axes() == null ? null : axes(support, position);
            for (int axis = 0; axes != null && axis < 3; axis++) {
              Field field = support.component(axis);
              if (field != null) {
                list.add(
                    Restraint.along(index, position, axes[axis], value(field, position, subject)));
              }
            }
            if (normal != null && normals != null) {
              double value = value(normal, position, subject);
              for (SmoothNormals.Normal one : normals.at(node, position)) {
                double doubt = LEAST_DOUBT + one.doubt();
                list.add(new Restraint(index, position, one.direction(), false, value, doubt));
              }
            }
          }
        };
    space.communicator().collectively(work);
  }

  /** The outward normals of the sliding faces that meet at a node. */
  @FunctionalInterface
  private interface Normals {
    List<SmoothNormals.Normal> at(int node, double[] position);
  }

  /** Collective. */
  private static Normals normals(Space space, Support support, FineSelection selection) {
    selection.requireFaces(support.place(), "a sliding support");
    VoxelShare voxels = space.voxels();
    if (voxels != null) {
      byte[] facings = new VoxelFaces(space, voxels).facings(selection.simplices());
      return (node, position) ->
          IntStream.range(0, 6)
              .filter(side -> (facings[node] >> side & 1) != 0)
              .mapToObj(
                  side ->
                      new SmoothNormals.Normal(
                          Vectors.times(side % 2 == 0 ? -1 : 1, Vectors.axis(side / 2)), 0))
              .toList();
    }
    BitSet facets = facetsOf(space, support, selection);
    SmoothNormals smooth = new SmoothNormals(space.coarse().smoothFaces());
    return (node, position) -> smooth.at(position, space.userVertices(node), facets);
  }

  private static BitSet facetsOf(Space space, Support support, FineSelection selection) {
    BitSet mine = new BitSet();
    int[] triangles = selection.simplices();
    int width = new Element(3, space.order()).size();
    boolean inside = false;
    for (int at = 0; at < triangles.length; at += width) {
      int facet = space.selector().facetUnder(triangles, at);
      inside |= facet < 0;
      if (facet >= 0) {
        mine.set(facet);
      }
    }
    if (space.communicator().any(inside)) {
      throw new InputException(
          support.place()
              + ": the region has faces inside the body, which have no outward normal; give"
              + " \"axes\" and a \"displacement\" instead");
    }
    BitSet all = new BitSet();
    Arrays.stream(space.communicator().allGather(mine.toLongArray()))
        .forEach(words -> all.or(BitSet.valueOf(words)));
    return all;
  }
}
