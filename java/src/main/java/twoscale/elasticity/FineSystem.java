package twoscale.elasticity;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import twoscale.Timings;
import twoscale.linalg.DistributedMatrix;
import twoscale.linalg.Heap;
import twoscale.linalg.VectorKernels;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.space.CellNodes;
import twoscale.space.ConstraintMap;
import twoscale.space.Space;

/**
 * The fine linear system A·u = B that every method solves. The rows and columns of prescribed
 * components are zero, and their values are lifted to the right-hand side. Its vectors are numbered
 * as {@link ConstraintMap#rows}; loads and displacements as the space's points.
 */
public final class FineSystem {
  private final Space space;
  private final Timings timings;
  private final CellMaterials materials;
  private final ElementKernels kernels;
  private final FoldedCells folded;
  private final Stiffness stiffness;
  private final DistributedMatrix matrix;
  private final boolean[] changedNodes;
  private ElasticProblem problem;
  private ConstraintMap constraints;
  private double[] applied = new double[0];
  private double[] loads = new double[0];
  private double[] rhs = new double[0];
  private int[] supportedCells = new int[0];
  private boolean matrixChanged = true;
  private long freeUnknowns;

  private FineSystem(Space space, ElasticProblem problem, Timings timings) {
    this.space = space;
    this.problem = problem;
    this.timings = timings;
    materials = timings.timed("materials", () -> CellMaterials.of(space, problem));
    constraints = timings.timed("supports", () -> RigidBodyCheck.checkedSupports(space, problem));
    long start = System.nanoTime();
    Space rows = constraints.rows();
    materials.setRigid(constraints.supports().rigidCells());
    kernels = new ElementKernels(space, materials);
    folded = new FoldedCells(space, kernels, constraints);
    stiffness = space.communicator().collectively(() -> new Stiffness(rows, materials, folded));
    timings.addSince("stiffness", start);
    matrix = new DistributedMatrix(stiffness.operator(), rows.shared(), space.threads());
    changedNodes = new boolean[rows.nodeCount()];
    Arrays.fill(changedNodes, true);
  }

  /** Assembles the first step. Collective. */
  public static FineSystem assemble(Space space, ElasticProblem problem, Timings timings) {
    FineSystem system = new FineSystem(space, problem, timings);
    system.findSupportedCells();
    system.assembleChanges();
    return system;
  }

  /**
   * Whether another step has the same ties, rigid regions, springs and oblique supports.
   * Collective.
   */
  public boolean suits(ElasticProblem next) {
    return (problem.isCartesian() && next.isCartesian())
        || constraints.isLike(timings.timed("supports", () -> ConstraintMap.of(space, next)));
  }

  /** Moves to a step that it {@link #suits}, assembling only the rows that change. Collective. */
  public void update(ElasticProblem next) {
    problem = next;
    byte[] fixedBefore = constraints.fixed();
    constraints = timings.timed("supports", () -> RigidBodyCheck.checkedSupports(space, next));
    boolean[] changedCells = timings.timed("materials", () -> materials.update(next));
    if (!Arrays.equals(fixedBefore, constraints.fixed())) {
      changedCells = Arrays.copyOf(changedCells, space.cellCount());
      // With followers the held components are the same in all steps, so here rows are nodes.
      BitSet toggled = new BitSet();
      for (int node = 0; node < fixedBefore.length; node++) {
        toggled.set(node, fixedBefore[node] != constraints.fixed()[node]);
      }
      for (int cell : CellNodes.cellsTouching(space, toggled)) {
        changedCells[cell] = true;
      }
      findSupportedCells();
    }
    Arrays.fill(changedNodes, false);
    int[] points = constraints.rows().cellPoints();
    int width = space.element().size();
    boolean any = false;
    for (int cell = 0; cell < changedCells.length; cell++) {
      if (!changedCells[cell]) {
        continue;
      }
      for (int at = width * cell; at < width * (cell + 1); at++) {
        any = true;
        if (points[at] < changedNodes.length) {
          changedNodes[points[at]] = true;
        } else if (space.links().areCopies()) {
          changedNodes[space.links().node(points[at], 0)] = true;
        }
      }
    }
    folded.flagRows(changedCells, changedNodes);
    matrix.shared().any(changedNodes);
    matrixChanged = space.communicator().any(any);
    assembleChanges();
  }

  private void assembleChanges() {
    rhs = new double[0];
    boolean unloaded = problem.loads().isEmpty() && problem.temperature() == null;
    applied =
        unloaded
            ? new double[0]
            : timings.timed("loads", () -> Loads.of(space, problem, materials));
    loads = timings.timed("loads", () -> Loads.withHeat(space, materials, applied));
    long start = System.nanoTime();
    byte[] fixed = constraints.fixed();
    if (matrixChanged) {
      space.communicator().collectively(() -> stiffness.refresh(changedNodes, fixed));
    }
    Heap.reuseDropped(0);
    rhs = unbalanced(problem.meanStrain() == null ? supportedCells : null, constraints.offset());
    freeUnknowns = constraints.freeUnknowns();
    timings.addSince("stiffness", start);
  }

  private void findSupportedCells() {
    BitSet supported = constraints.alteredNodes();
    for (int node : constraints.supports().heldNodes()) {
      supported.set(node);
    }
    supported.set(space.nodeCount(), space.pointCount(), space.links().areCopies());
    supportedCells = CellNodes.cellsTouching(space, supported);
  }

  /**
   * K·u less the loads on the nodes, from the springs and some cells, or all for null. The other
   * points follow, with this rank's part of K·u.
   */
  private double[] excess(int @Nullable [] cells, double[] displacement) {
    double[] forces = kernels.forces(cells, displacement);
    constraints.supports().springs().addForces(displacement, forces);
    space.links().addToNodes(forces);
    space.shared().sum(forces, 3);
    VectorKernels.combine(-1, loads, 1, forces, loads.length, space.threads());
    return forces;
  }

  /** The opposite of that on the unknowns. */
  private double[] unbalanced(int @Nullable [] cells, double[] displacement) {
    double[] all = constraints.onRows(excess(cells, displacement));
    int length = 3 * constraints.fixed().length;
    double[] forces = all.length == length ? all : Arrays.copyOf(all, length);
    VectorKernels.negate(forces, space.threads());
    constraints.clearPrescribed(forces);
    return forces;
  }

  public Space space() {
    return space;
  }

  public ElasticProblem problem() {
    return problem;
  }

  public CellMaterials materials() {
    return materials;
  }

  public ConstraintMap constraints() {
    return constraints;
  }

  /**
   * The nodal forces of the loads alone: {@link #loads} itself, if there is no temperature. Both
   * are empty if the step has neither.
   */
  public double[] applied() {
    return applied;
  }

  /** The nodal forces of the loads and the temperature, prescribed components included. */
  public double[] loads() {
    return loads;
  }

  /** The same object in every step; an update changes its values. */
  public DistributedMatrix matrix() {
    return matrix;
  }

  /** The right-hand side: consistent, and zero where prescribed. */
  public double[] rhs() {
    return rhs;
  }

  /** The number of free unknowns over all ranks. */
  public long freeUnknowns() {
    return freeUnknowns;
  }

  /** Whether any rank's matrix differs from the step before. True in the first step. */
  public boolean matrixChanged() {
    return matrixChanged;
  }

  /** The rows of the cells that changed since the step before, on any rank; all at first. */
  public boolean[] changedNodes() {
    return changedNodes;
  }

  /**
   * Writes B − A·u as the loads less the forces of every cell, and returns its norm. That costs
   * more than a product. But the rounded matrix resists a translation slightly, and cells do not,
   * so this stays exact where a body moves far more than it strains. Collective.
   */
  public double residualByCells(double[] solution, double[] residual) {
    double[] forces = unbalanced(null, constraints.displacement(solution));
    System.arraycopy(forces, 0, residual, 0, forces.length);
    return matrix.norm(residual);
  }

  /**
   * K·u less the loads on the nodes. Where they are held or follow others, it is the force of the
   * supports and the ties on them; at other nodes it means nothing. After them comes this rank's
   * part of the force on each periodic copy. Collective.
   */
  public double[] supportForces(double[] displacement) {
    return excess(supportedCells, displacement);
  }

  /** This rank's part of the work that a displacement's stress does on one degree's expansion. */
  public double workOnExpansion(double[] displacement) {
    CellTemperatures degree =
        new CellTemperatures(space, new ElasticProblem.Temperature("", Field.constant(1)));
    double[] forces = ThermalKernels.forces(space, materials, degree);
    double work = 0;
    for (int i = 0; i < forces.length; i++) {
      work += forces[i] * displacement[i];
    }
    return work;
  }
}
