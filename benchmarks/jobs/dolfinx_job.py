"""Solves a prepared part with DOLFINx, and writes its results into the current folder.

    mpirun -n 2 /usr/bin/python3 dolfinx_job.py CACHE FOLDER "-pc_type gamg"
    /usr/bin/python3 dolfinx_job.py CACHE FOLDER

The second form only fills the cache of compiled forms.
"""

import json
import resource
import sys
from pathlib import Path
from typing import Any

import numpy as np
import ufl
from dolfinx import fem, io, la, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

WORLD = MPI.COMM_WORLD


def quadratic_mesh(cells: Any, points: Any) -> Any:
    """Each rank reads its share of the arrays."""
    cells, points = (np.array(np.array_split(a, WORLD.size)[WORLD.rank]) for a in (cells, points))
    geometry = ufl.Mesh(ufl.VectorElement("Lagrange", ufl.tetrahedron, 2))
    return mesh.create_mesh(WORLD, cells, points, geometry, ghost_mode=mesh.GhostMode.none)


class Elasticity:
    """The compiled forms."""

    def __init__(self, body: Any, problem: dict[str, float], cache: str) -> None:
        jit = {"cache_dir": cache, "timeout": 300,
               "cffi_extra_compile_args": ["-O3", "-march=native", "-fno-math-errno"]}
        young, poisson = problem["young"], problem["poisson"]
        mu = young / (2 + 2 * poisson)
        lam = young * poisson / ((1 + poisson) * (1 - 2 * poisson))

        def stress(u: Any) -> Any:
            return 2 * mu * ufl.sym(ufl.grad(u)) + lam * ufl.div(u) * ufl.Identity(3)

        self.space = fem.FunctionSpace(
            body, ufl.VectorElement("Lagrange", ufl.tetrahedron, 2), jit_params=jit)
        cellwise = fem.FunctionSpace(
            body, ufl.TensorElement("DG", ufl.tetrahedron, 0), jit_params=jit)
        u, v = ufl.TrialFunction(self.space), ufl.TestFunction(self.space)
        # Four points, as in CalculiX.
        dx = ufl.dx(metadata={"quadrature_degree": 2})
        self.stiffness = fem.form(ufl.inner(stress(u), ufl.grad(v)) * dx, jit_params=jit)
        self.load = fem.form(-problem["weight"] * v[2] * dx, jit_params=jit)
        self.displacement = fem.Function(self.space, name="displacement")
        self.stress = fem.Function(cellwise, name="stress")
        self.stress_formula = fem.Expression(
            stress(self.displacement), cellwise.element.interpolation_points(), jit_params=jit)


def rigid_motions(space: Any) -> Any:
    x, y, z = space.tabulate_dof_coordinates()[:space.dofmap.index_map.size_local].T
    one, zero = np.ones_like(x), np.zeros_like(x)
    vectors = []
    for motion in [(one, zero, zero), (zero, one, zero), (zero, zero, one),
                   (-y, x, zero), (z, zero, -x), (zero, -z, y)]:
        vectors.append(la.create_petsc_vector(space.dofmap.index_map, 3))
        vectors[-1].array[:] = np.column_stack(motion).ravel()
    la.orthonormalize(vectors)
    return PETSc.NullSpace().create(vectors=vectors)


def solve(cache: str, folder: Path, problem: dict[str, float], options: str) -> None:
    body = quadratic_mesh(np.load(folder / "cells.npy", "r"), np.load(folder / "points.npy", "r"))
    forms = Elasticity(body, problem, cache)
    faces = mesh.locate_entities_boundary(body, 2, lambda x: x[0] < problem["clampedBelowX"])
    held = fem.locate_dofs_topological(forms.space, 2, faces)
    clamp = [fem.dirichletbc(np.zeros(3), held, forms.space)]

    matrix = petsc.assemble_matrix(forms.stiffness, clamp)
    matrix.assemble()
    matrix.setOption(PETSc.Mat.Option.SPD, True)
    load = petsc.assemble_vector(forms.load)
    load.ghostUpdate(PETSc.InsertMode.ADD, PETSc.ScatterMode.REVERSE)
    petsc.set_bc(load, clamp)

    PETSc.Options().insertString(options)
    solver = PETSc.KSP().create(WORLD)
    solver.setType("cg")
    solver.setTolerances(rtol=1e-7, max_it=5000)
    solver.setOperators(matrix)
    solver.setFromOptions()
    if solver.getPC().getType() == "gamg":
        matrix.setNearNullSpace(rigid_motions(forms.space))
    solver.solve(load, forms.displacement.vector)
    forms.displacement.x.scatter_forward()

    forms.stress.interpolate(forms.stress_formula)
    with io.XDMFFile(WORLD, "fields.xdmf", "w") as file:
        file.write_mesh(body)
        file.write_function(forms.displacement)
        file.write_function(forms.stress)
    result = {
        "converged": solver.getConvergedReason() > 0,
        "iterations": solver.getIterationNumber(),
        "strainEnergy": 0.5 * load.dot(forms.displacement.vector),
        "peakMemoryBytes": WORLD.allreduce(
            1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)}
    if WORLD.rank == 0:
        Path("result.json").write_text(json.dumps(result))


def compile_forms(cache: str, problem: dict[str, float]) -> None:
    for source in Path(cache).glob("*.c"):
        # FFCx would wait for a compilation that was interrupted.
        if not source.with_suffix(".c.cached").exists():
            source.unlink()
    corners = np.vstack([np.zeros(3), np.eye(3)])
    edges = [(2, 3), (1, 3), (1, 2), (0, 3), (0, 2), (0, 1)]
    points = np.vstack([corners] + [(corners[a] + corners[b]) / 2 for a, b in edges])
    Elasticity(quadratic_mesh(np.arange(10).reshape(1, 10), points), problem, cache)


def main(cache: str, folder: str, options: str | None = None) -> None:
    problem = json.loads(Path(folder, "problem.json").read_text())
    if options is None:
        compile_forms(cache, problem)
    else:
        solve(cache, Path(folder), problem, options)


if __name__ == "__main__":
    main(*sys.argv[1:])
