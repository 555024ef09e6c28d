package twoscale.input.image;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import twoscale.InputException;
import twoscale.input.json.Range;
import twoscale.mesh.Voxels;

/**
 * Random periodic cubes of two labels, in voxels of size 1. The geometry follows from the count,
 * the fraction and the seed, on any machine, and the size only says how finely it is sampled.
 */
public final class Microstructures {
  private static final int LARGEST = 1024;
  private static final int MOST_POINTS = 2000;

  /** The least distance of two spheres' centres, in diameters. */
  private static final double SEPARATION = 1.05;

  private static final double DENSEST_PACK = 0.5;
  private static final double DENSEST_FOAM = 0.6;

  /** A foam's cells grow from a pack of this fraction, which makes them about equally large. */
  private static final double CELL_PACK = 0.35;

  /** The grid on which the struts' radius is fitted to the fraction. */
  private static final int GAUGE = 61;

  private Microstructures() {}

  /**
   * Equal spheres that do not touch, of label 1, in a matrix of label 0.
   *
   * @param size the voxels along each edge
   * @param fraction the spheres' share of the volume
   */
  public static Voxels spheres(int size, int count, double fraction, long seed) {
    check(size, count, fraction, DENSEST_PACK);
    double diameter = Packing.diameter(count, fraction);
    requireResolved(size, diameter / 2, "spheres");
    List<Capsule> spheres =
        Arrays.stream(centres(count, SEPARATION * diameter, seed))
            .map(centre -> new Capsule(centre, new double[3]))
            .toList();
    return image(spheres, diameter / 2, size);
  }

  /**
   * An open-cell foam: round struts of label 1 along the edges of Voronoi cells, in pores of label
   * 0. The struts' voxels form one piece, joined by faces, with the cube's periodic images.
   *
   * @param size the voxels along each edge
   * @param count the cells
   * @param fraction the struts' share of the volume
   */
  public static Voxels foam(int size, int count, double fraction, long seed) {
    check(size, count, fraction, DENSEST_FOAM);
    List<Capsule> struts =
        VoronoiEdges.of(centres(count, Packing.diameter(count, CELL_PACK), seed));
    double thin = 0;
    double thick = 0.5 / StrictMath.cbrt(count);
    for (int halving = 0; halving < 12; halving++) {
      double radius = (thin + thick) / 2;
      if (Capsule.fill(struts, radius, GAUGE).cardinality() < fraction * GAUGE * GAUGE * GAUGE) {
        thin = radius;
      } else {
        thick = radius;
      }
    }
    requireResolved(size, thick, "struts");
    return image(struts, thick, size);
  }

  private static void check(int size, int count, double fraction, double densest) {
    if (size < 2 || size > LARGEST) {
      throw new InputException("the size must be from 2 to " + LARGEST + ", not " + size);
    }
    if (count < 1 || count > MOST_POINTS) {
      throw new InputException("the count must be from 1 to " + MOST_POINTS + ", not " + count);
    }
    if (!(fraction > 0 && fraction <= densest)) {
      throw new InputException(
          "the fraction must be above 0 and at most " + Range.text(densest) + ", not " + fraction);
    }
  }

  /** With half a voxel's diagonal as its radius, a strut holds each voxel that its axis crosses. */
  private static void requireResolved(int size, double radius, String parts) {
    long needed = (long) Math.ceil(Math.sqrt(3) / 2 / radius);
    if (size < needed) {
      throw new InputException(
          "the "
              + parts
              + " are too thin for a size of "
              + size
              + (needed <= LARGEST ? "; raise it to " + needed + ", or" : ";")
              + " lower the count or raise the fraction");
    }
  }

  private static double[][] centres(int count, double distance, long seed) {
    return Packing.scatter(count, distance, seed)
        .orElseThrow(
            () ->
                new InputException(
                    "the spheres do not fit without touching; lower the fraction or raise the count"));
  }

  private static Voxels image(List<Capsule> capsules, double radius, int size) {
    BitSet solid = Capsule.fill(capsules, radius, size);
    return new Voxels(
        new int[] {size, size, size}, new double[] {1, 1, 1}, index -> solid.get(index) ? 1 : 0);
  }
}
