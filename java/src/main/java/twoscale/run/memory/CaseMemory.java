package twoscale.run.memory;

import java.util.List;
import java.util.function.ToDoubleFunction;
import twoscale.mesh.Mesh;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.Law;
import twoscale.model.MeshSource;
import twoscale.model.Solid;

/**
 * What a case's memory depends on, besides its size and its method.
 *
 * @param voxels whether the coarse cells are a grid's, which no rank holds whole
 * @param givenVertices those of a mesh from a file, which repeats nothing; else 0
 * @param privateCells those of a mesh that each rank holds for itself, such as a deck's
 * @param thinNodes as {@link twoscale.model.MeshSource#thinNodes} gives them
 * @param bytesPerCell of the materials and the temperatures
 * @param distinctShare of the matrix's blocks at a size; 1 if each entry keeps its own
 * @param enrichedShare of auto's patches at a size
 */
record CaseMemory(
    boolean voxels,
    long givenVertices,
    long privateCells,
    long thinNodes,
    double bytesPerCell,
    ToDoubleFunction<ProblemSize> distinctShare,
    ToDoubleFunction<ProblemSize> enrichedShare) {

  static final CaseMemory PLAIN = new CaseMemory(false, 0, 0, 0, 0, size -> 1, size -> 0);

  /** Each cell's index in the table of materials, and the sides of the nodes on a jump. */
  private static final double BYTES_PER_INDEX = 12;

  /** An anisotropic law that varies has a row for each cell, twice while the table is joined. */
  private static final double BYTES_PER_ROW = 2 * 32 * 8;

  private static final double BYTES_PER_TEMPERATURE = 40;

  /** All steps have the same kinds of material. */
  static CaseMemory of(Case definition) {
    ElasticProblem problem = definition.steps().get(0).problem();
    List<Solid> materials = problem.materials();
    boolean turning =
        materials.stream().anyMatch(m -> !(m.law() instanceof Law.Isotropic) && !m.isUniform());
    ElasticProblem.Temperature heat = problem.temperature();
    Mesh given =
        definition.mesh().source() instanceof MeshSource.Given source ? source.mesh() : null;
    return new CaseMemory(
        definition.mesh().source() instanceof MeshSource.Voxelled,
        given == null ? 0 : given.vertexCount(),
        given == null || given.isShared() ? 0 : given.cellCount(),
        definition.mesh().source().thinNodes(),
        (materials.size() == 1 && materials.get(0).isUniform() ? 0 : BYTES_PER_INDEX)
            + (turning ? BYTES_PER_ROW : 0)
            + (heat == null || heat.rise().isConstant() ? 0 : BYTES_PER_TEMPERATURE),
        new Repetition(definition.mesh(), materials)::distinctShare,
        new Interfaces(definition.mesh(), materials)::enrichedShare);
  }
}
