package twoscale.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TouchingTest {
  @Test
  void findsMeshesThatDoNotMatch() {
    List<Touching.Contact> contacts = contacts(both(cube(0, 0, 1, 3), cube(1, 0.3, 0.1, 2)));
    assertThat(contacts).hasSize(1);
    assertThat(contacts.get(0).point()[0]).isBetween(0.999, 1.001);
  }

  @Test
  void findsEachPairOfARowOnce() {
    Mesh row = cube(0, 0, 1, 1);
    for (int k = 1; k < 50; k++) {
      row = both(row, cube(k, 0, 1, 1 + k % 3));
    }
    assertThat(contacts(row)).hasSize(49).allMatch(pair -> pair.other() == pair.body() + 1);
  }

  @Test
  void findsASleeveWithOtherFacetsThanItsCore() {
    assertThat(contacts(bent(both(cube(1, 0, 1, 3), cube(2, 0, 1, 4))))).hasSize(1);
    assertThat(contacts(bent(both(cube(1, 0, 1, 3), cube(2.3, 0, 1, 4))))).isEmpty();
  }

  @Test
  void aGapOrACommonEdgeIsNoContact() {
    assertThat(contacts(both(cube(0, 0, 1, 2), cube(1.001, 0, 1, 3)))).isEmpty();
    assertThat(contacts(both(cube(0, 0, 1, 2), cube(1, 1, 1, 3)))).isEmpty();
  }

  @Test
  void aCrackInOneBodyIsNoContact() {
    Mesh box = cube(0, 0, 2, 2);
    int count = box.vertexCount();
    double[] xyz = both(box, box).coordinates();
    int[] cells = box.cells().clone();
    for (int i = 0; i < cells.length; i++) {
      boolean onCrack = xyz[3 * cells[i]] == 1 && xyz[3 * cells[i] + 1] == 0;
      cells[i] += onCrack && Tetrahedron.centroid(xyz, box.cells(), i / 4, 0) > 1 ? count : 0;
    }
    Mesh cracked = new Mesh(xyz, cells, List.of(), null);
    assertThat(new Facets(cracked).count()).isGreaterThan(new Facets(box).count());
    assertThat(contacts(cracked)).isEmpty();
  }

  private static List<Touching.Contact> contacts(Mesh mesh) {
    return Touching.in(mesh, new Bodies(mesh));
  }

  private static Mesh cube(double x, double y, double side, int bricks) {
    return Box.mesh(
        new double[] {x, y, 0},
        new double[] {x + side, y + side, side},
        new int[] {bricks, bricks, bricks});
  }

  /** Reads x as a radius and y as an angle. */
  private static Mesh bent(Mesh mesh) {
    double[] xyz = mesh.coordinates().clone();
    for (int at = 0; at < xyz.length; at += 3) {
      double radius = xyz[at];
      xyz[at] = radius * Math.cos(xyz[at + 1]);
      xyz[at + 1] = radius * Math.sin(xyz[at + 1]);
    }
    return new Mesh(xyz, mesh.cells(), List.of(), null);
  }

  private static Mesh both(Mesh first, Mesh second) {
    IntStream shifted = Arrays.stream(second.cells()).map(vertex -> vertex + first.vertexCount());
    return new Mesh(
        DoubleStream.concat(Arrays.stream(first.coordinates()), Arrays.stream(second.coordinates()))
            .toArray(),
        IntStream.concat(Arrays.stream(first.cells()), shifted).toArray(),
        List.of(),
        null);
  }
}
