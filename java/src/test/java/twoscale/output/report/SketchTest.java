package twoscale.output.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.elasticity.FineSystem;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Zone;
import twoscale.model.Case;
import twoscale.output.SampleRun;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;
import twoscale.space.Space;
import twoscale.testing.Ranks;

class SketchTest {
  private static final double BOX_VOLUME = 2;

  @Test
  void onThreeRanksOfWhichOneIsIdle() {
    Ranks.run(3, SketchTest.class, "keepsTheBodyWithinAnyLimit,thePageKeepsItsBudget");
  }

  static void keepsTheBodyWithinAnyLimit(Communicator world) {
    Space space = space(world);
    Surface surface = new Surface(space);
    Sketch.Simplices cells = new Sketch.Simplices(space, space.cells(), 4, surface::shapeWeights);
    Sketch.Simplices triangles =
        new Sketch.Simplices(space, surface.triangles(), 3, surface::shapeWeights);
    int[] points = IntStream.range(0, space.pointCount()).toArray();
    for (int limit : new int[] {300, 1500, 100_000}) {
      check(Sketch.of(cells, points, limit, 5L * limit), cells, limit);
      check(Sketch.of(triangles, surface.points(), limit, 5L * limit), triangles, limit);
    }
  }

  /** The tetrahedra fill the box, and the triangles enclose it. */
  private static void check(Sketch sketch, Sketch.Simplices source, int limit) {
    assertThat(sketch.isSimplified()).isEqualTo(limit < 100_000);
    assertThat(sketch.size()).isBetween(Math.min(limit / 3, 1000), limit);
    assertThat(sketch.simplexCount()).isLessThanOrEqualTo(5L * limit);
    // One more point, at the origin, is the apex of a tetrahedron on each triangle.
    double[] xyz =
        Arrays.copyOf(sketch.sample(source.space().coordinates(), 3), 3 * sketch.size() + 3);
    int[][] gathered = sketch.gatherCorners();
    if (source.space().communicator().rank() == 0) {
      int[] corners = Arrays.stream(gathered).flatMapToInt(Arrays::stream).toArray();
      double volume = 0;
      for (int at = 0; at < corners.length; at += source.width()) {
        volume +=
            source.width() == 4
                ? Tetrahedron.volume(xyz, corners, at / 4)
                : Tetrahedron.volume(
                    xyz, sketch.size(), corners[at], corners[at + 1], corners[at + 2]);
      }
      assertThat(volume).isCloseTo(BOX_VOLUME, within(sketch.isSimplified() ? 1e-2 : 1e-10));
    }
  }

  static void thePageKeepsItsBudget(Communicator world) throws IOException {
    FineSystem system = SampleRun.gradedSystem(space(world));
    int budget = 150_000;
    for (int steps : new int[] {1, 40}) {
      SampleRun run = new SampleRun(system, steps);
      Report report = new Report(run.source(Case.Output.DEFAULT), budget);
      for (int step = 0; step < steps; step++) {
        report.add(run.next(1 + step), null);
      }
      if (world.rank() == 0) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        report.write(run.result(), out);
        String page = out.toString(StandardCharsets.UTF_8);
        int characters =
            page.lines()
                .filter(line -> line.contains("data-scale"))
                .mapToInt(line -> line.lastIndexOf('<') - line.indexOf('>'))
                .sum();
        assertThat(characters * 3 / 4).isBetween(budget / 2, budget);
        assertThat(page.contains("id=\"surface-vonMises-" + (steps - 1))).isTrue();
      }
    }
  }

  private static Space space(Communicator world) {
    Mesh coarse = SampleRun.box(1);
    return SampleRun.scattered(coarse, Zone.everywhere(coarse, 3), 1, world, new Threads(1));
  }
}
