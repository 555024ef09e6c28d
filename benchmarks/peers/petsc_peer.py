"""Solves an exported system with PETSc's CG and one family of preconditioners.

    mpirun -n 2 /usr/bin/python3 petsc_peer.py EXPORT_DIR gmg 1e-7 summary.json

Each configuration of the family in configurations.json is timed, set-up and solve only, and the
fastest that reaches the tolerance in the true residual is reported.
"""

import argparse
import glob
import json
import os
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

from exported_system import load_rows, prepare

MAX_ITERATIONS = 2000

# The share of its diagonal that is added to a coarsest matrix which may be singular.
SHIFT = 1e-10


def import_petsc() -> Any:
    """Debian keeps petsc4py off the path until PETSC_DIR is set."""
    roots = [os.environ["PETSC_DIR"]] if "PETSC_DIR" in os.environ else []
    roots += sorted(glob.glob("/usr/lib/petscdir/*/*-real"), reverse=True)
    sys.path += [f"{root}/lib/python3/dist-packages" for root in roots]
    try:
        import petsc4py
    except ImportError:
        sys.exit("PETSc was not found; on Debian: apt-get install python3-petsc4py-real")
    petsc4py.init([])
    from petsc4py import PETSc
    return PETSc


PETSc = import_petsc()
WORLD = PETSc.COMM_WORLD


class System:
    """This rank's rows of a prepared system."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.sizes = np.load(folder / "sizes.npy")
        self.unknowns = int(np.load(folder / "unknowns.npy"))
        self.dependent = bool(np.load(folder / "dependent.npy"))
        self.matrix = self.read_matrix("matrix", 0, 0)
        self.matrix.setOption(PETSc.Mat.Option.SPD, True)
        self.rhs = self.read_vector("rhs")

    def rows(self, level: int) -> tuple[int, int]:
        first = int(self.sizes[level][:WORLD.rank].sum())
        return first, first + int(self.sizes[level][WORLD.rank])

    def read_matrix(self, name: str, row_level: int, column_level: int) -> Any:
        shape = [(int(self.sizes[level][WORLD.rank]), int(self.sizes[level].sum()))
                 for level in (row_level, column_level)]
        rows = load_rows(self.folder, name, *self.rows(row_level))
        return PETSc.Mat().createAIJ(shape, bsize=3, csr=rows)

    def stored_as(self, storage: str) -> Any:
        """The matrix as aij, as blocks (baij), or as the upper triangle of blocks (sbaij)."""
        if storage == "aij":
            return self.matrix
        first, end = self.rows(0)
        start, columns, values = load_rows(self.folder, storage, first // 3, end // 3)
        matrix = PETSc.Mat()
        create = matrix.createBAIJ if storage == "baij" else matrix.createSBAIJ
        create(self.matrix.getSizes(), 3, csr=(start, columns))
        matrix.setValuesBlockedCSR(start, columns, values)
        matrix.assemble()
        matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
        return matrix

    def read_vector(self, name: str) -> Any:
        vector = self.matrix.createVecRight()
        vector.array[:] = np.load(self.folder / f"{name}.npy")[slice(*self.rows(0))]
        return vector

    def prolongations(self, coarsest_unknowns: int) -> list[Any]:
        """From the finest down to the first level that is small enough to factorize."""
        result = []
        for level in range(1, len(self.sizes)):
            result.append(self.read_matrix(f"prolongation-{level}", level - 1, level))
            if self.sizes[level].sum() <= coarsest_unknowns:
                break
        return result

    def residual(self, solution: Any) -> float:
        difference = self.rhs.duplicate()
        self.matrix.mult(solution, difference)
        difference.axpy(-1, self.rhs)
        return float(difference.norm() / (self.rhs.norm() or 1))


def set_levels(solver: Any, matrix: Any, prolongations: list[Any], dependent: bool) -> None:
    """PETSc would form the Galerkin products itself, but only if the solver's matrix were AIJ."""
    multigrid = solver.getPC()
    multigrid.setType("mg")
    multigrid.setMGLevels(len(prolongations) + 1)
    for level, prolongation in zip(range(len(prolongations), 0, -1), prolongations):
        multigrid.setMGInterpolation(level, prolongation)
        matrix = matrix.ptap(prolongation)
        if dependent and level == 1:
            matrix.setDiagonal(matrix.getDiagonal() * (1 + SHIFT))
        matrix.setOption(PETSc.Mat.Option.SPD, True)
        multigrid.getMGSmoother(level - 1).setOperators(matrix)


def solve(system: System, configuration: dict[str, Any], tolerance: float) -> dict[str, Any]:
    options = PETSc.Options()
    for name in options.getAll():
        options.delValue(name)
    options.insertString(" ".join(configuration["options"]))
    # A code that wants the fine matrix in blocks would assemble it so: the copy is not timed.
    operator = system.stored_as(configuration.get("storage", "aij"))
    geometric = "coarsestUnknowns" in configuration
    prolongations = system.prolongations(configuration["coarsestUnknowns"]) if geometric else []
    modes = PETSc.NullSpace()
    if configuration.get("rigidBodyModes"):
        modes.createRigidBody(system.read_vector("coordinates"))
    system.matrix.setNearNullSpace(modes)
    solution = system.rhs.duplicate()

    WORLD.barrier()
    start = time.perf_counter()
    solver = PETSc.KSP().create()
    solver.setOperators(operator, operator if geometric else system.matrix)
    solver.setType("cg")
    solver.setNormType(PETSc.KSP.NormType.UNPRECONDITIONED)
    solver.setTolerances(rtol=tolerance, atol=0, divtol=1e30, max_it=MAX_ITERATIONS)
    if geometric:
        set_levels(solver, system.matrix, prolongations, system.dependent)
    solver.setFromOptions()
    solver.setUp()
    setup = time.perf_counter() - start
    solver.solve(system.rhs, solution)
    iterations = solver.getIterationNumber()
    if solver.getConvergedReason() > 0 and system.residual(solution) > tolerance:
        # CG's own residual has drifted from the true one.
        solver.setInitialGuessNonzero(True)
        solver.solve(system.rhs, solution)
        iterations += solver.getIterationNumber()
    WORLD.barrier()
    seconds = time.perf_counter() - start

    residual = system.residual(solution)
    reason = solver.getConvergedReason()
    solver.destroy()
    return {
        "configuration": configuration["name"],
        "converged": residual <= tolerance,
        "reason": reason,
        "timings": {"solve": seconds, "setup": setup},
        "steps": [{
            "iterations": iterations,
            "residual": residual if np.isfinite(residual) else None,
            "strainEnergy": np.nan_to_num(0.5 * solution.dot(system.rhs)),
        }],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", type=Path, help="the folder of twoscale export --binary")
    parser.add_argument("family", help="a key of the configurations")
    parser.add_argument("tolerance", type=float)
    parser.add_argument("summary", type=Path, help="where to write the result")
    parser.add_argument("--configurations", type=Path,
                        default=Path(__file__).with_name("configurations.json"))
    arguments = parser.parse_args()
    if WORLD.rank == 0:
        prepare(arguments.system, WORLD.size)
    WORLD.barrier()
    system = System(prepare(arguments.system, WORLD.size))
    tried = []
    for configuration in json.loads(arguments.configurations.read_text())[arguments.family]:
        tried.append(solve(system, configuration, arguments.tolerance))
        PETSc.Sys.Print(json.dumps(tried[-1]))
    if WORLD.rank == 0:
        best = min(tried, key=lambda run: (not run["converged"], run["timings"]["solve"]))
        summary = {**best, "dofs": {"fine": system.unknowns}, "tried": tried,
                   "petsc": ".".join(map(str, PETSc.Sys.getVersion()))}
        partial = arguments.summary.with_suffix(".partial")
        partial.write_text(json.dumps(summary, indent=2) + "\n")
        partial.replace(arguments.summary)


if __name__ == "__main__":
    main()
