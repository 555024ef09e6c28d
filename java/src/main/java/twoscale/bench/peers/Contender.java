package twoscale.bench.peers;

import java.util.Locale;
import twoscale.model.Case;

/** Who takes part in the benchmark. */
public enum Contender {
  /** One process with a thread on each core, as a user gets by default. */
  AUTO("auto", Family.THREADS),
  AUTO_RANKS("auto", Family.RANKS),
  GMG("gmg", Family.PETSC),
  GAMG("gamg", Family.PETSC),
  BOOMERAMG("boomeramg", Family.PETSC),
  TSI("tsi", Family.THREADS),
  TS("ts", Family.THREADS),
  BLR("blr", Family.THREADS),
  FR("fr", Family.THREADS);

  /** How a contender uses its cores. PETSc takes a rank on each. */
  enum Family {
    THREADS,
    RANKS,
    PETSC
  }

  final String method;
  final Family kind;

  Contender(String method, Family kind) {
    this.method = method;
    this.kind = kind;
  }

  /** PETSc solves one system: that of a lone step, or of a homogenization's first load case. */
  boolean takes(Case definition) {
    if (kind == Family.PETSC) {
      return definition.steps().size() == 1 || definition.homogenizes();
    }
    return !(this == TS || this == TSI) || !(definition.isOnVoxels() || definition.homogenizes());
  }

  /** The name on the command line and in the tables. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
