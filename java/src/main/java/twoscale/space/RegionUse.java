package twoscale.space;

import java.util.BitSet;
import twoscale.InputException;
import twoscale.mesh.Mesh;
import twoscale.model.ElasticProblem;
import twoscale.model.Load;
import twoscale.model.Load.Pressure;
import twoscale.model.Region;
import twoscale.model.Solid;
import twoscale.model.Support;
import twoscale.model.Tie;

/** Which kinds of group suit each use of a region. Every rank gets the same answer or error. */
public final class RegionUse {
  private RegionUse() {}

  /**
   * Finds the mistakes in groups, which need no fine mesh. What a condition or a point selects
   * depends on the fine nodes: those are checked when the supports and loads are applied.
   */
  public static void check(Mesh coarse, ElasticProblem problem) {
    for (Solid material : problem.materials()) {
      VolumeRegion.of(coarse, material.region(), material.place());
    }
    for (Support support : problem.supports()) {
      support(coarse, support.region(), support.place());
    }
    for (Tie tie : problem.ties()) {
      if (tie.first() != null && tie.second() != null) {
        support(coarse, tie.first(), tie.place() + ".between[0]");
        support(coarse, tie.second(), tie.place() + ".between[1]");
      }
    }
    for (Load load : problem.loads()) {
      if (load instanceof Load.OnCells) {
        VolumeRegion.of(coarse, load.region(), load.place());
      } else {
        load(coarse, load);
      }
    }
  }

  /** What the groups and faces in a support's region hold. */
  static CoarseSelection support(Mesh coarse, Region region, String place) {
    CoarseSelection all = new CoarseSelection(coarse);
    for (Region part : region.parts()) {
      if (isGroup(part)) {
        all.addAll(CoarseSelection.of(coarse, part, place, 2, 1, 0, 3));
      }
    }
    return all;
  }

  /** What the groups and faces in the region of a traction, a pressure or a force hold. */
  static CoarseSelection load(Mesh coarse, Load load) {
    CoarseSelection all = new CoarseSelection(coarse);
    BitSet dimensions = new BitSet();
    for (Region part : load.region().parts()) {
      if (isGroup(part)) {
        CoarseSelection selection = load(coarse, load, part);
        dimensions.set(selection.loadedDimension());
        all.addAll(selection);
      } else {
        dimensions.set(part instanceof Region.Point ? 0 : part instanceof Region.Labels ? 3 : 2);
      }
    }
    if (load instanceof Load.Total && dimensions.cardinality() > 1) {
      throw new InputException(
          load.place()
              + ": the region joins "
              + String.join(" and ", dimensions.stream().mapToObj(GroupLookup::contents).toList())
              + ", and a total cannot be shared between those; give each its own load");
    }
    return all;
  }

  private static CoarseSelection load(Mesh coarse, Load load, Region group) {
    if (load instanceof Load.Total) {
      return CoarseSelection.of(coarse, group, load.place(), 2, 1, 0, 3);
    }
    // A node set, which has dimension 0, may span faces.
    CoarseSelection selection = CoarseSelection.of(coarse, group, load.place(), 2, 0, 1, 3);
    String subject = load.place() + ": group " + GroupLookup.label(group);
    if (selection.faces().isEmpty()) {
      throw new InputException(
          subject
              + " selects no face, which a load per area needs; give a group of faces, or a total"
              + " \"force\"");
    }
    if (load instanceof Pressure && selection.hasInteriorFace()) {
      throw new InputException(
          subject
              + " has faces inside the body, where a pressure has no inward side; give a"
              + " \"traction\" instead");
    }
    return selection;
  }

  /** Whether a region, or every part of a union, is known on the coarse mesh. */
  static boolean isGroup(Region region) {
    return region.parts().stream()
        .allMatch(
            part ->
                part instanceof Region.Named
                    || part instanceof Region.Numbered
                    || part instanceof Region.FaceNear);
  }
}
