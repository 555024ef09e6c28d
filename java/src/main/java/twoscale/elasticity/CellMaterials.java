package twoscale.elasticity;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.Law;
import twoscale.model.Load;
import twoscale.model.Solid;
import twoscale.space.Space;

/**
 * The material of each of a rank's fine cells, evaluated at its centroid: a table of the distinct
 * ones, and an index into it for each cell. Equal materials have one index, unless there are many
 * thousands. An update numbers them afresh, and tells which cells' stiffness it changed. The
 * temperature is here too, since a stress needs both.
 */
public final class CellMaterials {
  private final Space space;
  private int @Nullable [] indices;
  private BitSet rigid = new BitSet();
  private MaterialTable table = new MaterialTable(1, 0);
  private double residualStiffness;
  private @Nullable ElasticProblem given;
  private @Nullable CellTemperatures temperatures;
  private Extremes range = new Extremes(Double.POSITIVE_INFINITY, 0, -1, 1);

  /**
   * The extreme moduli, after damage, and the largest Poisson's ratio of some cells.
   *
   * @param anisotropy the largest ratio of a law's mean stiffness to that of its mean compliance: 1
   *     if it is isotropic, and about 3 for fibres that are 20 times stiffer than the rest
   */
  public record Extremes(double softest, double stiffest, double poisson, double anisotropy) {}

  private CellMaterials(Space space) {
    this.space = space;
  }

  /** Evaluates and checks a problem's materials and temperature. Collective. */
  public static CellMaterials of(Space space, ElasticProblem problem) {
    CellMaterials materials = new CellMaterials(space);
    materials.evaluate(problem, null);
    materials.heat(problem);
    materials.given = problem;
    return materials;
  }

  /** These materials at a place well inside each cell but near one of its corners. Collective. */
  public CellMaterials nearCorner(ElasticProblem problem, int corner) {
    double[] place = {0.1, 0.1, 0.1, 0.1};
    place[corner] = 0.7;
    CellMaterials near = new CellMaterials(space);
    near.evaluate(problem, place);
    near.temperatures = temperatures;
    return near;
  }

  /** Whether any material or its region is given by a formula of position. */
  public static boolean varyInsideCells(ElasticProblem problem) {
    return problem.materials().stream()
        .anyMatch(
            material -> !material.region().cellConditions().isEmpty() || !material.isUniform());
  }

  /**
   * Moves to another step, and returns which cells' stiffness that changed. The flags may end early
   * if none did. Collective.
   */
  boolean[] update(ElasticProblem next) {
    ElasticProblem last = given;
    given = next;
    if (last != null
        && last.materials().equals(next.materials())
        && residualStiffness == next.residualStiffness()
        && stride(next) == stride()) {
      heat(next);
      return new boolean[0];
    }
    int[] before = indices;
    MaterialTable old = table;
    boolean cracksChanged = residualStiffness != next.residualStiffness();
    evaluate(next, null);
    heat(next);
    boolean[] changed = new boolean[space.cellCount()];
    space
        .threads()
        .forRanges(
            changed.length,
            (from, to) -> {
              for (int cell = from; cell < to; cell++) {
                boolean asLast =
                    cell > from
                        && index(cell) == index(cell - 1)
                        && index(before, cell) == index(before, cell - 1);
                changed[cell] =
                    asLast
                        ? changed[cell - 1]
                        : !table.sameStiffness(index(cell), old, index(before, cell))
                            || (cracksChanged && damage(cell) > 0);
              }
            });
    return changed;
  }

  private void evaluate(ElasticProblem problem, double @Nullable [] place) {
    MaterialEvaluation evaluation = new MaterialEvaluation(space, problem, place);
    table = evaluation.run(stride(problem));
    indices = table.count() == 1 ? null : evaluation.indices();
    residualStiffness = problem.residualStiffness();
    double softest = Double.POSITIVE_INFINITY;
    double stiffest = 0;
    double poisson = -1;
    for (int row = 0; row < table.count(); row++) {
      double modulus = table.get(row, MaterialTable.YOUNG) * share(row);
      double ratio = table.get(row, MaterialTable.POISSON);
      if (modulus < softest || modulus > stiffest || ratio > poisson) {
        softest = Math.min(softest, modulus);
        stiffest = Math.max(stiffest, modulus);
        poisson = Math.max(poisson, ratio);
      }
    }
    range = new Extremes(softest, stiffest, poisson, evaluation.anisotropy());
  }

  private void heat(ElasticProblem problem) {
    ElasticProblem.Temperature rise = problem.temperature();
    if (rise != null && !expand(problem)) {
      throw new InputException(
          rise.place() + ": no material has an expansion, so the temperature would do nothing");
    }
    temperatures = rise == null ? null : new CellTemperatures(space, rise);
  }

  /** Whether any material has a thermal expansion. */
  public static boolean expand(ElasticProblem problem) {
    return problem.materials().stream().anyMatch(material -> material.expansion() != null);
  }

  /** The length of the rows that a problem needs. */
  private int stride(ElasticProblem problem) {
    boolean heated =
        problem.temperature() != null || (problem.meanStrain() != null && expand(problem));
    int stride = heated ? MaterialTable.STIFFNESS : MaterialTable.DENSITY;
    for (Load load : problem.loads()) {
      if (load instanceof Load.Acceleration || load instanceof Load.Spin) {
        stride = MaterialTable.STIFFNESS;
      }
    }
    for (Solid solid : problem.materials()) {
      boolean isotropic = solid.law() instanceof Law.Isotropic;
      if (space.order() > 1
          && (!isotropic || (heated && solid.expansion() != null))
          && solid.axes() != null
          && (varies(solid.axes().first().components())
              || varies(solid.axes().second().components()))) {
        return MaterialTable.END;
      }
      stride = isotropic ? stride : MaterialTable.TURNS;
    }
    return stride;
  }

  private static boolean varies(List<Field> fields) {
    return !fields.stream().allMatch(Field::isConstant);
  }

  /** Each cell's row in the table, or null if it has only one. Not to be changed. */
  public int @Nullable [] indices() {
    return indices;
  }

  int index(int cell) {
    return index(indices, cell);
  }

  private static int index(int @Nullable [] indices, int cell) {
    return indices == null ? 0 : indices[cell];
  }

  /** The number of rows in the table. */
  public int distinct() {
    return table.count();
  }

  /** The rows for the kernels, one after the other, as {@link MaterialTable} lays them out. */
  public double[] table() {
    return table.values();
  }

  /** The length of a row. */
  public int stride() {
    return table.stride();
  }

  /** The least share of its stiffness that a damaged cell keeps. */
  public double residualStiffness() {
    return residualStiffness;
  }

  /** The undamaged modulus; of an anisotropic law, that of its mean over all directions. */
  public double young(int cell) {
    return table.get(index(cell), MaterialTable.YOUNG);
  }

  public double poisson(int cell) {
    return table.get(index(cell), MaterialTable.POISSON);
  }

  public double damage(int cell) {
    return table.get(index(cell), MaterialTable.DAMAGE);
  }

  /** Negative if the cell's material has none. Only a problem with loads on masses has it. */
  double density(int cell) {
    return table.get(index(cell), MaterialTable.DENSITY);
  }

  /** Null if the problem has no temperature. */
  public @Nullable CellTemperatures temperatures() {
    return temperatures;
  }

  /** Whether this rank's cells may differ in their {@link MaterialLaw#kind}. */
  public boolean mayDifferInKind() {
    return !rigid.isEmpty()
        || (stride() > MaterialTable.KIND && distinct() > 1)
        || (temperatures != null && temperatures.mayJump());
  }

  /** The range over this rank's cells. */
  public Extremes range() {
    return range;
  }

  /** A law for one thread, valid until the next update. */
  public MaterialLaw law() {
    return new MaterialLaw(this);
  }

  /** The share of its stiffness that a row's damage leaves. */
  double share(int row) {
    double intact = 1 - table.get(row, MaterialTable.DAMAGE);
    return intact > residualStiffness ? intact : residualStiffness;
  }

  /** Notes the cells inside rigid regions, at whose border the strain jumps too. */
  void setRigid(BitSet cells) {
    rigid = cells;
  }

  boolean isRigid(int cell) {
    return rigid.get(cell);
  }
}
