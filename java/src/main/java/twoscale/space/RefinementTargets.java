package twoscale.space;

import java.util.ArrayList;
import java.util.List;
import twoscale.InputException;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.mesh.Target;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Topology;
import twoscale.mesh.Zone;
import twoscale.model.Field;
import twoscale.model.Region;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;

/** Turns the regions that the user wants refined into a {@link Zone}. */
public final class RefinementTargets {
  private static final double ON_FACE = 1e-9;

  private RefinementTargets() {}

  /** The zone that covers all the regions. Collective. */
  public static Zone zone(
      Mesh coarse, int levels, List<Region> regions, Communicator communicator, Threads threads) {
    return zone(coarse, levels, regions, "refinement.region", communicator, threads);
  }

  /** The same, with the place where the user wrote the regions. Collective. */
  public static Zone zone(
      Mesh coarse,
      int levels,
      List<Region> regions,
      String place,
      Communicator communicator,
      Threads threads) {
    List<Target> targets = new ArrayList<>();
    List<Field> conditions = new ArrayList<>();
    for (Region region :
        regions.stream().flatMap(each -> each.parts().stream()).distinct().toList()) {
      if (region instanceof Region.Everywhere) {
        return Zone.everywhere(coarse, levels);
      }
      if (region instanceof Region.Where where) {
        addJoined(conditions, where.condition());
      } else {
        targets.add(target(coarse, region, place));
      }
    }
    conditions.forEach(condition -> targets.add(new ConditionTarget(condition, place)));
    Target any =
        (cell, corners, supports, splitsLeft) -> {
          for (int i = targets.size() - 1; i >= 0; i--) {
            if (targets.get(i).touches(cell, corners, supports, splitsLeft)) {
              return true;
            }
          }
          return false;
        };
    Zone zone =
        Zone.touching(
            coarse, levels, new RememberedTarget(any, coarse.cellCount()), communicator, threads);
    boolean selects = levels == 0;
    for (int cell = 0; cell < coarse.cellCount() && !selects; cell++) {
      selects = zone.isRefined(cell);
    }
    if (!selects) {
      throw new InputException(place + ": the region selects nothing: it touches no cell");
    }
    return zone;
  }

  /** The regions of successive steps differ little, so one search finds them all. */
  private static void addJoined(List<Field> conditions, Field condition) {
    int last = conditions.size() - 1;
    Field joined = last < 0 ? null : conditions.get(last).or(condition);
    if (joined == null) {
      conditions.add(condition);
    } else {
      conditions.set(last, joined);
    }
  }

  private static Target target(Mesh coarse, Region region, String place) {
    if (region instanceof Region.Point point) {
      return (cell, corners, supports, splitsLeft) -> contains(corners, point);
    }
    // Bit s of a cell is set if the points whose positive weights are the corners s are in a group.
    char[] inside = new char[coarse.cellCount()];
    for (Group group : GroupLookup.find(coarse, region, place, 3, 2, 1, 0)) {
      mark(coarse.topology(), group, inside);
      if (group.middles().length > 0) {
        int[] lone = new NodeSetSpan(coarse, group).loneMiddles();
        mark(coarse.topology(), new Group("", Group.UNNUMBERED, 1, lone), inside);
      }
    }
    return (cell, corners, supports, splitsLeft) -> {
      int bits = 0;
      for (int corner = 0; corner < 4; corner++) {
        bits |= 1 << (supports >> (4 * corner) & 15);
      }
      return (inside[cell] & bits) != 0;
    };
  }

  private static void mark(Topology topology, Group group, char[] inside) {
    if (group.dimension() == 3) {
      group.forEachMember(cell -> inside[cell] = Character.MAX_VALUE);
      return;
    }
    int[] members = group.members();
    // A node set is one entity, of all its vertices.
    int size = group.isNodeSet() ? members.length : group.dimension() + 1;
    int[] corners = new int[inside.length];
    for (int first = 0; first < members.length; first += size) {
      for (int pass = 0; pass < 2; pass++) {
        for (int i = first; i < first + size; i++) {
          for (int cell : topology.cellsAround(members[i])) {
            if (pass == 0) {
              corners[cell] |= 1 << topology.corner(cell, members[i]);
              inside[cell] |= subsets(corners[cell]);
            } else {
              corners[cell] = 0;
            }
          }
        }
      }
    }
  }

  private static char subsets(int corners) {
    int bits = 0;
    for (int subset = corners; subset > 0; subset = (subset - 1) & corners) {
      bits |= 1 << subset;
    }
    return (char) bits;
  }

  private static boolean contains(double[] corners, Region.Point point) {
    double[] xyz = new double[15];
    System.arraycopy(corners, 0, xyz, 0, 12);
    xyz[12] = point.x();
    xyz[13] = point.y();
    xyz[14] = point.z();
    double least = -ON_FACE * Tetrahedron.volume(xyz, 0, 1, 2, 3);
    return Tetrahedron.volume(xyz, 4, 1, 2, 3) >= least
        && Tetrahedron.volume(xyz, 0, 4, 2, 3) >= least
        && Tetrahedron.volume(xyz, 0, 1, 4, 3) >= least
        && Tetrahedron.volume(xyz, 0, 1, 2, 4) >= least;
  }
}
