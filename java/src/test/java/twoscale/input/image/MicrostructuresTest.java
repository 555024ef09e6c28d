package twoscale.input.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.Collection;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import twoscale.InputException;
import twoscale.mesh.Clumps;
import twoscale.mesh.Voxels;

class MicrostructuresTest {
  @ParameterizedTest
  @CsvSource({"1, 0.3, 1", "2, 0.1, 2", "30, 0.3, 3", "30, 0.5, 4"})
  void spheresAreWholeAcrossTheFacesEqualAndApart(int count, double fraction, long seed) {
    Voxels pack = Microstructures.spheres(80, count, fraction, seed);
    double volume = fraction * pack.count() / count;
    assertThat(pieces(pack, 1, 1))
        .hasSize(count)
        .allSatisfy(voxels -> assertThat(voxels / volume).isCloseTo(1, within(0.01)));
  }

  /** Struts that only formed islands, or chains, would give several pieces in eight cubes. */
  @ParameterizedTest
  @CsvSource({"1, 0.1, 1", "2, 0.05, 2", "5, 0.6, 3", "30, 0.15, 4", "60, 0.2, 5"})
  void aFoamsStrutsAndItsPoresEachFormOnePeriodicPiece(int count, double fraction, long seed) {
    Voxels foam = Microstructures.foam(48, count, fraction, seed);
    assertThat(pieces(foam, 1, 2)).hasSize(1);
    // A crevice between two struts may close around a voxel of pore.
    assertThat(pieces(foam, 0, 2)).filteredOn(voxels -> voxels > 2).hasSize(1);
    assertThat(solid(foam).cardinality() / fraction / foam.count()).isCloseTo(1, within(0.05));
  }

  /** Kelvin's cell is the Voronoi cell of the body-centred lattice, with 24 edges in each cube. */
  @Test
  void theEdgesOfABodyCentredLatticeAreKelvins() {
    int size = 40;
    double radius = 0.061;
    BitSet struts =
        Capsule.fill(VoronoiEdges.of(new double[][] {{0, 0, 0}, {0.5, 0.5, 0.5}}), radius, size);
    for (int index = 0; index < size * size * size; index++) {
      // By symmetry the nearest edge joins (0, 1/4, 1/2) to (1/4, 0, 1/2), or to (0, 1/2, 1/4).
      double[] p =
          IntStream.of(index % size, index / size % size, index / size / size)
              .mapToDouble(i -> Math.abs(Packing.wrapped((i + 0.5) / size)))
              .sorted()
              .toArray();
      double first = Math.hypot((p[0] + p[1] - 0.25) / Math.sqrt(2), p[2] - 0.5);
      double second = Math.hypot((p[1] + p[2] - 0.75) / Math.sqrt(2), p[0]);
      double corner = Math.hypot(p[0], Math.hypot(p[1] - 0.25, p[2] - 0.5));
      double distance =
          Math.min(p[1] - p[0] <= 0.25 ? first : corner, p[2] - p[1] <= 0.25 ? second : corner);
      assertThat(struts.get(index)).isEqualTo(distance <= radius);
    }
  }

  @Test
  void aFinerImageSamplesTheSameGeometry() {
    Voxels coarse = Microstructures.foam(20, 4, 0.2, 7);
    Voxels fine = Microstructures.foam(60, 4, 0.2, 7);
    assertThat(IntStream.range(0, coarse.count()))
        .allMatch(
            i ->
                coarse.value(i)
                    == fine.value(
                        3 * (i % 20)
                            + 1
                            + 60 * (3 * (i / 20 % 20) + 1 + 60 * (3 * (i / 400) + 1))));
  }

  /** Users cite a seed for an image, so these may not change. */
  @Test
  void aSeedGivesTheSameImageEverywhere() {
    BitSet spheres = solid(Microstructures.spheres(48, 30, 0.3, 1));
    BitSet foam = solid(Microstructures.foam(48, 30, 0.15, 1));
    assertThat(new int[] {spheres.hashCode(), foam.hashCode()})
        .containsExactly(-398325773, 272708507);
    assertThat(solid(Microstructures.spheres(48, 30, 0.3, 2))).isNotEqualTo(spheres);
  }

  @Test
  void refusesWhatCannotBeMade() {
    assertThatThrownBy(() -> Microstructures.spheres(32, 1, 0.5, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("do not fit");
    assertThatThrownBy(() -> Microstructures.foam(16, 30, 0.05, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the struts are too thin for a size of 16; raise it to");
  }

  private static BitSet solid(Voxels image) {
    BitSet solid = new BitSet();
    IntStream.range(0, image.count()).filter(i -> image.value(i) == 1).forEach(solid::set);
    return solid;
  }

  /** The voxels in each piece of a label, joined by faces, in a periodic block of copies. */
  private static Collection<Long> pieces(Voxels image, int label, int copies) {
    int size = image.count(0);
    int side = copies * size;
    BitSet chosen = new BitSet();
    for (int index = 0; index < side * side * side; index++) {
      int own = index % size + size * (index / side % size + size * (index / side / side % size));
      chosen.set(index, image.value(own) == label);
    }
    Clumps clumps = new Clumps(side * side * side);
    for (int index : chosen.stream().toArray()) {
      for (int stride : new int[] {1, side, side * side}) {
        int next = index + (index / stride % side == side - 1 ? 1 - side : 1) * stride;
        if (chosen.get(next)) {
          clumps.join(index, next);
        }
      }
    }
    int[] numbers = clumps.numbers();
    return chosen.stream()
        .boxed()
        .collect(Collectors.groupingBy(index -> numbers[index], Collectors.counting()))
        .values();
  }
}
