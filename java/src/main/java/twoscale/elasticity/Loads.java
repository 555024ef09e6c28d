package twoscale.elasticity;

import twoscale.InputException;
import twoscale.mesh.Element;
import twoscale.model.ElasticProblem;
import twoscale.model.ElasticProblem.BodyForce;
import twoscale.model.ElasticProblem.Force;
import twoscale.model.ElasticProblem.Load;
import twoscale.model.ElasticProblem.Pressure;
import twoscale.model.ElasticProblem.Traction;
import twoscale.model.ElasticProblem.Vector;
import twoscale.model.Field;
import twoscale.model.Region;
import twoscale.parallel.Communicator;
import twoscale.space.CoarseSelection;
import twoscale.space.PointBatch;
import twoscale.space.PointRegion;
import twoscale.space.RegionUse;
import twoscale.space.Selector;
import twoscale.space.Space;
import twoscale.space.VolumeRegion;

/** Turns loads into nodal forces. */
public final class Loads {
  private final Space space;
  private final Communicator communicator;
  private final Selector selector;
  private final double[] forces;

  private Loads(Space space) {
    this.space = space;
    communicator = space.communicator();
    selector = new Selector(space);
    forces = new double[3 * space.pointCount()];
  }

  /**
   * The consistent nodal forces of all loads, with those of hanging points folded in. Collective.
   *
   * @throws InputException on every rank, if a region is unknown or empty or a value is not finite
   */
  public static double[] of(Space space, ElasticProblem problem) {
    Loads loads = new Loads(space);
    for (Load load : problem.loads()) {
      loads.add(load);
    }
    double[] forces = space.links().fold(loads.forces);
    space.shared().sum(forces, 3);
    return forces;
  }

  private void add(Load load) {
    if (load instanceof BodyForce body) {
      VolumeRegion region = VolumeRegion.of(space.coarse(), body.region(), body.place());
      addToCells(region, body.value(), 1, body.place());
    } else if (load instanceof Traction traction) {
      SurfaceLoad surface = surface(load);
      String[] subjects = PointBatch.componentSubjects(load.place(), "the traction");
      communicator.collectively(() -> surface.addDensity(traction.value(), 1, subjects, forces));
    } else if (load instanceof Pressure pressure) {
      SurfaceLoad surface = surface(load);
      String subject = load.place() + ": the pressure";
      communicator.collectively(() -> surface.addPressure(pressure.value(), subject, forces));
    } else {
      addForce((Force) load);
    }
  }

  private void addToCells(VolumeRegion region, Vector density, double factor, String place) {
    boolean found =
        communicator.collectively(
            () -> VolumeLoad.add(space, region, density, factor, place, forces));
    if (!communicator.any(found)) {
      throw new InputException(
          place + ": the region selects nothing: the condition holds at no cell's centroid");
    }
  }

  private void addForce(Force force) {
    Region region = force.region();
    if (region instanceof Region.Point point) {
      spread(force, on(PointRegion.ownedNode(space, point, force.place()), 1));
    } else if (region instanceof Region.Where || region instanceof Region.Everywhere) {
      spread(force, surface(force));
    } else {
      addForceOnGroup(force, RegionUse.load(space.coarse(), force));
    }
  }

  private void addForceOnGroup(Force force, CoarseSelection group) {
    if (!group.faces().isEmpty()) {
      spread(force, on(selector.triangles(group), 3));
    } else if (!group.edges().isEmpty()) {
      spread(force, on(selector.segments(group), 2));
    } else if (!group.vertices().isEmpty()) {
      spread(force, on(selector.nodes(group), 1));
    } else {
      VolumeRegion cells = VolumeRegion.of(space.coarse(), force.region(), force.place());
      double volume = communicator.sum(VolumeLoad.volume(space, cells));
      addToCells(cells, force.value(), 1 / volume, force.place());
    }
  }

  private void spread(Force force, SurfaceLoad over) {
    double measure = communicator.sum(over.measure());
    String[] subjects = PointBatch.componentSubjects(force.place(), "the force");
    communicator.collectively(() -> over.addDensity(force.value(), 1 / measure, subjects, forces));
  }

  private SurfaceLoad surface(Load load) {
    Region region = load.region();
    if (region instanceof Region.Point) {
      throw new InputException(
          load.place() + ": a point has no area to load; give faces, or a total \"force\"");
    }
    if (region instanceof Region.Where where) {
      return on(selector.trianglesWhere(where.condition(), load.place()), 3);
    }
    if (region instanceof Region.Everywhere) {
      return on(selector.trianglesWhere(Field.constant(1), load.place()), 3);
    }
    return on(selector.triangles(RegionUse.load(space.coarse(), load)), 3);
  }

  private SurfaceLoad on(int[] simplices, int corners) {
    return new SurfaceLoad(space.coordinates(), simplices, new Element(corners, space.order()));
  }
}
