package twoscale.run.memory;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import twoscale.linalg.Assembler;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Curvature;
import twoscale.mesh.Mesh;
import twoscale.model.Field;
import twoscale.model.MeshRecipe;
import twoscale.model.MeshSource;
import twoscale.model.Solid;

/**
 * Foresees how many of the fine matrix's blocks are distinct, from the mesh and from samples of the
 * materials.
 */
final class Repetition {
  /**
   * The distinct blocks in one of the user's straight cells, however often it is split, by order.
   */
  private static final double[] BLOCKS_PER_CELL = {55, 230};

  /** A block is the sum of several cells, so a jump reaches more blocks than edges. */
  private static final double BLOCKS_PER_JUMP = 1.3;

  /** The voxels around a node can have so many materials in only a few ways. */
  private static final int FEW_PHASES = 16;

  /** Grading and closing make so many shapes that only a deep local refinement repeats any. */
  private static final int FEWEST_LOCAL_LEVELS = 3;

  private static final double LOCAL_SHARE = 0.6;

  private static final int SAMPLES = 256;

  private final MeshRecipe recipe;
  private final List<Solid> materials;

  Repetition(MeshRecipe recipe, List<Solid> materials) {
    this.recipe = recipe;
    this.materials = materials;
  }

  double distinctShare(ProblemSize size) {
    if (recipe.source() instanceof MeshSource.Voxelled
        && materials.size() <= FEW_PHASES
        && materials.stream().allMatch(Solid::isUniform)
        && size.fineNodes() >= Assembler.FEWEST_ROWS) {
      return 0;
    }
    if ((!recipe.isUniform() && size.levels() < FEWEST_LOCAL_LEVELS)
        || recipe.accuracy().isPresent()
        || size.fineNodes() < Assembler.FEWEST_ROWS) {
      return 1;
    }
    double share = recipe.isUniform() ? 0 : LOCAL_SHARE;
    if (recipe.source() instanceof MeshSource.Given given) {
      if (recipe.isUniform()) {
        share = BLOCKS_PER_CELL[size.order() - 1] * shapes(given.mesh()) / size.entries();
      }
      share += Curvature.curvedShare(given.mesh());
    }
    if (share <= Assembler.MOST_DISTINCT) {
      share += BLOCKS_PER_JUMP * size.order() * jumpShare(size);
    }
    return share <= Assembler.MOST_DISTINCT ? share : 1;
  }

  /** How many different shapes a mesh's cells have: few if a grid was cut up, and else all. */
  private static int shapes(Mesh mesh) {
    if (mesh.cellCount() <= SAMPLES) {
      return mesh.cellCount();
    }
    Random random = new Random(1);
    Set<List<Float>> seen = new HashSet<>();
    for (int k = 0; k < SAMPLES; k++) {
      double[] corners = mesh.corners(random.nextInt(mesh.cellCount()));
      List<Float> edges = new ArrayList<>();
      for (int i = 3; i < corners.length; i++) {
        edges.add((float) (corners[i] - corners[i % 3]));
      }
      seen.add(edges);
    }
    return seen.size() <= SAMPLES / 4 ? seen.size() : mesh.cellCount();
  }

  /**
   * How often the material differs between two places in the mesh's box that are a node's spacing
   * apart.
   */
  private double jumpShare(ProblemSize size) {
    List<Field> fields = new ArrayList<>();
    for (Solid material : materials) {
      fields.addAll(material.fields());
      fields.addAll(material.region().cellConditions());
    }
    fields.removeIf(Field::isConstant);
    if (fields.isEmpty()) {
      return 0;
    }
    BoundingBox box = recipe.source().bounds();
    double spacing = spacing(box, size);
    Random random = new Random(1);
    double[][] places = new double[3][2 * SAMPLES];
    for (int i = 0; i < 3 * SAMPLES; i++) {
      double[] along = places[i % 3];
      along[2 * (i / 3)] =
          box.centre(i % 3) + (random.nextDouble() - 0.5) * (box.extent(i % 3) - 2 * spacing);
      along[2 * (i / 3) + 1] = along[2 * (i / 3)] + random.nextDouble(-1, 1) * spacing;
    }
    BitSet jumps = new BitSet();
    double[] values = new double[2 * SAMPLES];
    for (Field field : fields) {
      field.evaluate(places[0], places[1], places[2], values.length, values);
      for (int k = 0; k < SAMPLES; k++) {
        jumps.set(k, jumps.get(k) || Double.compare(values[2 * k], values[2 * k + 1]) != 0);
      }
    }
    return (double) jumps.cardinality() / SAMPLES;
  }

  /** The distance between the fine nodes, if they filled the box. */
  static double spacing(BoundingBox box, ProblemSize size) {
    return Math.cbrt(box.extent(0) * box.extent(1) * box.extent(2) / (double) size.fineNodes());
  }
}
