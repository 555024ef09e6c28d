package twoscale.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.mesh.Clumps;
import twoscale.mesh.Facets;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tetrahedron;
import twoscale.model.Case;
import twoscale.model.Field;
import twoscale.model.MeanStrain;
import twoscale.model.MeshSource;
import twoscale.model.Region;
import twoscale.model.Support;

/**
 * Holds the border of a sample that is homogenized with the affine boundary. That is the six sides,
 * if the mesh has a box's groups, and else all of the boundary but that of closed cavities.
 */
final class AffineBorder {
  private static final List<String> SIDES = List.of("xmin", "xmax", "ymin", "ymax", "zmin", "zmax");

  /** No group of a user's has this name, since a reader strips the blank. */
  private static final String OUTSIDE = "outer boundary ";

  private AffineBorder() {}

  static Case of(Case given, Progress progress) {
    MeanStrain strain = Objects.requireNonNull(given.steps().get(0).problem().meanStrain());
    if (!(given.mesh().source() instanceof MeshSource.Given source)) {
      return held(given, sides(), true);
    }
    Mesh mesh = source.mesh();
    if (SIDES.stream()
        .allMatch(side -> mesh.groups().stream().anyMatch(group -> group.name().equals(side)))) {
      return held(given, sides(), true);
    }
    if (mesh.bodies().count() > 1) {
      throw new InputException(
          strain.place()
              + ": the mesh has several bodies, so it is not clear what the sample is. Name the faces on its six sides xmin, xmax, ymin, ymax, zmin and zmax");
    }
    progress.notice(
        "The sample is what the outer boundary encloses, and all of that boundary is held. If pores that open to the sides belong to it, name the faces on its six sides xmin, xmax, ymin, ymax, zmin and zmax.");
    List<Group> groups = new ArrayList<>(mesh.groups());
    groups.add(new Group(OUTSIDE, Group.UNNUMBERED, 2, outerFaces(mesh)));
    MeshSource marked = new MeshSource.Given(mesh.with(groups));
    return held(given.withMesh(given.mesh().withSource(marked)), new Region.Named(OUTSIDE), false);
  }

  private static Region sides() {
    return Region.union(SIDES.stream().<Region>map(Region.Named::new).toList());
  }

  private static Case held(Case given, Region border, boolean boxed) {
    Field zero = Field.constant(0);
    return given.withProblems(
        problem -> {
          MeanStrain strain = Objects.requireNonNull(problem.meanStrain());
          return problem
              .withSupports(
                  List.of(new Support(strain.place(), "border", border, zero, zero, zero)))
              .withMeanStrain(new MeanStrain(strain.place(), strain.component(), false, boxed));
        });
  }

  /** The faces of the connected surfaces that enclose a positive volume; a cavity's is negative. */
  private static int[] outerFaces(Mesh mesh) {
    Facets facets = new Facets(mesh);
    Clumps clumps = new Clumps(facets.count());
    for (int i = 0; i < 3 * facets.count(); i++) {
      for (int other :
          facets.with(facets.vertex(i / 3, i % 3), facets.vertex(i / 3, (i + 1) % 3))) {
        clumps.join(i / 3, other);
      }
    }
    int[] surfaces = clumps.numbers();
    double[] volumes = new double[clumps.count()];
    for (int facet = 0; facet < surfaces.length; facet++) {
      volumes[surfaces[facet]] +=
          Tetrahedron.volume(
              mesh.coordinates(),
              0,
              facets.vertex(facet, 0),
              facets.vertex(facet, 1),
              facets.vertex(facet, 2));
    }
    return IntStream.range(0, 3 * surfaces.length)
        .filter(i -> volumes[surfaces[i / 3]] > 0)
        .map(i -> facets.vertex(i / 3, i % 3))
        .toArray();
  }
}
