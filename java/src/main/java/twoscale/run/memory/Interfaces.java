package twoscale.run.memory;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import twoscale.mesh.BoundingBox;
import twoscale.model.Field;
import twoscale.model.MeshRecipe;
import twoscale.model.Region;
import twoscale.model.Solid;

/**
 * Foresees how many of auto's patches are enriched, from samples of the materials: those that hold
 * a stiff and a soft one.
 */
final class Interfaces {
  /** Pieces stay apart across a link that is so many times softer than they are. */
  private static final double CONTRAST = 25;

  /** How far the bulk of a patch reaches from its vertex, in spacings of the fine nodes. */
  private static final double REACH = 4;

  /** Where the box says nothing of the places: a zone is refined, or groups hold the materials. */
  private static final double UNSEEN_SHARE = 0.7;

  private static final int PATCHES = 512;

  /** A patch is sampled at both ends of each axis, and at its vertex. */
  private static final int PLACES = 7;

  private final MeshRecipe recipe;
  private final List<Solid> materials;

  Interfaces(MeshRecipe recipe, List<Solid> materials) {
    this.recipe = recipe;
    this.materials = materials;
  }

  double enrichedShare(ProblemSize size) {
    double[][] places = places(size);
    double[] stiffness = new double[PATCHES * PLACES];
    Arrays.fill(stiffness, Double.NaN);
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    boolean seen = recipe.isUniform();
    for (Solid material : materials) {
      List<Field> conditions = material.region().cellConditions();
      boolean everywhere = material.region() instanceof Region.Everywhere;
      seen &= everywhere || conditions.size() == material.region().parts().size();
      List<double[]> inside = conditions.stream().map(each -> at(each, places)).toList();
      double[] modulus = at(material.law().constants().get(0), places);
      double[] damage = at(material.damage(), places);
      for (int i = 0; i < stiffness.length; i++) {
        double value = modulus[i] * (1 - damage[i]);
        all.accept(value);
        boolean holds = everywhere;
        for (double[] condition : inside) {
          holds |= condition[i] != 0;
        }
        stiffness[i] = holds ? value : stiffness[i];
      }
    }
    if (!seen) {
      // The samples may all miss a small damaged zone.
      boolean damaged = materials.stream().anyMatch(each -> !each.damage().isConstant());
      return damaged || isMixed(all) ? UNSEEN_SHARE : 0;
    }
    int mixed = 0;
    for (int from = 0; from < stiffness.length; from += PLACES) {
      // A place without a material is a void.
      DoubleSummaryStatistics patch =
          Arrays.stream(stiffness, from, from + PLACES)
              .map(value -> Double.isNaN(value) ? 0 : value)
              .summaryStatistics();
      mixed += isMixed(patch) ? 1 : 0;
    }
    return (double) mixed / PATCHES;
  }

  private static boolean isMixed(DoubleSummaryStatistics stiffness) {
    return stiffness.getMax() > CONTRAST * stiffness.getMin();
  }

  private double[][] places(ProblemSize size) {
    BoundingBox box = recipe.source().bounds();
    double reach = REACH * Repetition.spacing(box, size);
    Random random = new Random(1);
    double[][] places = new double[3][PATCHES * PLACES];
    for (int from = 0; from < PATCHES * PLACES; from += PLACES) {
      for (int axis = 0; axis < 3; axis++) {
        double half = box.extent(axis) / 2;
        double offset = random.nextDouble(-1, 1) * half;
        Arrays.fill(places[axis], from, from + PLACES, box.centre(axis) + offset);
        places[axis][from + 2 * axis] -= Math.min(reach, 0.99 * (half + offset));
        places[axis][from + 2 * axis + 1] += Math.min(reach, 0.99 * (half - offset));
      }
    }
    return places;
  }

  private static double[] at(Field field, double[][] places) {
    double[] values = new double[places[0].length];
    field.evaluate(places[0], places[1], places[2], values.length, values);
    return values;
  }
}
